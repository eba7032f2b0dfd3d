/* Calls the user's functions: counts, and turns a cancellation or a NaN into a status. */
#ifndef OQ_SAMPLE_H
#define OQ_SAMPLE_H

#include "method.h"

static inline bool oq_can_afford(const oq_options *options, size_t count, const oq_result *result) {
    return result->evaluations + count <= options->max_evaluations;
}

/* These two leave NaN and infinite values to the caller. */
oq_status oq_call_f(const oq_problem *problem, size_t count, const double *x, double complex *f,
                    oq_result *result);
oq_status oq_call_real(const oq_problem *problem, oq_real_fn function, size_t count,
                       const double *x, double *out, oq_result *result);

/* The same for the problem's best g, at count <= OQ_BATCH points. */
enum { OQ_BATCH = 64 };
oq_status oq_call_g(const oq_problem *problem, size_t count, const oq_split *x, oq_split *g,
                    oq_result *result);

/* These two fail on them. */
oq_status oq_sample_f(const oq_problem *problem, size_t count, const double *x, double complex *f,
                      oq_result *result);
oq_status oq_sample_g(const oq_problem *problem, size_t count, const double *x, double *g,
                      oq_result *result);

oq_status oq_cancelled(oq_result *result);
oq_status oq_out_of_budget(oq_result *result);
oq_status oq_f_not_finite(oq_result *result, double x);
oq_status oq_g_not_finite(oq_result *result, double x);

#endif
