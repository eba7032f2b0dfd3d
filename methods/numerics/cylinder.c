#include "numerics/cylinder.h"

double complex oq_half_turns(double x) {
    const double quarters = round(2 * x);
    double complex turn = oq_cis(OQ_PI * (x - quarters / 2));
    for (long k = lround(quarters) % 4; k > 0; k--)
        turn = oq_times_i(turn);
    return turn;
}

void oq_cylinder_weights_of(oq_kernel kernel, double order, oq_cylinder_weights weights[2]) {
    const double complex a = kernel != OQ_BESSEL_Y;
    const double complex b = kernel == OQ_BESSEL_Y   ? 1
                             : kernel == OQ_HANKEL_1 ? I
                             : kernel == OQ_HANKEL_2 ? -I
                                                     : 0;
    /* DLMF 10.11.1 and 10.11.2: J(-t) = e^(i pi v) J(t), and
     * Y(-t) = e^(-i pi v) Y(t) + 2 i cos(pi v) J(t). */
    const double complex turn = oq_half_turns(order);
    weights[0] = (oq_cylinder_weights){a, b};
    weights[1] = (oq_cylinder_weights){a * turn + 2 * creal(turn) * oq_times_i(b), b * conj(turn)};
}

void oq_cylinder_init(oq_cylinder *self, oq_kernel kernel, double order) {
    self->is_spherical = kernel == OQ_SPHERICAL_J;
    self->order = order;
    oq_bessel_init(&self->functions, self->is_spherical ? order + 0.5 : order);
    oq_cylinder_weights_of(kernel, order, self->weights);
}

double oq_cylinder_scale(const oq_cylinder *self, long double t) {
    return self->is_spherical ? sqrt(OQ_PI / 2 / fabs((double)t)) : 1;
}

double complex oq_cylinder_combination(const oq_cylinder *self, oq_cylinder_weights weights,
                                       long double t) {
    if (t == 0 && self->is_spherical)
        return self->order == 0 ? weights.a : 0;
    const long double size = fabsl(t);
    double complex sum = weights.a == 0 ? 0 : weights.a * oq_bessel_j(&self->functions, size);
    if (weights.b != 0)
        sum += weights.b * oq_bessel_y(&self->functions, size);
    return sum * oq_cylinder_scale(self, t);
}
