/* Single calls of QUADPACK's routines, with the workspaces and tables that they keep. They add to
 * one sum and share one error budget, so a small part is not asked for digits that the sum does not
 * need. */
#ifndef EXPERIMENTS_GSL_RUNS_H
#define EXPERIMENTS_GSL_RUNS_H

#include "experiments/peers/gsl.h"
#include "experiments/peers/gsl_integrand.h"

typedef struct {
    gsl_recipe recipe;
    const oq_options *options;
    gsl_integrand integrand;
    size_t intervals;
    double complex total;
    double estimate;
    double share;     /* of the tolerance, for one run */
    double tail_goal; /* absolute, which is all that QAWF takes */
    int trouble;      /* GSL's last complaint */
} run;

oq_status run_init(run *self, gsl_recipe recipe, const oq_problem *problem,
                   const oq_options *options, oq_result *result);

double run_allowed_error(const run *self);
double run_relative_goal(const run *self);
double run_phase_at(const run *self, double x);

/* By a routine that takes the oscillation as part of the integrand. */
oq_status run_add_whole(run *self, gsl_routine routine, double a, double b);

/* Once the integrand is begun, these add it times shift exp(i omega t) from t = start on: by QAWO
 * over a length, and by QAWF to infinity. */
void run_begin(run *self, integrand_form form, double a, double b, bool weighted);
oq_status run_add_fourier(run *self, double omega, double start, double length,
                          double complex shift);
oq_status run_add_cycles(run *self, double omega, double start, double complex shift);

#endif
