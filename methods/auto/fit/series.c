#include "auto/fit/series.h"

#include <stdint.h>
#include <string.h>

#include "numerics/chebyshev.h"

enum { MOST_BLOCKS = 5 };

/* Even coefficients see only the sums of mirrored values, and odd ones only the differences. */
OQ_WIDE static void fit_mirrored(const double values[OQ_POINTS], double c[OQ_POINTS]) {
    enum { HALF = OQ_HALF_DEGREE, BLOCKS = HALF / OQ_BLOCK };
    /* Without the middle value a constant fits exactly, and a large offset adds no rounding. */
    const double offset = values[HALF];
    double sums[HALF], differences[HALF], last = 0;
    for (size_t j = 0; j < HALF; j++) {
        const double low = values[j] - offset, high = values[OQ_DEGREE - j] - offset;
        sums[j] = low + high;
        differences[j] = low - high;
    }
    oq_block even[BLOCKS] = {{0}}, odd[BLOCKS] = {{0}};
#pragma GCC unroll 2
    for (size_t j = 0; j < HALF; j++) {
        for (size_t b = 0; b < BLOCKS; b++) {
            even[b] += OQ_BLOCK_AT(&oq_even_fit[j][OQ_BLOCK * b]) * sums[j];
            odd[b] += OQ_BLOCK_AT(&oq_odd_fit[j][OQ_BLOCK * b]) * differences[j];
        }
        last += oq_last_fit[j] * sums[j];
    }
    for (size_t b = 0; b < BLOCKS; b++) {
        oq_block *pair = (oq_block *)&c[2 * b * OQ_BLOCK];
        pair[0] =
            (oq_block){b ? even[b][0] : even[b][0] + offset, odd[b][0], even[b][1], odd[b][1]};
        pair[1] = (oq_block){even[b][2], odd[b][2], even[b][3], odd[b][3]};
    }
    c[OQ_DEGREE] = last;
}

void oq_fit_real(const double values[OQ_POINTS], double c[OQ_POINTS]) {
    fit_mirrored(values, c);
}

void oq_fit_vector(const oq_vector *values, oq_vector *c) {
    c->real = values->real;
    oq_fit_real(values->re, c->re);
    if (!values->real) {
        oq_fit_real(values->im, c->im);
        return;
    }
    for (size_t j = 0; j < OQ_DEGREE; j += OQ_BLOCK) /* quicker than so short a memset */
        *(oq_block *)&c->im[j] = OQ_BLOCK_AT(&values->im[j]) + 0;
    c->im[OQ_DEGREE] = 0;
}

OQ_INLINE double magnitude(const double *re, const double *im, size_t k) {
    return im ? fabs(re[k]) + fabs(im[k]) : fabs(re[k]);
}

/* Four at a time, since symmetry can zero three coefficients in four. */
OQ_INLINE double largest_of_four(const double *re, const double *im, size_t k) {
    return oq_max(oq_max(magnitude(re, im, k), magnitude(re, im, k + 1)),
                  oq_max(magnitude(re, im, k + 2), magnitude(re, im, k + 3)));
}

oq_fit oq_assess_fit(const double *re, const double *im, double size, double noise_level) {
    const double tail = largest_of_four(re, im, OQ_POINTS - 4);
    oq_fit fit = {.degree = OQ_DEGREE, .noise = DBL_EPSILON * size};
    if (tail <= noise_level) {
        /* Noise of size s in the values gives coefficients of about s / 4, and one of 32 may be
         * twice that. */
        const double cut = oq_max(2 * tail, DBL_EPSILON / 2 * size);
        double dropped = 0;
        for (; fit.degree > 3 && largest_of_four(re, im, fit.degree - 3) <= cut; fit.degree -= 4)
            dropped += (magnitude(re, im, fit.degree) + magnitude(re, im, fit.degree - 1)) +
                       (magnitude(re, im, fit.degree - 2) + magnitude(re, im, fit.degree - 3));
        for (; fit.degree > 0 && magnitude(re, im, fit.degree) <= cut; fit.degree--)
            dropped += magnitude(re, im, fit.degree);
        fit.noise += 2 * tail + dropped;
        return fit;
    }
    /* Interpolation errs by at most twice the sum of the omitted coefficients (Trefethen, ATAP,
     * chapter 4). If they go on falling by 5 in four degrees, that sum is at most one tail, and
     * the error is taken as twice the bound. Otherwise they may fall only like 1 / k^2, as at a
     * kink, and then the sum is about n tails. */
    const double before = largest_of_four(re, im, OQ_POINTS - 8);
    fit.rough = !(tail < before / 5 && tail < largest_of_four(re, im, OQ_POINTS - 12) / 50);
    fit.error = fit.rough ? OQ_DEGREE * oq_max(tail, before) : 4 * tail;
    return fit;
}

/* Clenshaw's recurrence on so many blocks of points, which stay in registers. It takes two degrees
 * a turn, so that nothing need be copied. */
OQ_INLINE void clenshaw_blocks(size_t degree, const double *c, size_t blocks, const double *tau,
                               double *out) {
    oq_block twice_t[MOST_BLOCKS], current[MOST_BLOCKS], previous[MOST_BLOCKS];
#pragma GCC unroll 5
    for (size_t b = 0; b < blocks; b++) {
        twice_t[b] = 4 * OQ_BLOCK_AT(tau + OQ_BLOCK * b) - 2;
        current[b] = (oq_block){0} + (degree % 2 ? c[degree] : 0);
        previous[b] = (oq_block){0};
    }
    for (size_t k = degree - degree % 2; k > 0; k -= 2) {
#pragma GCC unroll 5
        for (size_t b = 0; b < blocks; b++) {
            previous[b] = (c[k] - previous[b]) + twice_t[b] * current[b];
            current[b] = (c[k - 1] - current[b]) + twice_t[b] * previous[b];
        }
    }
#pragma GCC unroll 5
    for (size_t b = 0; b < blocks; b++)
        *(oq_block *)(out + OQ_BLOCK * b) = (c[0] - previous[b]) + twice_t[b] / 2 * current[b];
}

/* For count >= OQ_BLOCK. The last group overlaps the one before it. */
OQ_WIDE static void clenshaw(size_t degree, const double *c, size_t count, const double *tau,
                             double *out) {
    enum { USUAL = 4 * OQ_BLOCK, WIDEST = MOST_BLOCKS * OQ_BLOCK };
    size_t done = 0;
    for (; count - done >= USUAL && (count - done == USUAL || count - done > WIDEST); done += USUAL)
        clenshaw_blocks(degree, c, 4, tau + done, out + done);
    if (count >= WIDEST && count - done > USUAL)
        clenshaw_blocks(degree, c, MOST_BLOCKS, tau + count - WIDEST, out + count - WIDEST);
    else if (count >= USUAL && count - done <= USUAL && done < count)
        clenshaw_blocks(degree, c, 4, tau + count - USUAL, out + count - USUAL);
    else
        for (; done < count; done += OQ_BLOCK) {
            const size_t first = done + OQ_BLOCK <= count ? done : count - OQ_BLOCK;
            clenshaw_blocks(degree, c, 1, tau + first, out + first);
        }
}

/* For the two points off a grid. The even and the odd terms are series in T_2, so they can run side
 * by side, in half as many steps. */
OQ_WIDE static void clenshaw_pair(size_t degree, const double *c, const double *tau, double *out) {
    const oq_block t = {2 * tau[0] - 1, 2 * tau[1] - 1, 2 * tau[0] - 1, 2 * tau[1] - 1},
                   twice_t2 = 4 * t * t - 2;
    const double top = c[degree - degree % 2], odd_top = degree % 2 ? c[degree] : 0;
    oq_block current = {top, top, odd_top, odd_top}, previous = {0};
    for (size_t k = degree - degree % 2; k > 0; k -= 2) {
        const oq_block next =
            ((oq_block){c[k - 2], c[k - 2], c[k - 1], c[k - 1]} - previous) + twice_t2 * current;
        previous = current;
        current = next;
    }
    const oq_block even = current - twice_t2 / 2 * previous, odd = t * (current - previous);
    out[0] = even[0] + odd[2];
    out[1] = even[1] + odd[3];
}

void oq_series_values(size_t degree, const double *c, size_t count, const double *tau,
                      double *out) {
    if (count == 2)
        clenshaw_pair(degree, c, tau, out);
    else if (count >= OQ_BLOCK)
        clenshaw(degree, c, count, tau, out);
    else
        for (size_t j = 0; j < count; j++)
            out[j] = oq_chebyshev_value(degree, c, tau[j]);
}

OQ_INLINE double largest_lane(const double lane[OQ_BLOCK]) {
    return oq_max(oq_max(lane[0], lane[2]), oq_max(lane[1], lane[3]));
}

OQ_WIDE static void measure(const double *values, oq_extent *out) {
    double size[OQ_BLOCK] = {0}, slope[OQ_BLOCK] = {0}, variation[OQ_BLOCK] = {0};
    for (size_t j = 0; j < OQ_DEGREE; j += OQ_BLOCK) {
#pragma GCC unroll 1
        for (size_t lane = 0; lane < OQ_BLOCK; lane++) {
            const double step = fabs(values[j + lane + 1] - values[j + lane]);
            size[lane] = oq_max(size[lane], fabs(values[j + lane]));
            slope[lane] = oq_max(slope[lane], step * oq_inverse_gaps[j + lane]);
            variation[lane] += step;
        }
    }
    out->size = oq_max(largest_lane(size), fabs(values[OQ_DEGREE]));
    out->slope = largest_lane(slope);
    out->variation = (variation[0] + variation[2]) + (variation[1] + variation[3]);
}

oq_extent oq_measure(const double values[OQ_POINTS]) {
    oq_extent extent;
    measure(values, &extent);
    return extent;
}

/* 0 times anything finite is 0. */
OQ_WIDE static bool all_finite(const double *values) {
    oq_block zero = {0 * values[OQ_DEGREE]};
    for (size_t j = 0; j < OQ_DEGREE; j += OQ_BLOCK)
        zero += 0 * OQ_BLOCK_AT(values + j);
    return (zero[0] + zero[2]) + (zero[1] + zero[3]) == 0;
}

bool oq_all_finite(const double values[OQ_POINTS]) {
    return all_finite(values);
}

OQ_WIDE static void separate(const double *restrict pairs, oq_vector *restrict values) {
    uint64_t imaginary_bits = 0;
    for (size_t j = 0; j < OQ_POINTS; j++) {
        uint64_t bits;
        values->re[j] = pairs[2 * j];
        values->im[j] = pairs[2 * j + 1];
        memcpy(&bits, &values->im[j], sizeof bits);
        imaginary_bits |= bits;
    }
    values->real = imaginary_bits << 1U == 0; /* but for the sign */
}

void oq_separate_parts(const double complex f[OQ_POINTS], oq_vector *values) {
    separate((const double *)f, values);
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
