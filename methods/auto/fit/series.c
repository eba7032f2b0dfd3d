#include "auto/fit/series.h"

#include <string.h>

#include "numerics/scalar.h"

/* Even coefficients see only the sums of mirrored values, and odd ones only the differences. */
OQ_WIDE static void fit_mirrored(const double values[OQ_POINTS], double c[OQ_POINTS]) {
    enum { MIDDLE = OQ_DEGREE / 2 };
    /* Without the middle value a constant fits exactly, and a large offset adds no rounding. */
    const double offset = values[MIDDLE];
    double even[MIDDLE] = {0}, odd[MIDDLE] = {0}, last = 0;
    for (size_t j = 0; j < MIDDLE; j++) {
        const double low = values[j] - offset, high = values[OQ_DEGREE - j] - offset;
        for (size_t m = 0; m < MIDDLE; m++) {
            even[m] += oq_even_fit[j][m] * (low + high);
            odd[m] += oq_odd_fit[j][m] * (low - high);
        }
        last += oq_even_fit[j][MIDDLE] * (low + high);
    }
    for (size_t m = 0; m < MIDDLE; m++) {
        c[2 * m] = even[m];
        c[2 * m + 1] = odd[m];
    }
    c[0] += offset;
    c[OQ_DEGREE] = last;
}

void oq_fit_real(const double values[OQ_POINTS], double c[OQ_POINTS]) {
    fit_mirrored(values, c);
}

void oq_fit_vector(const oq_vector *values, oq_vector *c) {
    c->real = values->real;
    oq_fit_real(values->re, c->re);
    if (values->real)
        memset(c->im, 0, sizeof c->im);
    else
        oq_fit_real(values->im, c->im);
}

static double largest(const double *size, size_t first, size_t count) {
    double most = 0;
    for (size_t k = first; k < first + count; k++)
        most = oq_max(most, size[k]);
    return most;
}

oq_fit oq_judge_fit(const double *re, const double *im, double size, double noise_level) {
    double magnitude[OQ_POINTS];
    for (size_t k = 0; k < OQ_POINTS; k++)
        magnitude[k] = fabs(re[k]) + (im ? fabs(im[k]) : 0);
    /* Four at a time, since symmetry can zero three coefficients in four. */
    const double tail = largest(magnitude, OQ_POINTS - 4, 4);
    oq_fit fit = {.degree = OQ_DEGREE, .noise = DBL_EPSILON * size};
    if (tail <= noise_level) {
        /* Noise of size s in the values gives coefficients of about s / 4. */
        const double cut = oq_max(2 * tail, DBL_EPSILON / 4 * size);
        double dropped = 0;
        for (; fit.degree > 0 && magnitude[fit.degree] <= cut; fit.degree--)
            dropped += magnitude[fit.degree];
        fit.noise += 2 * tail + dropped;
        return fit;
    }
    /* Interpolation errs by at most twice the sum of the omitted coefficients (Trefethen, ATAP,
     * chapter 4). If they go on falling by 5 in four degrees, that sum is at most one tail, and
     * the error is taken as twice the bound. Otherwise they may fall only like 1 / k^2, as at a
     * kink, and then the sum is about n tails. */
    const double before = largest(magnitude, OQ_POINTS - 8, 4);
    fit.rough = !(tail < before / 5 && tail < largest(magnitude, OQ_POINTS - 12, 4) / 50);
    fit.error = fit.rough ? OQ_DEGREE * oq_max(tail, before) : 4 * tail;
    return fit;
}

OQ_WIDE static void clenshaw(size_t degree, const double *c, size_t count, const double *tau,
                             double *out) {
    double twice_t[OQ_FINE_POINTS], current[OQ_FINE_POINTS], previous[OQ_FINE_POINTS];
    for (size_t j = 0; j < count; j++) {
        twice_t[j] = 4 * tau[j] - 2;
        current[j] = previous[j] = 0;
    }
    /* Clenshaw's recurrence, two degrees a turn so that nothing need be copied. */
    for (size_t k = degree + degree % 2; k > 0; k -= 2) {
        const double upper = k <= degree ? c[k] : 0, lower = c[k - 1];
        for (size_t j = 0; j < count; j++) {
            previous[j] = (upper - previous[j]) + twice_t[j] * current[j];
            current[j] = (lower - current[j]) + twice_t[j] * previous[j];
        }
    }
    for (size_t j = 0; j < count; j++)
        out[j] = (c[0] - previous[j]) + twice_t[j] / 2 * current[j];
}

/* The same in registers, for the two points off a grid. */
static void clenshaw_pair(size_t degree, const double *c, const double *tau, double *out) {
    typedef double two __attribute__((vector_size(2 * sizeof(double))));
    const two twice_t = {4 * tau[0] - 2, 4 * tau[1] - 2};
    two current = {0, 0}, previous = {0, 0};
    for (size_t k = degree; k > 0; k--) {
        const two next = (c[k] - previous) + twice_t * current;
        previous = current;
        current = next;
    }
    const two sum = (c[0] - previous) + twice_t / 2 * current;
    out[0] = sum[0];
    out[1] = sum[1];
}

void oq_series_values(size_t degree, const double *c, size_t count, const double *tau,
                      double *out) {
    if (count == 2)
        clenshaw_pair(degree, c, tau, out);
    else
        clenshaw(degree, c, count, tau, out);
}

oq_extent oq_measure(const double values[OQ_POINTS]) {
    oq_extent extent = {.size = fabs(values[OQ_DEGREE])};
    for (size_t j = 0; j < OQ_DEGREE; j++) {
        const double step = fabs(values[j + 1] - values[j]);
        extent.size = oq_max(extent.size, fabs(values[j]));
        extent.slope = oq_max(extent.slope, step / (oq_panel_points[j + 1] - oq_panel_points[j]));
        extent.variation += step;
    }
    return extent;
}

oq_extent oq_measure_vector(const oq_vector *values) {
    const oq_extent re = oq_measure(values->re);
    if (values->real)
        return re;
    const oq_extent im = oq_measure(values->im);
    return (oq_extent){re.size + im.size, re.slope + im.slope, re.variation + im.variation};
}

void oq_times_powers_of_i(double *re, double *im, size_t count) {
    for (size_t k = 1; k < count; k += 2) {
        const double sign = k % 4 == 1 ? 1 : -1, real = re[k];
        re[k] = -sign * im[k];
        im[k] = sign * real;
    }
    for (size_t k = 2; k < count; k += 4) {
        re[k] = -re[k];
        im[k] = -im[k];
    }
}
