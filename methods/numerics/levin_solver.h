/* Solves Levin's collocation system L p = f, which is singular to rounding at low frequency. */
#ifndef OQ_LEVIN_SOLVER_H
#define OQ_LEVIN_SOLVER_H

#include "method.h"

typedef enum {
    OQ_BY_TSVD,
    OQ_BY_LU /* falls back on the TSVD wherever truncation could change the answer */
} oq_solver_kind;

typedef struct oq_solver oq_solver;

/* NULL if memory ran out. */
oq_solver *oq_solver_create(size_t n);
void oq_solver_destroy(oq_solver *solver);

/* Factors L = D + i diag(frequency). D is n by n, by columns, and differentiates on [0, 1].
 * Both arrays must outlive the solves. */
oq_status oq_solver_factor(oq_solver *solver, oq_solver_kind kind, const double *d,
                           const double *frequency, oq_result *result);

/* False if an LU solution cannot stand in for the TSVD's. */
bool oq_solver_solve(const oq_solver *solver, const double complex *f, double complex *p);

#endif
