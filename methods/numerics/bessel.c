/* The orders mu and mu + 1 come from Temme's series for t <= 8, and from his backward recurrence
 * beyond (J. Comput. Phys. 19, 1975, and 21, 1976). Y and H are stable upward in the order, and so
 * is J up to the turning point. Below that, J comes from its series or from the Wronskian. */
#include "numerics/bessel.h"

typedef long double wide;
typedef long double complex wide_complex;

static const wide pi = 3.14159265358979323846264338327950288L;

/* The series cancel like I_0(t), which is 2^9 here: within the 11 extra bits. */
static const double series_up_to = 8;
static const wide series_tail = 0x1p-66L;

/* (log Gamma(1 - mu) - log Gamma(1 + mu)) / 2 mu, which is gamma + zeta(3) mu^2 / 3 + ... */
static wide odd_log_gamma(wide mu) {
    const wide square = mu * mu;
    if (fabsl(mu) > 0x1p-7L)
        return logl(tgammal(1 - mu) / tgammal(1 + mu)) / (2 * mu);
    return 0.577215664901532860607L +
           square * (1.202056903159594285400L / 3 +
                     square * (1.036927755143369926331L / 5 + square * (1.00834927738192L / 7)));
}

static wide sinh_over(wide x) {
    return x == 0 ? 1 : sinhl(x) / x;
}

static void init_second_kind(oq_bessel *self) {
    const wide mu = self->mu, odd = odd_log_gamma(mu);
    self->even_log_gamma = mu == 0 ? 0 : logl(pi * mu / sinl(pi * mu)) / 2;
    const wide even = mu == 0 ? 1 : expl(-self->even_log_gamma);
    self->gamma1 = -even * odd * sinh_over(odd * mu);
    self->gamma2 = mu == 0 ? 1 : even * coshl(odd * mu);
}

void oq_bessel_init(oq_bessel *self, double order, bool wants_y) {
    self->order = order;
    self->whole = (size_t)ceil(order - 0.5);
    const wide mu = self->mu = (wide)order - (wide)self->whole, angle = pi * (mu / 2 + 0.25L);
    self->even_log_gamma = self->gamma1 = self->gamma2 = NAN;
    if (wants_y)
        init_second_kind(self);
    self->base_turn = mu == 0      ? (1 - I) / sqrtl(pi)
                      : mu == 0.5L ? -I * sqrtl(2 / pi)
                                   : sqrtl(2 / pi) * (cosl(angle) - I * sinl(angle));
    self->reciprocal_gamma = mu == 0 ? 1 : mu == 0.5L ? 2 / sqrtl(pi) : 1 / tgammal(1 + mu);
    for (size_t k = 1; k <= self->whole; k++)
        self->reciprocal_gamma /= mu + (wide)k;

    self->turn = (double complex)self->base_turn;
    for (size_t k = 0; k < self->whole % 4; k++)
        self->turn = -oq_times_i(self->turn);

    /* From here on the terms fall from the first, and the last is below 1e-17. At a half-odd
     * order the series ends, and the function is a sine and a cosine over powers of t. */
    self->last_term = mu == 0.5L && self->whole < OQ_HANKEL_TERMS ? self->whole : OQ_HANKEL_TERMS;
    self->asymptotic_from = oq_max(self->last_term < OQ_HANKEL_TERMS ? 2 : 24, order * order / 2);
    double term = 1;
    for (int k = 0; k < OQ_HANKEL_TERMS; k++) {
        self->hankel[k] = k % 4 < 2 ? term : -term;
        term *= (2 * order - (2 * k + 1)) * (2 * order + (2 * k + 1)) / (8 * (k + 1));
    }
}

/* Hankel's expansion, DLMF 10.17.5, for a block of t >= least_t. */
OQ_INLINE void hankel_block(const oq_bessel *self, double least_t, const double *t,
                            double complex *out) {
    const size_t count = self->last_term < OQ_HANKEL_TERMS       ? self->last_term / 2 * 2 + 2
                         : least_t < 4 * self->asymptotic_from   ? OQ_HANKEL_TERMS
                         : least_t < 256 * self->asymptotic_from ? 14
                                                                 : 6;
    const oq_block inverse = 1 / OQ_BLOCK_AT(t), square = inverse * inverse;
    oq_block even = {0}, odd = {0}, root;
    for (size_t k = count; k > 0; k -= 2) {
        even = even * square + self->hankel[k - 2];
        odd = odd * square + self->hankel[k - 1];
    }
    for (size_t j = 0; j < OQ_BLOCK; j++)
        root[j] = sqrt(t[j]);
    odd *= inverse;
    const oq_block re = (creal(self->turn) * even - cimag(self->turn) * odd) / root;
    const oq_block im = (creal(self->turn) * odd + cimag(self->turn) * even) / root;
    for (size_t j = 0; j < OQ_BLOCK; j++)
        out[j] = CMPLX(re[j], im[j]);
}

OQ_WIDE static void hankel_blocks(const oq_bessel *self, size_t count, const double *t,
                                  double complex *out) {
    for (size_t j = 0; j < count; j += OQ_BLOCK)
        hankel_block(self, oq_min(oq_min(t[j], t[j + 1]), oq_min(t[j + 2], t[j + 3])), t + j,
                     out + j);
}

void oq_hankel_series(const oq_bessel *self, size_t count, const double *t, double complex *out) {
    hankel_blocks(self, count, t, out);
}

/* From the orders mu and mu + 1 to `order` and the next: C_(v+1) = (2 v / t) C_v - C_(v-1). */
static void raise_order(const oq_bessel *self, wide t, wide pair[2]) {
    wide lower = pair[0], upper = pair[1];
    for (size_t k = 1; k <= self->whole; k++) {
        const wide next = 2 * (self->mu + (wide)k) / t * upper - lower;
        lower = upper;
        upper = next;
    }
    pair[0] = lower;
    pair[1] = upper;
}

/* The scaled Hankel functions of the order and the next. With z = -i t and c_n = (n + 1/2)^2 -
 * mu^2, y_n = U(mu + 1/2 + n, 2 mu + 1, 2 z) is the minimal solution of y_(n-1) = 2 (n + z) y_n -
 * c_n y_(n+1), and the sum of y_n c_0 ... c_(n-1) / n! is (2 z)^-(mu + 1/2). Its terms fall like
 * exp(-2 sqrt(n t)). */
static void temme_recurrence(const oq_bessel *self, wide t, wide_complex pair[2]) {
    const wide square = self->mu * self->mu;
    wide re = 1, im = 0, above_re = 0, above_im = 0, sum_re = 1, sum_im = 0;
    for (int n = 10 + (int)(400 / t); n > 0; n--) {
        const wide c = (n + 0.5L) * (n + 0.5L) - square, share = (c - 2 * n) / n;
        const wide below_re = 2 * (n * re + t * im) - c * above_re;
        const wide below_im = 2 * (n * im - t * re) - c * above_im;
        above_re = re;
        above_im = im;
        sum_re = (re = below_re) + share * sum_re;
        sum_im = (im = below_im) + share * sum_im;
    }
    const wide_complex y = re + I * im, above = above_re + I * above_im;
    const wide_complex scale =
        self->base_turn * (sum_re - I * sum_im) / (sqrtl(t) * (sum_re * sum_re + sum_im * sum_im));
    pair[0] = scale * y;
    pair[1] = scale * ((self->mu + 0.5L - I * t) * y + (square - 0.25L) * above) / t;
}

static void scaled_pair(const oq_bessel *self, wide t, wide_complex pair[2]) {
    temme_recurrence(self, t, pair);
    wide re[2] = {creall(pair[0]), creall(pair[1])}, im[2] = {cimagl(pair[0]), cimagl(pair[1])};
    raise_order(self, t, re);
    raise_order(self, t, im);
    for (size_t k = 0; k < 2; k++)
        pair[k] = re[k] + I * im[k];
}

double complex oq_scaled_hankel(const oq_bessel *self, long double t) {
    if (t >= self->asymptotic_from) {
        const double same[OQ_BLOCK] = {(double)t, (double)t, (double)t, (double)t};
        double complex values[OQ_BLOCK];
        hankel_blocks(self, OQ_BLOCK, same, values);
        return values[0];
    }
    wide_complex pair[2];
    scaled_pair(self, t, pair);
    return (double complex)pair[0];
}

/* J + i Y, for t > 8. */
static wide_complex hankel(const oq_bessel *self, wide t) {
    const double high = (double)t;
    return (wide_complex)oq_scaled_hankel(self, t) * oq_cis(high) * oq_cis((double)(t - high));
}

/* Y of the orders mu and mu + 1, in Temme's notation. */
static void temme_series(const oq_bessel *self, wide t, wide pair[2]) {
    const wide mu = self->mu, log_ratio = logl(2 / t), sigma = mu * log_ratio;
    wide f = 2 / pi * (self->gamma1 + log_ratio), p = 1 / pi, q = p, r = 0;
    if (mu != 0) {
        const wide grown = expl(sigma), sine = sinl(pi * mu / 2);
        f = 2 / pi * expl(2 * self->even_log_gamma) *
            ((grown + 1 / grown) / 2 * self->gamma1 + sinh_over(sigma) * log_ratio * self->gamma2);
        p = grown / (pi * (self->gamma2 - mu * self->gamma1));
        q = 1 / (grown * pi * (self->gamma2 + mu * self->gamma1));
        r = 2 * sine * sine / mu;
    }
    /* f, p and q carry the factor (-t^2 / 4)^k / k! with them. */
    wide sum = f + r * q, next_sum = p;
    const wide negligible = series_tail * (fabsl(sum) + fabsl(p));
    for (int k = 1; fabsl(f) + fabsl(p) + fabsl(q) > negligible; k++) {
        const wide step = -t * t / (4 * k * (k - mu) * (k + mu));
        f = (k * f + p + q) * step;
        p *= (k + mu) * step;
        q *= (k - mu) * step;
        sum += f + r * q;
        next_sum += p - k * (f + r * q);
    }
    pair[0] = -sum;
    pair[1] = -2 / t * next_sum;
}

static void y_pair(const oq_bessel *self, wide t, wide pair[2]) {
    if (t <= series_up_to) {
        temme_series(self, t, pair);
    } else {
        wide_complex scaled[2];
        temme_recurrence(self, t, scaled);
        const wide_complex turn = cosl(t) + I * sinl(t);
        pair[0] = cimagl(scaled[0] * turn);
        pair[1] = cimagl(scaled[1] * turn);
    }
    raise_order(self, t, pair);
}

static bool oscillates(const oq_bessel *self, wide t) {
    return t > series_up_to && t >= self->order;
}

double oq_bessel_y(const oq_bessel *self, long double t) {
    if (oscillates(self, t))
        return (double)cimagl(hankel(self, t));
    wide pair[2] = {NAN, NAN};
    if (t > 0)
        y_pair(self, t, pair);
    return fabsl(pair[0]) <= DBL_MAX ? (double)pair[0] : -INFINITY;
}

/* powl takes longer than the whole series. */
static wide to_the_order(const oq_bessel *self, wide x) {
    if (self->mu != 0 && self->mu != 0.5L)
        return powl(x, self->order);
    return oq_whole_power(x, self->whole) * (self->mu == 0 ? 1 : sqrtl(x));
}

static wide j_series(const oq_bessel *self, wide t) {
    wide term = 1, sum = 1;
    for (int k = 1; fabsl(term) > series_tail; k++) {
        term *= -t * t / (4 * k * (k + (wide)self->order));
        sum += term;
    }
    return to_the_order(self, t / 2) * self->reciprocal_gamma * sum;
}

/* J_(v+1) Y_v - J_v Y_(v+1) = 2 / (pi t). The ratio of the J is a continued fraction, whose error
 * falls like Ai / Bi across the turning point, on the scale v^(1/3). */
static wide j_by_wronskian(const oq_bessel *self, wide t) {
    wide pair[2], ratio = 0;
    for (int k = 16 + (int)(10 * cbrt(self->order)); k > 0; k--)
        ratio = t / (2 * ((wide)self->order + k) - t * ratio);
    y_pair(self, t, pair);
    return isfinite(pair[1]) ? 2 / (pi * t * (ratio * pair[0] - pair[1])) : 0;
}

double oq_bessel_j(const oq_bessel *self, long double t) {
    if (oscillates(self, t))
        return (double)creall(hankel(self, t));
    return (double)(t <= series_up_to ? j_series(self, t) : j_by_wronskian(self, t));
}
