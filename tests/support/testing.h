/* cmocka, and a typed integral with its truth. */
#ifndef TESTS_TESTING_H
#define TESTS_TESTING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include "io/array.h"
#include "io/sheet.h"
#include "problem/binding.h"
#include "reference/reference.h"
#include "tests/support/plain_callbacks.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* NaN fails. The rest is a printf format that names the input. */
#define assert_at_most(value, limit, ...)                                                          \
    do {                                                                                           \
        const double value_ = (value), limit_ = (limit);                                           \
        if (!(value_ <= limit_)) {                                                                 \
            print_error(__VA_ARGS__);                                                              \
            fail_msg("\n%s is %.3e, above %.3e", #value, value_, limit_);                          \
        }                                                                                          \
    } while (0)

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part))                                                                   \
            fail_msg("'%s' lacks '%s'", text, part);                                               \
    } while (0)

typedef struct {
    integral typed;
    binding bound;
    constant w;
    truth known; /* if digits were asked for */
    size_t digits;
} subject;

/* With digits = 0 there is no truth. */
subject *subject_open(integral_text text, const char *w, size_t digits);
void subject_close(subject *opened);

/* From now on the subject is what a C program would pose: callbacks in plain doubles, and no cuts.
 */
void subject_as_callbacks(subject *opened);

oq_problem subject_problem(const subject *opened, const char *method);
oq_result subject_run(const subject *opened, oq_options options);
double subject_relative_error(const subject *opened, oq_result result);

/* The files of data/ that hold integrals and their values */
enum {
    CASE_NAME,
    CASE_F,
    CASE_G,
    CASE_W,
    CASE_FROM,
    CASE_TO,
    CASE_LOG,
    CASE_POWER,
    CASE_RE,
    CASE_IM,
    CASE_ALLOWED
};
sheet known_cases(const char *file, size_t count);
subject *case_open(const sheet_row *row, size_t digits);

#endif
