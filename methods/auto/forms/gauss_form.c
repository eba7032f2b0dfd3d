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

OQ_WIDE static double complex weighted_sum(size_t count, const double *weights, const double *re,
                                           const double *im, const double *rise, double w) {
    oq_block sum_re = {0}, sum_im = {0};
    for (size_t j = 0; j < count; j += OQ_BLOCK) {
        const oq_block angle = w * OQ_BLOCK_AT(rise + j), weight = OQ_BLOCK_AT(weights + j);
        oq_block cosine, sine;
        oq_cosine_and_sine(&angle, &cosine, &sine);
        const oq_block real = weight * OQ_BLOCK_AT(re + j);
        const oq_block imaginary = weight * OQ_BLOCK_AT(im + j);
        sum_re += real * cosine - imaginary * sine;
        sum_im += real * sine + imaginary * cosine;
    }
    return CMPLX((sum_re[0] + sum_re[2]) + (sum_re[1] + sum_re[3]),
                 (sum_im[0] + sum_im[2]) + (sum_im[1] + sum_im[3]));
}

/* The mean of T_k is 1 / (1 - k^2) for an even k, and 0 for an odd one. */
static double complex mean_of(const oq_panel *panel) {
    double complex sum = 0;
    for (size_t k = panel->fit.degree / 2 * 2; k > 0; k -= 2)
        sum += CMPLX(panel->c.re[k], panel->c.im[k]) * (oq_reciprocals[k] * oq_reciprocals[k - 2]);
    return CMPLX(panel->c.re[0], panel->c.im[0]) - sum;
}

double complex oq_gauss_integral(const oq_panel *panel, double w, size_t points) {
    if (w == 0)
        return mean_of(panel);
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
