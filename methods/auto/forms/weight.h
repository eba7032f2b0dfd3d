/* The weight tau^alpha p(log tau) on [0, 1], for a polynomial p, and its exact integrals.
 * Powers of log tau are derivatives by alpha, so every formula is that for tau^alpha, carried
 * out on Taylor series in alpha. */
#ifndef OQ_AUTO_WEIGHT_H
#define OQ_AUTO_WEIGHT_H

#include <string.h>

#include "auto/fit/panel.h"

/* The fast form takes this many logarithms on a point. With more, the panel on that point shrinks
 * until the slow form serves. */
enum { OQ_MAX_LOGS = 4 };

/* Calls an OQ_INLINE function with `logs` last, so that the usual counts get code without loops. */
#define OQ_BY_LOGS(logs, function, ...)                                                            \
    ((logs) == 0   ? function(__VA_ARGS__, 0)                                                      \
     : (logs) == 1 ? function(__VA_ARGS__, 1)                                                      \
                   : function(__VA_ARGS__, (logs)))

typedef struct {
    double alpha, power;       /* power = alpha + 1 */
    size_t logs;               /* the degree of p */
    double p[OQ_MAX_LOGS + 1]; /* its coefficients */
} oq_weight;

/* A panel's weight by tau, with dx/dtau included: scale tau^alpha (log_width + log tau)^logs. */
typedef struct {
    double scale, alpha, power, log_width;
    size_t logs;
} oq_panel_weight;

oq_panel_weight oq_weight_of(const oq_panel *panel);

/* The same in powers of log tau, for at most OQ_MAX_LOGS logarithms. */
oq_weight oq_weight_expand(const oq_panel_weight *weight);

/* Takes p from one Taylor coefficient in log tau to the next, of the given order. */
static inline void oq_weight_differentiate(oq_weight *weight, size_t order) {
    for (size_t j = 0; j < weight->logs; j++)
        weight->p[j] = weight->p[j + 1] * (double)(j + 1) / (double)order;
    weight->p[weight->logs--] = 0;
}

/* Their integrals against T_k(2 tau - 1), for k < count <= OQ_MOST_MOMENTS. */
enum { OQ_MOST_MOMENTS = 176 };
void oq_weight_moments(const oq_weight *weight, size_t count, double *moments);
void oq_panel_weight_moments(const oq_panel_weight *weight, size_t count, double *moments);

/* Its derivatives at tau = 1, one a call, from order 0 up. */
typedef struct {
    const oq_weight *weight;
    double order;
    double p[OQ_MAX_LOGS + 1];
} oq_weight_derivatives;

static inline oq_weight_derivatives oq_weight_derivatives_begin(const oq_weight *weight) {
    oq_weight_derivatives state = {.weight = weight};
    memcpy(state.p, weight->p, sizeof state.p);
    return state;
}

/* d/dtau of tau^a p(log tau) is tau^(a-1) (a p + p')(log tau). */
OQ_INLINE double oq_weight_next_derivative(oq_weight_derivatives *state, size_t logs) {
    const double value = state->p[0], a = state->weight->alpha - state->order;
    for (size_t j = 0; j <= logs; j++)
        state->p[j] = a * state->p[j] + (j < logs ? (double)(j + 1) * state->p[j + 1] : 0);
    state->order += 1;
    return value;
}

/* The integral over [0, infinity) of tau^k / k! times the weight times exp(-tau / z) is
 * z^(alpha + k + 1) times the sum over l of out[l][k] (log z)^l. Fills k <= degree. */
void oq_weight_laplace(const oq_weight *weight, size_t degree, double out[][OQ_POINTS]);

#endif
