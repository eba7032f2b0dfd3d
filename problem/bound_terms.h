/* Presents all the terms of a typed integral to the library, as one sum. */
#ifndef PROBLEM_BOUND_TERMS_H
#define PROBLEM_BOUND_TERMS_H

#include <math.h>

#include "problem/binding.h"
#include "problem/terms/terms.h"

/* It does not change once made, so threads may share it. The integral must outlive it. */
typedef struct {
    const integral *typed;
    binding_scope scope;
    term_list terms;
    size_t count;
    const binding *bindings; /* one a term */
    binding *owned;
    double work;            /* that they took */
    bool marks_fixed_rules; /* they get the marks, as adaptive methods do */
} bound_terms;

/* A fixed rule takes an integral in parts just as it was typed. On failure there is nothing to
 * clear. */
bool bound_terms_init(bound_terms *self, const integral *typed, binding_scope scope,
                      formula_error *error);
/* Terms that hold for every w, where those of `first` do not: an oscillation without w is then left
 * in the amplitude. False, with nothing to clear, if that does not help or defeats the survey. */
bool bound_terms_init_for_sweep(bound_terms *self, const bound_terms *first);
void bound_terms_clear(bound_terms *self);

/* What a call may still spend on its samples and on other terms: see work.h. */
double bound_terms_work_left(const bound_terms *self, const oq_options *options);

/* One binding as a sum. It is not to be cleared. */
bound_terms view_of(const binding *bound);

/* Term k at the integral's frequency w, as this method can best use it. */
oq_problem term_problem(const bound_terms *self, size_t k, const oq_method *method, oq_split w);

/* A whole call of a method on the sum, set-up included. */
typedef struct {
    const oq_method *method;
    size_t count;
    oq_options options;
    oq_result result;
    oq_problem problems[MOST_TERMS];
} sum_call;

void sum_call_init(sum_call *call, const bound_terms *self, const oq_method *method, oq_split w,
                   oq_options options);
/* A timed_task's function. */
void sum_call_run(void *call);
/* Both, and then the verdict of verdict.h. */
void sum_call_make(sum_call *call, const bound_terms *self, const oq_method *method, oq_split w,
                   oq_options options);

typedef struct {
    oq_result result;
    term_search search; /* of the plainer split that gave the result; else FIND_ALL */
    bool may_mend;      /* it misses by rounding, and other terms were not tried */
} solution;

/* Integrates the sum. Where the terms cancel, diverge or defeat their survey, the integrand is
 * split in a plainer way, and the best result is kept. All of that shares one budget. It takes some
 * tenths of a second, so only a thorough call does it for a miss by rounding. */
solution bound_terms_try(const bound_terms *self, const oq_method *method, oq_split w,
                         oq_options options, bool is_thorough);

static inline oq_result bound_terms_solve(const bound_terms *self, const oq_method *method,
                                          oq_split w, oq_options options) {
    return bound_terms_try(self, method, w, options, true).result;
}

/* What every method needs, at one frequency, so that all of them compete on the same terms. */
typedef struct {
    bound_terms adaptive, fixed;
    /* A view of `adaptive` for a fixed rule. It has no terms if it would tell the rule nothing new.
     */
    bound_terms marked;
} posed_integral;

/* On failure there is nothing to clear. */
bool posed_init(posed_integral *self, const integral *typed, oq_split w, term_search wanted,
                formula_error *error);
void posed_clear(posed_integral *self);

static inline const bound_terms *posed_for(const posed_integral *self, const oq_method *method,
                                           bool with_marks) {
    return !method->n_means                       ? &self->adaptive
           : with_marks && self->marked.count > 0 ? &self->marked
                                                  : &self->fixed;
}

#endif
