#include "support/studies.h"

#include "base/file.h"

#include <locale.h>
#include <stdlib.h>

static const char *const CASES[][2] = {
    {"run", "until=3 param=e=0.3 method=G6245"},
    {"run", "until=30 section=q2=0"},
    {"ensemble", "until=1 sweep=e=0:0.5:40 threads=2"},
    {"ensemble", "until=20 sweep=q1=0:0.5:3 section=q2=0 lyapunov"},
    {"compare", "until=1 method=rk4,gauss4 convergence halvings=1"}};

static const char *column_names(scope *s, const glint_study *study)
{
    strings names = {0};
    for (size_t j = 0; j < glint_study_columns(study); j++)
        strings_add(s, &names, glint_study_column_name(study, j));
    return text_join(s, names, ",");
}

static void append_row(void *data, const glint_study *study, const double *row)
{
    text_append(data, row, glint_study_columns(study) * sizeof *row);
}

TEST(studies, give_the_rows_of_the_program_whole_again_and_one_by_one)
{
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const char *command = CASES[i][0],
                   *options = text_join(s, text_split(s, CASES[i][1], " "), " --");
        in_case("%s --%s", command, options);
        glint_study *study = study_done(s, study_of(s, command, "kepler", CASES[i][1]));
        const char *csv = shell(s, text_of(s, "glint %s kepler --%s -o -", command, options)).out;
        EXPECT_HAS(csv, text_of(s, "%s\n", column_names(s, study)));
        EXPECT(count_rows(csv) == glint_study_rows(study));
        if (!strcmp(command, "compare")) /* its rows have timings */
            continue;
        const text whole = study_bytes(s, study);
        shell(s, text_of(s, "glint %s kepler --%s -o a.npy", command, options));
        const text file = file_read(s, "a.npy", 1 << 24);
        char *data = strchr(file.bytes + 10, '\n') + 1;
        EXPECT(same_bytes(whole, (text){s, data, file.length - (size_t)(data - file.bytes)}));
        EXPECT(same_bytes(whole, study_bytes(s, study_done(s, study))));

        text rows = text_new(s);
        glint_study_observe(study, &(glint_observer){GLINT_OBSERVER_HEADER, &rows, append_row});
        EXPECT(glint_study_rows(study_done(s, study)) == 0 && !glint_study_values(study));
        EXPECT(same_bytes(whole, rows));
    }
}

static const cJSON *summary_of(scope *s, glint_study *study)
{
    return parsed(s, glint_study_summary(study_done(s, study)));
}

TEST(studies, analyse_verify_and_compare)
{
    const char *heun = json_from(s, "{'A': [[0, 0], [1, 0]], 'b': [0.5, 0.5]}").bytes;
    glint_study *study = study_of(s, "analyze", heun, "");
    EXPECT(number_at(s, summary_of(s, study), "order") == 2);
    EXPECT(!glint_study_columns(study) && !glint_study_column_name(study, 0));
    EXPECT(cJSON_IsTrue(item_at(s, summary_of(s, study_of(s, "verify", "kepler", "")), "passed")));

    study = study_of(s, "compare", "kepler", "until=1 method=rk4");
    glint_study_set(study, "method", heun, NULL);
    EXPECT(summary_of(s, study) && glint_study_rows(study) == 2);
    const size_t method = (size_t)glint_study_column_named(study, "method");
    EXPECT_HAS(glint_study_text(study, 0, method), "rk4");
    EXPECT(!glint_study_text(study, 2, method) && !glint_study_text(study, 0, 999));
}

static void append_status(void *data, const glint_study *study, const double *row)
{
    text_add(data, "%.6s,", glint_study_text(study, 0, glint_study_columns(study) - 1));
}

TEST(studies, a_failed_orbit_is_a_row_with_its_reason)
{
    glint_study *study = study_of(s, "ensemble", "kepler", "steps=2");
    const double states[] = {0, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 0};
    glint_study_set_array(study, "initial", states, 3, 4, NULL, NULL);
    EXPECT(number_at(s, summary_of(s, study), "failed") == 1);
    EXPECT(study_cell(study, 1, "status") == 1 && isnan(study_cell(study, 1, "q1")));
    EXPECT_HAS(glint_study_text(study, 1, glint_study_columns(study) - 1), "failed: ");
    EXPECT(!glint_study_text(study, 1, 0));
    EXPECT_HAS(glint_study_warnings(study)->message, "orbit 1 failed");
    text statuses = text_new(s);
    glint_study_observe(study, &(glint_observer){GLINT_OBSERVER_HEADER, &statuses, append_status});
    study_done(s, study);
    EXPECT_HAS(statuses.bytes, "ok,failed,ok,");
}

static void append_warning(void *data, const glint_warning *warning)
{
    text_add(data, "%s\n", warning->message);
}

TEST(studies, a_failure_keeps_the_rows_and_warnings)
{
    glint_study *study = study_of(s, "run", "kepler", "method=rk4 step=0.5 steps=40 strict");
    text heard = text_new(s);
    glint_study_observe(
        study, &(glint_observer){GLINT_OBSERVER_HEADER, &heard, .on_warning = append_warning});
    EXPECT(!glint_study_warnings(study)->message && !glint_study_summary(study));
    EXPECT_HAS(study_failure(s, study), "--strict");
    EXPECT(glint_study_rows(study) == 41);
    EXPECT_HAS(heard.bytes, glint_study_warnings(study)->message);

    const text pole = json_from(s, "{'equations': {'y': '1/(1-t)'}, 'initial': [0]}");
    study = study_of(s, "run", pole.bytes, "method=rk4 step=0.125 until=2");
    EXPECT(glint_study_run(study, NULL) == GLINT_FAILED && !glint_study_summary(study));
    EXPECT_NEAR(study_cell(study, 4, "y"), log(2), 1e-4);
}

TEST(studies, bad_settings_are_refused)
{
    glint_error error;
    EXPECT(!glint_study_new("list", "methods", NULL) && !glint_study_new(NULL, NULL, NULL) &&
           !glint_study_new("run", NULL, NULL));
    glint_study *study = study_of(s, "run", "kepler", "steps=1");
    static const char *const settings[][3] = {{"untill", "1", "until"},
                                              {"until", NULL, "needs a value"},
                                              {"megno", "1", "takes no value"},
                                              {"sweep", "e=0:1:2", "sweep"},
                                              {NULL, NULL, ""}};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        EXPECT(glint_study_set(study, settings[i][0], settings[i][1], &error) == GLINT_BAD_INPUT);
        EXPECT_HAS(error.message, settings[i][2]);
    }
    const double y[] = {0, 1, NAN, 0};
    EXPECT(glint_study_set_array(study, "until", y, 1, 1, NULL, NULL) &&
           glint_study_set_array(study, "y0", y, 0, 4, NULL, NULL) &&
           glint_study_set_array(study, "y0", NULL, 1, 4, NULL, NULL) &&
           glint_study_set_array(study, "y0", y, SIZE_MAX / 2, 4, NULL, NULL));
    study_done(s, study);
    glint_study_set_array(study, "y0", y, 1, 4, NULL, NULL);
    EXPECT_HAS(study_failure(s, study), "--y0, number 3");
    EXPECT(!glint_study_rows(study) && !glint_study_summary(study));
    glint_study_set(study, "y0", "0,1,1,0", NULL);
    EXPECT(study_cell(study_done(s, study), 0, "q1") == 1);
    EXPECT_HAS(study_failure(s, study_of(s, "run", "keplr", "")), "kepler");
    glint_study_free(NULL);
}

TEST(studies, an_array_of_orbits_has_the_rules_of_a_file)
{
    glint_study *study = study_of(s, "ensemble", "kepler", "steps=0");
    const double rows[] = {0.25, NAN, 3, 0.5, 7, 4};
    glint_study_set_array(study, "initial", rows, 2, 3, (const char *[]){"e", "t", "Q2"}, NULL);
    study_done(s, study);
    EXPECT(study_cell(study, 0, "q1") == 0.75 && study_cell(study, 1, "q2") == 4);
    static const char *const cases[][4] = {{"e", "p1", "t", "row 0 (counting from 0), column p1"},
                                           {"e", "t", "q3", "'q3' is not among"},
                                           {"q1", "t", "q1", "stands twice"},
                                           {"id", "t", "index", "no column's name"},
                                           {"q1", "t", "e", "the array for --initial: "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        glint_study_set_array(study, "initial", rows, 2, 3, cases[i], NULL);
        EXPECT_HAS(study_failure(s, study), cases[i][3]);
    }
    glint_study_set_array(study, "initial", rows, 2, 3, NULL, NULL);
    EXPECT_HAS(study_failure(s, study), "a whole state of 4");
}

TEST(studies, a_solver_that_cannot_start_ends_an_ensemble)
{
    write_plugin(s, "never.c",
                 "#include <glint/solver.h>\n"
                 "static void *create(const glint_system *s, char *m, size_t n) { return 0; }\n"
                 "GLINT_SOLVER(.name = \"never\", .create = create, .solve = (void *)create);");
    glint_study *study = study_of(s, "ensemble", "kepler", "sweep=e=0:0.5:9 solver=never.c");
    EXPECT_HAS(study_failure(s, study), "cannot start");
    EXPECT(!glint_study_rows(study));
}

TEST(studies, ignore_the_locale_of_the_caller)
{
    static const char settings[] = "initial=a.csv step=0.125 until=0.5 output=b.csv plot=b.svg";
    write_text(s, "a.csv", "e\n0.25\n0.5\n");
    glint_study *study = study_done(s, study_of(s, "ensemble", "kepler", settings));
    const text rows = study_bytes(s, study);
    const char *csv = read_text(s, "b.csv"), *picture = read_text(s, "b.svg");
    succeeds(s, "localedef -i de_DE -f ISO-8859-1 ./de_DE");
    setenv("LOCPATH", path_absolute(s, "."), 1);
    EXPECT(setlocale(LC_ALL, "de_DE"));
    EXPECT_HAS(glint_study_summary(study_done(s, study)), "0.125");
    EXPECT(same_bytes(rows, study_bytes(s, study)));
    EXPECT(!strcmp(csv, read_text(s, "b.csv")) && !strcmp(picture, read_text(s, "b.svg")));
    const text decay = json_from(s, "{'equations': {'y': '-0.5*y'}, 'initial': [1.5]}");
    study = study_done(s, study_of(s, "run", decay.bytes, "step=0.125 at=0.5"));
    EXPECT_NEAR(study_cell(study, 0, "y"), 1.5 * exp(-0.25), 1e-6);
    EXPECT(*localeconv()->decimal_point == ',');
    EXPECT(setlocale(LC_ALL, "C"));
}
