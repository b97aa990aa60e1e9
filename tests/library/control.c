/* Watching, cancelling and resuming studies, and their manners in the caller's process. */
#include "base/file.h"
#include "support/studies.h"

#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <unistd.h>

typedef struct watcher {
    glint_study *study;
    double cancel_at, done, total;
    int calls;
    bool went_back;
} watcher;

static void watch(void *data, double done, double total)
{
    watcher *w = data;
    w->went_back |= done < w->done;
    w->done = done;
    w->total = total;
    w->calls++;
    if (done >= w->cancel_at)
        glint_study_cancel(w->study);
}

static void observe(watcher *w)
{
    glint_study_observe(w->study,
                        &(glint_observer){GLINT_OBSERVER_HEADER, w, .on_progress = watch});
}

TEST(control, progress_rises_to_the_total_and_can_cancel)
{
    static const char *const cases[][2] = {{"run", "steps=40"},
                                           {"ensemble", "steps=2 sweep=e=0:0.5:40"},
                                           {"compare", "steps=20 method=rk4,gauss4"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i][0]);
        glint_study *study = study_of(s, cases[i][0], "kepler", cases[i][1]);
        watcher w = {study, 0};
        observe(&w);
        EXPECT_HAS(study_failure(s, study), "interrupted");
        w = (watcher){study, INFINITY};
        study_done(s, study);
        EXPECT(w.calls > 1 && !w.went_back && w.done == 40 && w.total == 40);
        glint_study_cancel(study);
        EXPECT_HAS(study_failure(s, study), "interrupted");
    }
}

static glint_study *study_from_memory(scope *s, const char *command, const char *settings)
{
    const text spring = json_from(s, "{'equations': {'x': 'v', 'v': '-x'}}"),
               midpoint = json_from(s, "{'A': [[0.5]], 'b': [1]}");
    glint_study *study = study_of(s, command, spring.bytes, text_of(s, "step=0.01 %s", settings));
    glint_study_set(study, "method", midpoint.bytes, NULL);
    glint_study_set_array(study, "y0", (double[]){1, 0.1}, 1, 2, NULL, NULL);
    double speeds[200];
    for (size_t i = 0; i < COUNT_OF(speeds); i++)
        speeds[i] = sqrt((double)i);
    if (!strcmp(command, "ensemble"))
        glint_study_set_array(study, "initial", speeds, 200, 1, (const char *[]){"v"}, NULL);
    return study;
}

TEST(control, a_cancelled_study_resumes_without_its_inputs)
{
    static const char *const cases[][2] = {{"run", "steps=300000"},
                                           {"ensemble", "steps=50 threads=1"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_case("%s", cases[i][0]);
        const char *whole = text_of(s, "%s output=whole.npy", cases[i][1]),
                   *part = text_of(s, "%s output=parts.npy checkpoint=c", cases[i][1]);
        const text wanted = study_bytes(s, study_done(s, study_from_memory(s, cases[i][0], whole)));
        watcher w = {study_from_memory(s, cases[i][0], part), 1};
        observe(&w);
        EXPECT_HAS(study_failure(s, w.study), "interrupted");
        text rows = study_bytes(s, w.study);
        const text rest = study_bytes(s, study_done(s, study_of(s, "resume", "c", "")));
        EXPECT(rows.length && rest.length);
        text_append(&rows, rest.bytes, rest.length);
        EXPECT(same_bytes(rows, wanted));
        EXPECT(same_bytes(file_read(s, "parts.npy", 1 << 24), file_read(s, "whole.npy", 1 << 24)));
    }
}

static void *run_study(void *study)
{
    return glint_study_run(study, NULL) ? NULL : study;
}

static void announce(void *begun, double done, double total)
{
    sem_post(begun);
}

TEST(control, another_thread_cancels_an_endless_study)
{
    static const char *const cases[][2] = {{"run", "steps=1e13"},
                                           {"ensemble", "steps=1e13 sweep=e=0:0.5:40"},
                                           {"compare", "steps=1e13"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        glint_study *study = study_of(s, cases[i][0], "kepler", cases[i][1]);
        sem_t begun;
        sem_init(&begun, 0, 0);
        glint_study_observe(
            study, &(glint_observer){GLINT_OBSERVER_HEADER, &begun, .on_progress = announce});
        pthread_t thread;
        void *finished;
        pthread_create(&thread, NULL, run_study, study);
        sem_wait(&begun);
        glint_study_cancel(study);
        pthread_join(thread, &finished);
        EXPECT(!finished);
        sem_destroy(&begun);
    }
}

TEST(control, studies_in_threads_do_not_interfere)
{
    enum { COUNT = 3 };
    glint_study *studies[COUNT] = {study_from_memory(s, "run", "steps=20000"),
                                   study_from_memory(s, "ensemble", "steps=500 threads=2"),
                                   study_of(s, "run", "kepler", "steps=5000 method=G6245")};
    pthread_t threads[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        pthread_create(&threads[i], NULL, run_study, studies[i]);
    for (size_t i = 0; i < COUNT; i++) {
        pthread_join(threads[i], NULL);
        const text together = study_bytes(s, studies[i]);
        EXPECT(same_bytes(together, study_bytes(s, study_done(s, studies[i]))));
    }
}

TEST(control, nothing_is_printed)
{
    static const char *const cases[][4] = {
        {"run", "kepler", "method=rk4 step=0.5 steps=40 json", ""},
        {"run", "kepler", "output=-", "name a file"},
        {"run", "kepler", "plot=-", "name a file"},
        {"ensemble", "kepler", "steps=2 sweep=q1=0:1:2", ""},
        {"ensemble", "kepler", "sweep=q1=0:1:2 output=-", "name a file"},
        {"compare", "kepler", "steps=2", ""},
        {"analyze", "rk4", "", ""},
        {"analyze", "rk4", "complete=-", "name a file"},
        {"verify", "kepler", "", ""}};
    const char *failures[COUNT_OF(cases)];
    const int out = dup(1), err = dup(2), file = creat("printed", 0600);
    (void)fflush(NULL);
    dup2(file, 1);
    dup2(file, 2);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        failures[i] = study_failure(s, study_of(s, cases[i][0], cases[i][1], cases[i][2]));
    (void)fflush(NULL);
    dup2(out, 1);
    dup2(err, 2);
    EXPECT(!*read_text(s, "printed"));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT(*cases[i][3] ? strstr(failures[i], cases[i][3]) != NULL : !*failures[i], "%s",
               failures[i]);
}

/* The energy, 1/8, bounds the section. */
UNINSTRUMENTED_TEST(control, the_example_of_the_manual_collects_a_section)
{
    succeeds(s, "awk '/^```C$/ {on = 1; next} /^```/ {on = 0} on' '" SOURCE_DIR
                "/docs/library.md' >section.c && test $(wc -l <section.c) -lt 40 && "
                "cc -Wall -Werror -I '" SOURCE_DIR "/core/include' section.c -L '" BUILD_DIR
                "/.libs' -lglint -lm -o section");
    const char *csv =
        silently(s, "ln -s '" BUILD_DIR "/glint-uninstalled' . && LD_LIBRARY_PATH='" BUILD_DIR
                    "/.libs' ./section");
    const size_t rows = count_rows(csv);
    EXPECT(rows > 500 && cell(s, csv, rows - 1, "orbit") == 7);
    for (size_t i = 0; i < rows; i += 50) {
        const double q = cell(s, csv, i, "q2"), p = cell(s, csv, i, "p2");
        EXPECT((p * p + q * q) / 2 - q * q * q / 3 <= 0.125);
    }
}
