/* The real function that one run of GSL integrates. */
#ifndef EXPERIMENTS_GSL_INTEGRAND_H
#define EXPERIMENTS_GSL_INTEGRAND_H

#include <complex.h>
#include <oscquad/oscquad.h>
#include <stdbool.h>

/* What a routine's own weight covers at one end: every power there, and one logarithm. */
typedef struct {
    bool marked;
    double alpha;
    int logs;
    bool is_pole;
} end_weight;

end_weight gsl_weight_at(const oq_problem *problem, double x);

/* The first marked point above x, or the upper limit. */
double gsl_next_cut(const oq_problem *problem, double x);

static inline oq_status gsl_fail(oq_result *result, oq_status status, const char *message) {
    result->message = message;
    return result->status = status;
}

typedef enum {
    WITH_PHASE,
    WITHOUT_PHASE,
    MIRRORED /* the same, in t = -x */,
    IN_PHASE_VARIABLE
} integrand_form;

typedef struct {
    const oq_problem *problem;
    oq_result *result;
    size_t max_evaluations;
    integrand_form form;
    double a, b;        /* in x */
    double g_a, g_b;    /* for IN_PHASE_VARIABLE, where the variable is u = g(x) */
    double last[3];     /* x, g and g' where g was last inverted */
    end_weight ends[2]; /* left out of it */
    bool has_factors;   /* that are not */
    bool imaginary;     /* the part that is being integrated */
    bool is_complex;    /* as far as has been seen */
    bool recalls;       /* this is not the first run on these points */
    size_t cursor;
    double pole; /* that QAWC divides by; or NaN */
} gsl_integrand;

/* Call after the fields up to `ends` are set, and before the first of the runs that share them. */
void gsl_integrand_begin(gsl_integrand *self);

/* A gsl_function's function. */
double gsl_integrand_at(double t, void *context);

/* The modulus of the complex integrand. */
double gsl_integrand_size(gsl_integrand *self, double t);

/* g(x); or x itself, where a failure is left in the result. */
double gsl_phase_at(const oq_problem *problem, double x, oq_result *result);

#endif
