/* Taylor series about a point of a panel, in t = tau - that point, cut off after a few orders. */
#ifndef OQ_AUTO_JET_H
#define OQ_AUTO_JET_H

#include "auto/fit/tables.h"
#include "numerics/chebyshev.h"

enum { OQ_JET_ORDERS = 12 };

/* Each function takes the number of orders in use: a multiple of OQ_BLOCK. */
typedef struct {
    double c[OQ_JET_ORDERS];
} oq_jet;

static const double oq_inverse_factorials[OQ_JET_ORDERS] = {
    1,         1,          1 / 2.0,     1 / 6.0,      1 / 24.0,      1 / 120.0,
    1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0, 1 / 3628800.0, 1 / 39916800.0};

/* Of a Chebyshev series. T_n^(k) at tau = 0 is (-1)^(n+k) times that at 1. */
OQ_INLINE void oq_jet_at_end(oq_jet *out, size_t orders, size_t degree, const double *c,
                             double tau) {
    const double sign = 2 * tau - 1;
    for (size_t k = 0; k < orders; k += OQ_BLOCK) {
        oq_block even = {0}, odd = {0};
        for (size_t n = degree + 1; n-- > k;) {
            const oq_block term = c[n] * OQ_BLOCK_AT(&oq_end_derivatives[n][k]);
            if (n % 2)
                odd += term;
            else
                even += term;
        }
        *(oq_block *)&out->c[k] = (even + sign * odd) * ((oq_block){1, sign, 1, sign} *
                                                         OQ_BLOCK_AT(&oq_inverse_factorials[k]));
    }
}

OQ_INLINE void oq_jet_at(oq_jet *out, size_t orders, size_t degree, const double *c, double tau) {
    if (tau == 0 || tau == 1) {
        oq_jet_at_end(out, orders, degree, c, tau);
        return;
    }
    double quotients[2][OQ_POINTS];
    for (size_t k = 0; k < orders; k++)
        out->c[k] = k > degree ? 0
                               : oq_chebyshev_divide(degree - k, k ? quotients[1 - k % 2] : c, tau,
                                                     quotients[k % 2]);
}

/* A factor that is used again and again, laid out so that a block can be read at any shift. */
typedef struct {
    double c[OQ_BLOCK + OQ_JET_ORDERS];
} oq_jet_factor;

OQ_INLINE void oq_jet_as_factor(oq_jet_factor *out, size_t orders, const oq_jet *a) {
    for (size_t k = 0; k < OQ_BLOCK + orders; k++)
        out->c[k] = k < OQ_BLOCK ? 0 : a->c[k - OQ_BLOCK];
}

OQ_INLINE void oq_jet_multiply(oq_jet *a, size_t orders, const oq_jet_factor *b) {
#pragma GCC unroll 3
    for (size_t end = orders; end > 0; end -= OQ_BLOCK) {
        oq_block even = {0}, odd = {0};
#pragma GCC unroll 6
        for (size_t k = 0; k < end; k += 2) {
            even += a->c[k] * OQ_BLOCK_AT(&b->c[end - k]);
            odd += a->c[k + 1] * OQ_BLOCK_AT(&b->c[end - k - 1]);
        }
        *(oq_block *)&a->c[end - OQ_BLOCK] = even + odd;
    }
}

/* a^p for a(0) = 1, from a y' = p a' y. */
OQ_INLINE void oq_jet_power(oq_jet *out, size_t orders, const oq_jet *a, double p) {
    out->c[0] = 1;
#pragma GCC unroll 12
    for (size_t n = 1; n < orders; n++) {
        double sum = 0;
#pragma GCC unroll 12
        for (size_t k = n; k > 0; k--)
            sum += ((p + 1) * ((double)k / (double)n) - 1) * a->c[k] * out->c[n - k];
        out->c[n] = sum;
    }
}

/* -log a for a(0) = 1, from a y' = -a'. */
OQ_INLINE void oq_jet_minus_log(oq_jet *out, size_t orders, const oq_jet *a) {
    out->c[0] = 0;
#pragma GCC unroll 12
    for (size_t n = 1; n < orders; n++) {
        double sum = -a->c[n];
#pragma GCC unroll 12
        for (size_t k = 1; k < n; k++)
            sum -= (double)k / (double)n * a->c[n - k] * out->c[k];
        out->c[n] = sum;
    }
}

#endif
