/* What every test has: a scope, and an empty working folder that is also its home. */
#ifndef GLINT_TESTS_HARNESS_H
#define GLINT_TESTS_HARNESS_H

#include "read/json_read.h"

#include <criterion/criterion.h>
#include <string.h>

#define TEST(suite, name) TEST_UNLESS(false, suite, name)
#define UNINSTRUMENTED_TEST(suite, name) TEST_UNLESS(INSTRUMENTED, suite, name)
#define TEST_UNLESS(skipped, suite, name)                                                          \
    static void suite##_##name##_body(scope *s);                                                   \
    Test(suite, name, .disabled = (skipped))                                                       \
    {                                                                                              \
        run_test(suite##_##name##_body);                                                           \
    }                                                                                              \
    static void suite##_##name##_body(scope *s)

void run_test(void (*body)(scope *s));

/* The warnings that the test's scope has received since the last call. */
const char *take_warnings(void);

/* Defined by the builds for sanitizers and coverage, which are slow and need memory of their own.
 */
#ifndef INSTRUMENTED
#define INSTRUMENTED 0
#endif

#define DATA(name) SOURCE_DIR "/tests/data/" name

#define EXPECT(condition, ...)                                                                     \
    check_that(__FILE__, __LINE__, condition, #condition, " " __VA_ARGS__)
#define EXPECT_NEAR(found, wanted, tolerance)                                                      \
    check_near(__FILE__, __LINE__, found, wanted, tolerance, #found)
#define EXPECT_HAS(whole, part) check_has(__FILE__, __LINE__, whole, part)
void check_that(const char *file, int line, bool condition, const char *source, const char *format,
                ...) PRINTF_LIKE(5);
void check_near(const char *file, int line, double found, double wanted, double tolerance,
                const char *what);
void check_has(const char *file, int line, const char *whole, const char *part);

/* Names the case that later failures belong to. */
void in_case(const char *format, ...) PRINTF_LIKE(1);

/* The message with which the job fails on the input, or "" if it does not. */
const char *failure_of(scope *s, void (*job)(scope *s, const char *input), const char *input);

/* JSON is written with ' for ", which spares the tests their backslashes. */
text json_from(scope *s, const char *format, ...) PRINTF_LIKE(2);
void write_json(scope *s, const char *path, const char *content);
void write_text(scope *s, const char *path, const char *content);
const char *read_text(scope *s, const char *path);

double largest_difference(const double *a, const double *b, size_t count);

#endif
