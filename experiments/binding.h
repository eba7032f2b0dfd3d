/* Presents a typed integral to the library. */
#ifndef EXPERIMENTS_BINDING_H
#define EXPERIMENTS_BINDING_H

#include <oscquad/oscquad.h>

#include "formula/integral.h"

/* Points into itself and into the integral, so neither may move while it is in use. */
typedef struct {
    oq_problem problem;
    const integral *typed;
    size_t landmark_count;
    oq_factor factors[INTEGRAL_MAX_FACTORS + FORMULA_MAX_LANDMARKS];
} binding;

void binding_init(binding *self, const integral *typed);

/* The problem at frequency w. An adaptive method also gets the formulas' kinks and narrow peaks
 * as marked points; to a fixed rule they would change what n means. */
oq_problem binding_problem(const binding *self, const oq_method *method, double w);

/* A whole call of a method, set-up included. */
typedef struct {
    const oq_method *method;
    oq_problem problem;
    oq_options options;
    oq_result result;
} method_call;

/* Runs the method once. method_call_run repeats that, and is a timed_task's function. */
method_call binding_call(const binding *self, const oq_method *method, double w,
                         oq_options options);
void method_call_run(void *call);

static inline double complex complex_of(oq_complex z) {
    return __builtin_complex(z.re, z.im);
}

#endif
