/* An integral as a C program poses it, with its value from a closed form. */
#ifndef TESTS_CALLBACK_CASE_H
#define TESTS_CALLBACK_CASE_H

#include <complex.h>
#include <oscquad/oscquad.h>

/* Formulas that the library sees as callbacks in plain doubles. */
typedef struct {
    const char *f, *g; /* g may be NULL */
    double w, from, to;
    const char *value; /* a constant formula, which may use w; NULL if the integral diverges */
    oq_kernel kernel;
    double order;
    size_t factor_count;
    oq_factor factors[4];
    double rtol; /* default 1e-11 */
} callback_case;

#define INF INFINITY
#define FACTORS(...)                                                                               \
    .factor_count = sizeof((oq_factor[]){__VA_ARGS__}) / sizeof(oq_factor), .factors = {__VA_ARGS__}

/* The result of one method, which must have counted its evaluations truly. */
oq_result callback_case_run(const callback_case *self, const char *method);
oq_result callback_case_run_by(const callback_case *self, const oq_method *method,
                               oq_options options);

/* It must be ok, and within its estimate; or else divergent, if it has no value. */
void assert_solved(const callback_case *self, const char *method);

/* It need not be ok, but must be within its estimate. */
void assert_honest(const callback_case *self, const char *method);
void assert_honest_result(const callback_case *self, oq_result result);

/* The same as assert_solved from one plan, from w down to |least_w|, and of both signs if that is
 * negative. The plan must not sample f again. */
void assert_planned(const callback_case *self, double least_w);
void assert_honestly_planned(const callback_case *self, double least_w);

#endif
