/* Ooura and Mori's rule for Fourier integrals over a half line (J. Comput. Appl. Math. 112, 1999).
 * With M h = pi, the nodes M phi(t) / omega of the trapezoidal rule in t approach the zeros of the
 * sine, or of the cosine, double exponentially. So f need not decay quickly. */
#ifndef OQ_OOURA_MORI_H
#define OQ_OOURA_MORI_H

#include <complex.h>
#include <oscquad/oscquad.h>

/* Level k has the step h = 2^-k, from t = -OQ_OOURA_LEFT up. It starts at entry
 * OQ_OOURA_SPAN (2^k - 1). */
enum {
    OQ_OOURA_LEVELS = 7,
    OQ_OOURA_LEFT = 8,
    OQ_OOURA_SPAN = 14,
    OQ_OOURA_NODES = OQ_OOURA_SPAN * ((1U << (unsigned)OQ_OOURA_LEVELS) - 1)
};

/* For omega = 1: the cosine's, and the sine's. The build computes them (tools/make_tables.c). */
extern const double oq_ooura_nodes[2][OQ_OOURA_NODES], oq_ooura_weights[2][OQ_OOURA_NODES];

/* The sum of the stretches before this one; and this one's value and error, at its latest level. */
typedef struct {
    double complex before, value;
    double error;
} oq_running_sum;

/* From `start` to the infinite limit on the side `direction`. There g is linear with this slope.
 * OQ_BUDGET if no two levels agree. */
oq_status oq_ooura_mori(const oq_problem *problem, double start, double direction, double slope,
                        const oq_options *options, oq_running_sum *sums, oq_result *result);

#endif
