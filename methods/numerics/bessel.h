/* Bessel functions of one real order v >= 0, for t >= 0. Series and recurrences run in long double,
 * which leaves the results within about two ulps of the modulus |H_v(t)|; below the turning point
 * t = v, within two ulps of themselves. */
#ifndef OQ_BESSEL_H
#define OQ_BESSEL_H

#include <stdbool.h>
#include <stddef.h>

#include "numerics/block.h"

enum { OQ_MOST_BESSEL_ORDER = 1000, OQ_HANKEL_TERMS = 22 };

/* Their error. Where long double is no wider than double, the series lose 9 bits at t = 8. */
enum { OQ_BESSEL_ULPS = LDBL_MANT_DIG > DBL_MANT_DIG ? 2 : 512 };

/* What depends on the order alone. */
typedef struct {
    double order;
    size_t whole;   /* order = whole + mu, */
    long double mu; /* with -1/2 < mu <= 1/2 */
    long double gamma1,
        gamma2; /* Temme's (1 / Gamma(1 - mu) -+ 1 / Gamma(1 + mu)) / 2, the first */
    long double even_log_gamma;    /*   over mu; and log(Gamma(1 + mu) Gamma(1 - mu)) / 2 */
    long double reciprocal_gamma;  /* 1 / Gamma(order + 1) */
    long double complex base_turn; /* sqrt(2 / pi) exp(-i pi (mu / 2 + 1 / 4)) */
    double complex turn;           /* the same for the order itself */
    double asymptotic_from;
    size_t last_term; /* of Hankel's series, if it ends before OQ_HANKEL_TERMS; else that */
    double hankel[OQ_HANKEL_TERMS]; /* a_k of DLMF 10.17.1, times the sign of i^k */
} oq_bessel;

static inline long double oq_whole_power(long double x, size_t exponent) {
    long double power = 1;
    for (; exponent > 0; exponent /= 2) {
        power *= exponent % 2 ? x : 1;
        x *= x;
    }
    return power;
}

/* Y's constants take some microseconds, so oq_bessel_y is only for those who want it. */
void oq_bessel_init(oq_bessel *self, double order, bool wants_y);

double oq_bessel_j(const oq_bessel *self, long double t);
double oq_bessel_y(const oq_bessel *self, long double t);

/* H1_v(t) exp(-i t), for t >= 2. Beyond the turning point it varies slowly. */
double complex oq_scaled_hankel(const oq_bessel *self, long double t);

/* The same for t >= asymptotic_from, in whole blocks: both arrays must have room for the last. */
void oq_hankel_series(const oq_bessel *self, size_t count, const double *t, double complex *out);

#endif
