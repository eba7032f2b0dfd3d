#include "numerics/ein.h"

#include "numerics/scalar.h"

/* Ein(z) = -sum (-z)^k / (k k!), by Horner's rule in y^2. For |y| <= 2.5 the terms fall from
 * the first, and 14 of each part reach 1e-19. */
static double complex by_series(double y) {
    const double square = y * y;
    double si = 0, cin = 0;
    for (int k = 14; k > 0; k--) {
        si = 1.0 / (2 * k - 1) - si * square / ((2 * k) * (2 * k + 1));
        cin = 1.0 / (2 * k) - cin * square / ((2 * k + 1) * (2 * k + 2));
    }
    return CMPLX(cin * square / 2, si * y);
}

/* E1(z) = exp(-z) / (z + 1 - 1 / (z + 3 - 4 / (z + 5 - ...))), summed from the bottom. Cut at
 * depth d, its error is about exp(-sqrt(8 d y)). It is kept as a ratio, so that no step waits for a
 * division, and both parts are scaled against overflow. */
static double complex e1_by_fraction(double y) {
    double complex above = 0, below = 1;
    for (int k = 6 + (int)(230 / y); k > 0; k--) {
        const double scale = oq_power_of_2(-oq_octave_of(oq_min(k + y, 0x1p1000)));
        const double complex next =
            oq_product(CMPLX((2 * k + 1) * scale, y * scale), below) - above * scale;
        above = below * (k * k * scale);
        below = next;
    }
    return oq_cis(-y) / (CMPLX(1, y) - above / below);
}

double complex oq_ein_imaginary(double y) {
    if (!(fabs(y) > 2.5))
        return by_series(y);
    const double complex ein =
        CMPLX(OQ_EULER_GAMMA + log(fabs(y)), OQ_PI / 2) + e1_by_fraction(fabs(y));
    return y < 0 ? conj(ein) : ein;
}
