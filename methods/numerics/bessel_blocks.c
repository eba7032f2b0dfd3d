#include "numerics/bessel_blocks.h"

enum { MOST_BLOCKS = OQ_MOST_ARGUMENTS / OQ_BLOCK };

/* Miller's backward recurrence, on y_m = J_(mu+m)(t) Gamma(mu + m + 1) / (t/2)^(mu+m) so that
 * nothing divides by t. With s = t^2 / 4,
 *     y_(m-1) = y_m - s y_(m+1) / ((mu + m) (mu + m + 1)),
 * and by DLMF 10.23.15 the sum of a_k s^k y_2k is 1, where a_k = Gamma(mu + k) / (k! Gamma(mu +
 * 2k)). This gives y at the order, and its derivative by s. */
OQ_WIDE static void miller(const oq_bessel *self, size_t blocks, const double *s, double most_t,
                           double *value, double *slope) {
    const double mu = (double)self->mu;
    const size_t start = (size_t)(oq_max(self->order, most_t) + 11.5 * cbrt(most_t) + 6) / 2;
    oq_block y[MOST_BLOCKS], above[MOST_BLOCKS], norm[MOST_BLOCKS];
    for (size_t b = 0; b < blocks; b++) {
        y[b] = norm[b] = (oq_block){0} + 1;
        above[b] = (oq_block){0};
    }
    for (size_t k = start + 1; k-- > 0;) { /* from m = 2k + 2 to 2k */
        const double order = mu + 2 * (double)k;
        const double upper = 1 / ((order + 2) * (order + 3)),
                     lower = 1 / ((order + 1) * (order + 2));
        const double share =
            (k > 0 ? (mu + (double)k) / order : 1) / ((double)(k + 1) * (order + 1));
        for (size_t b = 0; b < blocks; b++) {
            const oq_block square = OQ_BLOCK_AT(s + OQ_BLOCK * b), before = y[b];
            above[b] = before - square * upper * above[b];
            y[b] = above[b] - square * lower * before;
            norm[b] = y[b] + square * share * norm[b];
            if (k == self->whole / 2) {
                *(oq_block *)(value + OQ_BLOCK * b) = self->whole % 2 ? above[b] : y[b];
                *(oq_block *)(slope + OQ_BLOCK * b) = self->whole % 2 ? before : above[b];
            }
        }
    }
    for (size_t b = 0; b < blocks; b++) {
        *(oq_block *)(value + OQ_BLOCK * b) /= norm[b];
        *(oq_block *)(slope + OQ_BLOCK * b) /= -(self->order + 1) * norm[b];
    }
}

void oq_bessel_j_blocks(const oq_bessel *self, const oq_bessel_arguments *t, double *out) {
    const size_t blocks = (t->count + OQ_BLOCK - 1) / OQ_BLOCK;
    double s[OQ_MOST_ARGUMENTS] = {0}, y[OQ_MOST_ARGUMENTS], slope[OQ_MOST_ARGUMENTS];
    for (size_t j = 0; j < t->count; j++)
        s[j] = t->high[j] * t->high[j] / 4;
    miller(self, blocks, s, t->most, y, slope);
    for (size_t j = 0; j < t->count; j++) {
        const long double half = ((long double)t->high[j] + t->low[j]) / 2;
        const double fraction = self->mu == 0      ? 1
                                : self->mu == 0.5L ? sqrt(t->high[j] / 2)
                                                   : pow(t->high[j] / 2, (double)self->mu);
        out[j] = half == 0 ? self->order == 0
                           : (double)(oq_whole_power(half, self->whole) * self->reciprocal_gamma *
                                      fraction * (y[j] + slope[j] * (half * half - s[j])));
    }
}

typedef struct {
    oq_block re, im;
} complex_block;

/* Temme's recurrence of bessel.c, for the orders mu and mu + 1 without their constant factor. It
 * starts small, since its terms grow like n!. */
OQ_INLINE void temme(double mu, int steps, const oq_bessel_arguments *t, complex_block *lower,
                     complex_block *upper) {
    const size_t blocks = (t->count + OQ_BLOCK - 1) / OQ_BLOCK;
    complex_block y[MOST_BLOCKS], above[MOST_BLOCKS], sum[MOST_BLOCKS];
    for (size_t b = 0; b < blocks; b++) {
        y[b] = sum[b] = (complex_block){(oq_block){0} + 0x1p-200};
        above[b] = (complex_block){{0}};
    }
    for (int n = steps; n > 0; n--) {
        const double c = (n + 0.5) * (n + 0.5) - mu * mu, share = (c - 2 * n) / n, twice = 2 * n;
        for (size_t b = 0; b < blocks; b++) {
            const oq_block z = 2 * OQ_BLOCK_AT(t->high + OQ_BLOCK * b);
            const complex_block below = {twice * y[b].re + z * y[b].im - c * above[b].re,
                                         twice * y[b].im - z * y[b].re - c * above[b].im};
            above[b] = y[b];
            y[b] = below;
            sum[b] = (complex_block){below.re + share * sum[b].re, below.im + share * sum[b].im};
        }
    }
    for (size_t b = 0; b < blocks; b++) {
        const oq_block z = OQ_BLOCK_AT(t->high + OQ_BLOCK * b), re = sum[b].re, im = sum[b].im;
        const oq_block root = {sqrt(z[0]), sqrt(z[1]), sqrt(z[2]), sqrt(z[3])};
        const oq_block scale = root * (re * re + im * im), c = (mu * mu - 0.25) / z;
        const complex_block next = {(mu + 0.5) / z * y[b].re + c * above[b].re + y[b].im,
                                    (mu + 0.5) / z * y[b].im + c * above[b].im - y[b].re};
        lower[b] = (complex_block){(y[b].re * re + y[b].im * im) / scale,
                                   (y[b].im * re - y[b].re * im) / scale};
        upper[b] = (complex_block){(next.re * re + next.im * im) / scale,
                                   (next.im * re - next.re * im) / scale};
    }
}

/* The low part of t enters by M' = (v / t - i) M_v - M_(v+1). */
OQ_WIDE static void scaled_hankel(const oq_bessel *self, int steps, const oq_bessel_arguments *t,
                                  double complex *out) {
    const size_t blocks = (t->count + OQ_BLOCK - 1) / OQ_BLOCK;
    const double mu = (double)self->mu;
    complex_block lower[MOST_BLOCKS], upper[MOST_BLOCKS];
    temme(mu, steps, t, lower, upper);
    for (size_t k = 1; k <= self->whole; k++) {
        for (size_t b = 0; b < blocks; b++) {
            const oq_block ratio = 2 * (mu + (double)k) / OQ_BLOCK_AT(t->high + OQ_BLOCK * b);
            const complex_block next = {ratio * upper[b].re - lower[b].re,
                                        ratio * upper[b].im - lower[b].im};
            lower[b] = upper[b];
            upper[b] = next;
        }
    }
    const double complex turn = (double complex)self->base_turn;
    for (size_t j = 0; j < t->count; j++) {
        const size_t b = j / OQ_BLOCK, lane = j % OQ_BLOCK;
        const double complex m = CMPLX(lower[b].re[lane], lower[b].im[lane]);
        const double complex slope = self->order / t->high[j] * m - oq_times_i(m) -
                                     CMPLX(upper[b].re[lane], upper[b].im[lane]);
        out[j] = oq_product(turn, m + t->low[j] * slope);
    }
}

/* Each step multiplies the terms by up to 2 (t + n), and their squares must not overflow. */
bool oq_scaled_hankel_blocks(const oq_bessel *self, const oq_bessel_arguments *t,
                             double complex *out) {
    const int steps = self->mu == 0.5L ? 1 : 8 + (int)(280 / t->least);
    if (steps * log2(2 * (t->most + steps)) > 650)
        return false;
    scaled_hankel(self, steps, t, out);
    return true;
}
