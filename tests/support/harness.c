#include "support/harness.h"

#include "base/file.h"

#include <ftw.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

static char warnings[1 << 16], current_case[512];

typedef struct task {
    scope *scope;
    void (*body)(scope *s);
    void (*job)(scope *s, const char *input);
    const char *input;
} task;

static void keep_warning(void *unused, warning_kind kind, const char *message)
{
    const size_t used = strlen(warnings);
    format_into(warnings + used, sizeof warnings - used, "%s\n", message);
}

const char *take_warnings(void)
{
    static char taken[sizeof warnings];
    memcpy(taken, warnings, sizeof taken);
    warnings[0] = '\0';
    return taken;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return remove(path);
}

static void remove_tree(void *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void enter_and_run(void *context)
{
    const task *t = context;
    char *home = text_of(t->scope, "%s/glint-test-XXXXXX", P_tmpdir);
    if (!mkdtemp(home) || chdir(home))
        fail(t->scope, GLINT_FAILED, "cannot make %s", home);
    scope_defer(t->scope, remove_tree, home);
    static const char *const unset[] = {"GLINT_PATH",      "GLINT_SIMD", "XDG_DATA_HOME",
                                        "XDG_CACHE_HOME",  "CFLAGS",     "CC",
                                        "OMP_NUM_THREADS", "BXFI_MAP"};
    for (size_t i = 0; i < COUNT_OF(unset); i++)
        unsetenv(unset[i]);
    setenv("HOME", home, 1);
    setenv("PATH", text_of(t->scope, "%s:%s", BUILD_DIR, getenv("PATH")), 1);
    t->body(t->scope);
}

void run_test(void (*body)(scope *s))
{
    task t = {scope_open(keep_warning, NULL), body};
    glint_error error = {GLINT_OK, ""};
    scope_try(t.scope, enter_and_run, &t, &error);
    scope_close(t.scope);
    cr_assert(error.status == GLINT_OK, "[%s] %s", current_case, error.message);
#ifdef __SANITIZE_ADDRESS__
    /* In place of the check at exit, which comes after the test has been counted as passed. */
    __lsan_do_leak_check();
#endif
}

void in_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_list_into(current_case, sizeof current_case, format, arguments);
    va_end(arguments);
}

void check_that(const char *file, int line, bool condition, const char *source, const char *format,
                ...)
{
    if (condition)
        return;
    char message[4096];
    va_list arguments;
    va_start(arguments, format);
    format_list_into(message, sizeof message, format, arguments);
    va_end(arguments);
    cr_expect_fail("%s:%d [%s] %s%s", file, line, current_case, source, message);
}

void check_near(const char *file, int line, double found, double wanted, double tolerance,
                const char *what)
{
    check_that(file, line, found == wanted || fabs(found - wanted) <= tolerance, what,
               " is %.17g, not %.17g within %g", found, wanted, tolerance);
}

void check_has(const char *file, int line, const char *whole, const char *part)
{
    check_that(file, line, whole && strstr(whole, part), "", "'%s' is not in '%.2000s'", part,
               whole ? whole : "");
}

static void run_job(void *context)
{
    const task *t = context;
    t->job(t->scope, t->input);
}

const char *failure_of(scope *s, void (*job)(scope *s, const char *input), const char *input)
{
    task t = {scope_child(s), NULL, job, input};
    glint_error error = {GLINT_OK, ""};
    scope_try(s, run_job, &t, &error);
    scope_close(t.scope);
    return text_of(s, "%s", error.message);
}

text json_from(scope *s, const char *format, ...)
{
    enum { LONGEST = 1 << 20 };
    text content = {s, NEW(s, char, LONGEST), 0, LONGEST};
    va_list arguments;
    va_start(arguments, format);
    content.length = format_list_into(content.bytes, LONGEST, format, arguments);
    va_end(arguments);
    for (char *quote = content.bytes; (quote = strchr(quote, '\''));)
        *quote = '"';
    return content;
}

void write_text(scope *s, const char *path, const char *content)
{
    file_replace(s, path, content, strlen(content));
}

void write_json(scope *s, const char *path, const char *content)
{
    write_text(s, path, json_from(s, "%s", content).bytes);
}

const char *read_text(scope *s, const char *path)
{
    return file_read(s, path, 1 << 28).bytes;
}

double largest_difference(const double *a, const double *b, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = isnan(a[i] - b[i]) ? (double)INFINITY : fmax(largest, fabs(a[i] - b[i]));
    return largest;
}
