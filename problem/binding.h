/* Presents a typed integral to the library. */
#ifndef PROBLEM_BINDING_H
#define PROBLEM_BINDING_H

#include <oscquad/oscquad.h>

#include "problem/sampler.h"
#include "problem/survey.h"

enum { BINDING_MAX_MARKS = 512 };

/* For the terms of an integral and their surveys: see work.h. */
#define BINDING_MOST_WORK 2.2e6

/* Points into itself and into the integral, so neither may move while it is in use. It does not
 * change once made, so threads and frequencies may share it. */
typedef struct {
    oq_problem problem; /* with accurate callbacks, but none of the survey */
    oq_precise precise; /* the survey, for `auto`, */
    oq_split from, to;  /* and the limits that go with it */
    oq_analytic analytic;
    size_t mark_count; /* after the factors: what other adaptive methods can use of it */
    bool compiled;     /* the callbacks are a program's own, and the survey is not used */
    const integral *typed;
    sampler f, g, dg;
    survey cells;
    oq_split *ends; /* of the cells */
    oq_factor *factors, *factor_lows;
} binding;

/* How much is surveyed. At w = 0 a problem cannot be faulted for its g. */
typedef enum { FOR_FIXED_RULES, FOR_W_ZERO, FOR_ANY_METHOD } binding_scope;

static inline binding_scope scope_at(oq_split w) {
    return w.high == 0 ? FOR_W_ZERO : FOR_ANY_METHOD;
}

/* False if memory ran out. Clear it in either case. */
bool binding_init(binding *self, const integral *typed, binding_scope scope, double work);
void binding_clear(binding *self);

/* callbacks.c: sets those of self->problem, self->precise and self->analytic, and their `data`. */
void callbacks_install(binding *self);

/* Poses the problem as a C program would, by these callbacks alone. */
void binding_use_callbacks(binding *self, oq_complex_fn f, oq_real_fn g, oq_real_fn dg);

/* The problem at frequency w, as this method can best use it. A fixed rule gets no cuts: they
 * would change what n means. */
oq_problem binding_problem(const binding *self, const oq_method *method, oq_split w);

/* What the survey has left out, at frequency w. */
double binding_declared_error(const binding *self, double w);

static inline oq_split split_of(const constant *number) {
    return (oq_split){number->value, number->low};
}

static inline double complex complex_of(oq_complex z) {
    return __builtin_complex(z.re, z.im);
}

#endif
