/* At one frequency, a panel without a weight and with few oscillations needs no change of variable:
 * Gauss's rule integrates its two polynomials, and calls no callback. */
#include "auto/forms/single.h"

enum { MOST_POINTS = OQ_GAUSS_STEP * OQ_GAUSS_RULES };

/* On the Bernstein ellipse rho, |Im g| <= sum |c_k| (rho^k - rho^-k) / 2. So exp(i w g) is a
 * polynomial of degree n to within exp(w |Im g|) rho^-n, which must be below e^-39 for some rho. */
OQ_WIDE static double degree_of_wave(const oq_phase *phase, double w) {
    static const oq_block rho[] = {{1.3, 1.65, 2.1, 2.8}, {4.5, 8, 16, 40}};
    static const oq_block log_rho[] = {{0.262, 0.5, 0.741, 1.029}, {1.504, 2.079, 2.772, 3.688}};
    double least = INFINITY;
    for (size_t b = 0; b < 2; b++) {
        oq_block height = {0}, up = rho[b], down = 1 / rho[b];
        for (size_t k = 1; k <= phase->degree; k++) {
            height += fabs(phase->c[k]) * (up - down);
            up *= rho[b];
            down *= 1 / rho[b];
        }
        const oq_block degree = (fabs(w) / 2 * height + 39) * (1 / log_rho[b]);
        least = oq_min(least, oq_min(oq_min(degree[0], degree[1]), oq_min(degree[2], degree[3])));
    }
    return least;
}

size_t oq_gauss_points(const oq_panel *panel, double w) {
    const double points =
        ((double)panel->fit.degree + (w == 0 ? 0 : degree_of_wave(&panel->phase, w)) + 1) / 2;
    return points < MOST_POINTS ? OQ_GAUSS_STEP * (1 + (size_t)(points / OQ_GAUSS_STEP)) : 0;
}

/* To an ulp of 1, for angles below 2^20: by Taylor's series, after whole half turns are taken off.
 */
OQ_INLINE void cosine_and_sine(const oq_block *angle, oq_block *cosine, oq_block *sine) {
    static const double inverse_factorials[][2] = {
        {1 / 2432902008176640000.0, 1 / 51090942171709440000.0},
        {1 / 6402373705728000.0, 1 / 121645100408832000.0},
        {1 / 20922789888000.0, 1 / 355687428096000.0},
        {1 / 87178291200.0, 1 / 1307674368000.0},
        {1 / 479001600.0, 1 / 6227020800.0},
        {1 / 3628800.0, 1 / 39916800.0},
        {1 / 40320.0, 1 / 362880.0},
        {1 / 720.0, 1 / 5040.0},
        {1 / 24.0, 1 / 120.0},
        {1 / 2.0, 1 / 6.0}};
    const double rounder = 0x1.8p52, pi_high = 0x1.921fb544p1, pi_low = 0x1.0b4611a626331p-33;
    const oq_block turns = (*angle * (1 / OQ_PI) + rounder) - rounder;
    const oq_block odd = turns - ((turns + 2 * rounder) - 2 * rounder), sign = 1 - 2 * odd * odd;
    const oq_block rest = (*angle - turns * pi_high) - turns * pi_low, square = rest * rest;
    /* Two terms a step, which halves the chain. */
    const oq_block fourth = square * square;
    oq_block even_sum = {0}, odd_sum = {0};
    for (size_t k = 0; k < sizeof inverse_factorials / sizeof *inverse_factorials; k += 2) {
        const double *lower = inverse_factorials[k + 1], *upper = inverse_factorials[k];
        even_sum = (lower[0] - upper[0] * square) + even_sum * fourth;
        odd_sum = (lower[1] - upper[1] * square) + odd_sum * fourth;
    }
    *cosine = sign * (1 - square * even_sum);
    *sine = sign * (rest - rest * square * odd_sum);
}

OQ_WIDE static double complex weighted_sum(size_t count, const double *weights, const double *re,
                                           const double *im, const double *rise, double w) {
    oq_block sum_re = {0}, sum_im = {0};
    for (size_t j = 0; j < count; j += OQ_BLOCK) {
        const oq_block angle = w * OQ_BLOCK_AT(rise + j), weight = OQ_BLOCK_AT(weights + j);
        oq_block cosine = {1, 1, 1, 1}, sine = {0};
        if (w != 0)
            cosine_and_sine(&angle, &cosine, &sine);
        const oq_block real = weight * OQ_BLOCK_AT(re + j);
        const oq_block imaginary = weight * OQ_BLOCK_AT(im + j);
        sum_re += real * cosine - imaginary * sine;
        sum_im += real * sine + imaginary * cosine;
    }
    return CMPLX((sum_re[0] + sum_re[2]) + (sum_re[1] + sum_re[3]),
                 (sum_im[0] + sum_im[2]) + (sum_im[1] + sum_im[3]));
}

double complex oq_gauss_integral(const oq_panel *panel, double w, size_t points) {
    const size_t first = points * (points / OQ_GAUSS_STEP - 1) / 2;
    const double *tau = oq_gauss_nodes + first;
    const oq_phase *phase = &panel->phase;
    static const double zeros[MOST_POINTS] = {0};
    double re[MOST_POINTS], im[MOST_POINTS], rise[MOST_POINTS];
    oq_series_values(panel->fit.degree, panel->c.re, points, tau, re);
    if (!panel->c.real)
        oq_series_values(panel->fit.degree, panel->c.im, points, tau, im);
    if (phase->degree > 1)
        oq_series_values(phase->degree, phase->c, points, tau, rise);
    return weighted_sum(points, oq_gauss_weights + first, re, panel->c.real ? zeros : im,
                        phase->degree > 1 ? rise : tau, phase->degree > 1 ? w : w * phase->rise);
}
