/* A problem against exp whose amplitude is another problem's times a function of x. */
#ifndef OQ_DERIVED_H
#define OQ_DERIVED_H

#include "numerics/sample.h"

/* Multiplies f[j] by its value at x[j], for j < count <= OQ_BATCH. Nonzero cancels. */
typedef int oq_relay_multiplier(void *context, size_t count, const oq_split *x, double complex *f);

/* It points into itself. */
typedef struct {
    oq_problem problem;
    oq_precise precise; /* the original's; if it has none, one that changes nothing */
    const oq_problem *original;
    oq_relay_multiplier *multiply;
    void *context;
    bool saw_f, saw_complex_f; /* of the original, on the real axis */
} oq_derived;

/* `multiply` may be NULL. */
void oq_derive(oq_derived *self, const oq_problem *original, oq_relay_multiplier *multiply,
               void *context);

/* Makes w = 0. */
void oq_drop_phase(oq_derived *self);

/* The problem's best f and g at count <= OQ_BATCH points. Nonzero cancels. */
int oq_phase_at(const oq_problem *problem, size_t count, const oq_split *x, oq_split *g);

#endif
