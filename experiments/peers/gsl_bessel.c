#include "experiments/peers/gsl_bessel.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_sf_bessel.h>

static double of_any_order(bool second_kind, double order, double t) {
    return second_kind ? gsl_sf_bessel_Ynu(order, t) : gsl_sf_bessel_Jnu(order, t);
}
#else
static double of_any_order(bool second_kind, double order, double t) {
    (void)second_kind, (void)order, (void)t;
    return NAN;
}
#endif

static double cylinder(bool second_kind, double order, double t) {
    if (order != floor(order))
        return of_any_order(second_kind, order, t);
    return second_kind ? yn((int)order, t) : jn((int)order, t);
}

/* exp(i pi v), exactly for a whole v. */
static double complex half_turns(double v) {
    return v == floor(v) ? 1 - 2 * fmod(v, 2) : cexp(I * M_PI * v);
}

/* For t < 0, by DLMF 10.11: J(t) = e^(i pi v) J(-t), Y(t) = e^(-i pi v) Y(-t) + 2 i cos(pi v)
 * J(-t). */
oq_complex gsl_bessel_kernel(oq_kernel kernel, double order, double t) {
    const double size = fabs(t);
    double complex j = 0, y = 0;
    if (kernel == OQ_SPHERICAL_J)
        j = size == 0 ? order == 0 : sqrt(M_PI_2 / size) * cylinder(false, order + 0.5, size);
    else if (kernel != OQ_BESSEL_Y || t < 0)
        j = cylinder(false, order, size);
    if (kernel != OQ_BESSEL_J && kernel != OQ_SPHERICAL_J)
        y = cylinder(true, order, size);
    if (t < 0) {
        const double complex turn = half_turns(order);
        y = conj(turn) * y + 2 * I * creal(turn) * j;
        j *= turn;
    }
    if (kernel == OQ_BESSEL_Y)
        return (oq_complex){creal(y), cimag(y)};
    const double sign = kernel == OQ_HANKEL_2 ? -1 : 1;
    return (oq_complex){creal(j) - sign * cimag(y), cimag(j) + sign * creal(y)};
}
