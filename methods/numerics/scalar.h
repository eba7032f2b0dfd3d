/* Constants and one-line arithmetic that the whole library uses. */
#ifndef OQ_SCALAR_H
#define OQ_SCALAR_H

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdint.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error                                                                                             \
    "oscquad needs NaN, infinity, and each operation rounded as written: compile it without -ffast-math"
#endif

#ifndef CMPLX /* glibc hides it from Clang */
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

/* Also compiles a function for wider vectors, chosen when the library loads. Nothing is fused or
 * reordered, so every version gives the same bits. Only for static functions: GCC exports any
 * other. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define OQ_WIDE __attribute__((target_clones("default", "avx2")))
#else
#define OQ_WIDE
#endif

#define OQ_PI 3.14159265358979323846
#define OQ_EULER_GAMMA 0.57721566490153286061

/* One instruction each, unlike fmax and fmin. */
static inline double oq_max(double a, double b) {
    return a > b ? a : b;
}
static inline double oq_min(double a, double b) {
    return a < b ? a : b;
}

/* pow, but several times as quick for the usual exponents. */
static inline double oq_power(double x, double alpha) {
    return alpha == 0 ? 1 : alpha == 0.5 ? sqrt(x) : alpha == -0.5 ? 1 / sqrt(x) : pow(x, alpha);
}

/* 2^k, for -1022 <= k <= 1023, without the call of ldexp. */
static inline double oq_power_of_2(int k) {
    const union {
        uint64_t bits;
        double value;
    } number = {(uint64_t)(k + 1023) << 52U};
    return number.value;
}

/* The other way: floor(log2 |x|), for a normal x. */
static inline int oq_octave_of(double x) {
    const union {
        double value;
        uint64_t bits;
    } number = {fabs(x)};
    return (int)(number.bits >> 52U) - 1023;
}

/* Between |z| and sqrt(2) |z|, and free of overflow in squares. */
static inline double oq_norm1(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* cabs, without the call where z is real or imaginary. */
static inline double oq_modulus(double complex z) {
    return creal(z) == 0 || cimag(z) == 0 ? oq_norm1(z) : cabs(z);
}

static inline double complex oq_times_i(double complex z) {
    return CMPLX(-cimag(z), creal(z));
}

/* Without C's rescue of infinities, which costs a test and a call. */
static inline double complex oq_product(double complex a, double complex b) {
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b),
                 creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* A guess of how far x lies from the number that was meant: one with a long mantissa, such as 0.1
 * or pi, is taken to be rounded, and 1e12 is not. */
static inline double oq_likely_rounding(double x) {
    const double scaled = x * (0x1p21 + 1); /* Veltkamp's splitting, to 32 bits */
    return scaled - (scaled - x) == x ? 0 : DBL_EPSILON / 2 * fabs(x);
}

static inline double complex oq_cis(double angle) {
    return CMPLX(cos(angle), sin(angle));
}

/* exp(i w g), with the product w g taken exactly. Below 2^26 its remainder is under 1e-8, and
 * first order in it is enough. */
static inline double complex oq_rotation(double w, double g) {
    const double angle = w * g;
    const double remainder = fma(w, g, -angle);
    return oq_cis(angle) * (fabs(angle) < 0x1p26 ? CMPLX(1, remainder) : oq_cis(remainder));
}

/* Knuth's two-sum: a + b - sum exactly, where `sum` is a + b as rounded. A macro, so that it serves
 * doubles, complex numbers and vectors. */
#define OQ_SUM_ERROR(a, b, sum) (((a) - ((sum) - ((sum) - (a)))) + ((b) - ((sum) - (a))))

/* Neumaier's compensated sum: the error does not grow with the number of terms. */
typedef struct {
    double complex sum, lost;
} oq_sum;

static inline void oq_sum_add(oq_sum *total, double complex addend) {
    const double complex sum = total->sum + addend;
    total->lost += OQ_SUM_ERROR(total->sum, addend, sum);
    total->sum = sum;
}

static inline double complex oq_sum_value(const oq_sum *total) {
    return total->sum + total->lost;
}

#endif
