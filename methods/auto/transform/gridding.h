/* Moves between the points of a grid and any other point, as a nonuniform FFT does: through the
 * window of Kaiser and Bessel, I0(beta sqrt(1 - (2 d / width)^2)) at a distance of d steps.
 *
 * The sum over the grid of window(x - j) exp(i theta j) is exp(i theta x) times the window's
 * spectrum at theta. The error is the spectrum at 2 pi - theta. That is below 1e-15 up to theta =
 * pi / 2, so a grid of n points holds the frequencies up to n / 4. */
#ifndef OQ_GRIDDING_H
#define OQ_GRIDDING_H

#include <stddef.h>

#include "numerics/block.h"

enum { OQ_WINDOW = 16, OQ_HALF_WINDOW = OQ_WINDOW / 2, OQ_WINDOW_TERMS = 20 };

/* The spectrum stops falling at theta = beta / OQ_HALF_WINDOW, which this puts at 3 pi / 2. */
#define OQ_WINDOW_BETA (1.5 * OQ_PI * OQ_HALF_WINDOW)

/* [k][j]: Taylor coefficient k of the window about a distance of j + 1/2. Its integral is 1. */
extern const double oq_window_series[OQ_WINDOW_TERMS][OQ_HALF_WINDOW];

static inline double oq_window_spectrum(double theta) {
    const double x = OQ_HALF_WINDOW * theta, beta = OQ_WINDOW_BETA;
    const double root = sqrt((beta - x) * (beta + x));
    return beta / root * exp(-x * x / (beta + root));
}

/* The window at the OQ_WINDOW points about a place, which lies `fraction` of a step beyond the
 * eighth of them. Its two sides share their even and their odd terms. */
OQ_INLINE void oq_window_weights(double fraction, double weights[OQ_WINDOW]) {
    const double t = fraction - 0.5, square = t * t;
    for (size_t j = 0; j < OQ_HALF_WINDOW; j += OQ_BLOCK) {
        oq_block even = {0}, odd = {0};
#pragma GCC unroll 10
        for (size_t k = OQ_WINDOW_TERMS; k > 0; k -= 2) {
            even = even * square + OQ_BLOCK_AT(&oq_window_series[k - 2][j]);
            odd = odd * square + OQ_BLOCK_AT(&oq_window_series[k - 1][j]);
        }
        const oq_block behind = even + t * odd;
        *(oq_block *)&weights[OQ_HALF_WINDOW + j] = even - t * odd;
        *(oq_block *)&weights[OQ_HALF_WINDOW - OQ_BLOCK - j] =
            (oq_block){behind[3], behind[2], behind[1], behind[0]};
    }
}

/* Where a number lies on a grid that is even in its logarithm. */
typedef struct {
    int octave;      /* the number is 2^(octave + above) */
    double above;    /* in [0, 1] */
    ptrdiff_t first; /* the index of the first point under the window; that of 1 is 0 */
    double weights[OQ_WINDOW];
} oq_grid_place;

/* The octave is kept apart, so that the place is as accurate as x is. */
OQ_INLINE void oq_find_place(oq_grid_place *out, double x, size_t per_octave) {
    out->octave = oq_octave_of(x);
    out->above = log2(x * oq_power_of_2(-out->octave));
    const double steps = out->above * (double)per_octave;
    const ptrdiff_t whole = (ptrdiff_t)steps;
    out->first = out->octave * (ptrdiff_t)per_octave + whole - (OQ_HALF_WINDOW - 1);
    oq_window_weights(steps - (double)whole, out->weights);
}

/* `grid` points at the first value under the window. */
OQ_INLINE double oq_gather(const oq_grid_place *place, const double *grid) {
    oq_block sum = {0};
    for (size_t j = 0; j < OQ_WINDOW; j += OQ_BLOCK)
        sum += OQ_BLOCK_AT(place->weights + j) * OQ_BLOCK_AT(grid + j);
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

OQ_INLINE void oq_spread(const oq_grid_place *place, double value, double *grid) {
    for (size_t j = 0; j < OQ_WINDOW; j += OQ_BLOCK)
        *(oq_block *)(grid + j) += value * OQ_BLOCK_AT(place->weights + j);
}

#endif
