/* Complex numbers and frequencies, one at a time or a vector of them. The including file first
 * includes a lanes_*.h, which defines the type `lanes` and its functions. */
#ifndef OQ_AUTO_PAIR_H
#define OQ_AUTO_PAIR_H

#include "auto/forms/piece.h"

typedef struct {
    lanes re, im;
} pair;

static inline pair pair_add(pair a, pair b) {
    return (pair){a.re + b.re, a.im + b.im};
}
static inline lanes pair_size(pair a) {
    return lanes_abs(a.re) + lanes_abs(a.im);
}

static inline pair pair_multiply(pair a, pair b) {
    return (pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline pair pair_cis(lanes angle) {
    pair turn;
    lanes_sincos(angle, &turn.im, &turn.re);
    return turn;
}

/* a where x < y, and b elsewhere */
static inline pair pair_choose(lanes x, lanes y, pair a, pair b) {
    return (pair){lanes_choose(x, y, a.re, b.re), lanes_choose(x, y, a.im, b.im)};
}

typedef struct {
    lanes w, low, size; /* the frequency is w + low; |w| */
    lanes error;        /* how far it may lie from what was meant, as in oq_input_error */
    double least, most; /* of |w| */
} frequency;

static inline frequency frequency_of(lanes w, lanes low, bool precise) {
    const lanes size = lanes_abs(w), scaled = w * (0x1p21 + 1), zero = lanes_of(0);
    const lanes rounded =
        precise ? lanes_abs(low)
                : lanes_choose(zero, lanes_abs(scaled - (scaled - w) - w), size, zero);
    return (frequency){
        w, low, size, rounded * (DBL_EPSILON / 2), lanes_least(size), lanes_most(size)};
}

/* exp(i w g), with the product taken to 32 digits. Below 2^24 the remainder is under 6e-9, and
 * first order in it is enough. */
static inline pair rotation(const frequency *at, oq_split g) {
    if (g.high == 0)
        return (pair){lanes_of(1), lanes_of(0)};
    const lanes angle = at->w * g.high;
    const lanes remainder =
        lanes_product_error(at->w, lanes_of(g.high), angle) + (at->w * g.low + at->low * g.high);
    return pair_multiply(pair_cis(angle), at->most * fabs(g.high) < 0x1p24
                                              ? (pair){lanes_of(1), remainder}
                                              : pair_cis(remainder));
}

/* |z| = 1 / max(|kappa|, 1), its log, and its power alpha + 1. */
typedef struct {
    lanes size, log, power;
} wavelength;

static inline wavelength wavelength_of(const oq_piece *piece, const frequency *at) {
    const lanes size = 1 / lanes_max(at->size * fabs(piece->rise), lanes_of(1));
    const lanes log = piece->logs || piece->alpha != 0 ? lanes_log(size) : lanes_of(0);
    wavelength z = {size, log, size};
    if (piece->alpha != 0)
        z.power *= lanes_exp(log * piece->alpha);
    return z;
}

#endif
