#include "numerics/cylinder.h"

#include "numerics/bessel_tables.h"

double complex oq_half_turns(double x) {
    const double quarters = round(2 * x);
    double complex turn = oq_cis(OQ_PI * (x - quarters / 2));
    for (long k = lround(quarters) % 4; k > 0; k--)
        turn = oq_times_i(turn);
    return turn;
}

void oq_cylinder_weights_of(oq_kernel kernel, double order, oq_cylinder_weights weights[2]) {
    const double complex of_j = kernel != OQ_BESSEL_Y;
    const double complex of_y = kernel == OQ_BESSEL_Y   ? 1
                                : kernel == OQ_HANKEL_1 ? I
                                : kernel == OQ_HANKEL_2 ? -I
                                                        : 0;
    /* DLMF 10.4.6: J + i Y of order -v is e^(i pi v) times that of order v. */
    const double complex turn = oq_half_turns(fabs(order)), flip = order < 0 ? turn : 1;
    const double complex a = of_j * creal(flip) + of_y * cimag(flip);
    const double complex b = of_y * creal(flip) - of_j * cimag(flip);
    /* DLMF 10.11.1 and 10.11.2: J(-t) = e^(i pi v) J(t), and
     * Y(-t) = e^(-i pi v) Y(t) + 2 i cos(pi v) J(t). */
    weights[0] = (oq_cylinder_weights){a, b};
    weights[1] = (oq_cylinder_weights){a * turn + 2 * creal(turn) * oq_times_i(b), b * conj(turn)};
}

void oq_cylinder_init(oq_cylinder *self, oq_kernel kernel, double order) {
    self->is_spherical = kernel == OQ_SPHERICAL_J;
    self->order = fabs(order);
    self->has_tables = !self->is_spherical && (order == 0 || self->order == 1);
    oq_cylinder_weights_of(kernel, order, self->weights);
    oq_bessel_init(&self->functions, self->is_spherical ? order + 0.5 : self->order,
                   self->weights[0].b != 0);
    self->has_blocks = !self->has_tables && self->functions.order <= OQ_MOST_BLOCK_ORDER;
}

double complex oq_cylinder_waves(const oq_cylinder *self, long double t) {
    const int octave = oq_octave_of((double)t);
    if (self->has_tables && octave >= OQ_SCALED_FROM && octave < OQ_SCALED_TO)
        return oq_read_cell(oq_scaled_cells + (self->order == 0 ? 0 : OQ_SCALED_CELLS),
                            OQ_SCALED_FROM, t);
    return oq_scaled_hankel(&self->functions, t) * oq_cylinder_scale(self, (double)t);
}

/* J + i Y of order 0 or 1. Y is left out unless it is wanted. */
static double complex small_pair(bool is_first_order, bool wants_y, double t) {
    const double complex sums =
        oq_paired_series(oq_small_series[is_first_order], OQ_SMALL_TERMS, t * t) *
        (is_first_order ? t / 2 : 1);
    if (!wants_y)
        return creal(sums);
    const double logarithm = log(t) + (OQ_EULER_GAMMA - log(2));
    return CMPLX(creal(sums),
                 (creal(sums) * logarithm + cimag(sums) - (is_first_order ? 1 / t : 0)) *
                     (2 / OQ_PI));
}

static double complex pair_at(const oq_cylinder *self, oq_cylinder_weights weights, long double t) {
    const int octave = oq_octave_of((double)t);
    if (!self->has_tables || octave >= OQ_PLAIN_TO || octave < DBL_MIN_EXP)
        return CMPLX(weights.a == 0 ? 0 : oq_bessel_j(&self->functions, t),
                     weights.b == 0 ? 0 : oq_bessel_y(&self->functions, t));
    if (octave < OQ_PLAIN_FROM)
        return small_pair(self->order != 0, weights.b != 0, (double)t);
    return oq_read_cell(oq_plain_cells + (self->order == 0 ? 0 : OQ_PLAIN_CELLS), OQ_PLAIN_FROM, t);
}

double complex oq_cylinder_combination(const oq_cylinder *self, oq_cylinder_weights weights,
                                       long double t) {
    if (t == 0 && self->is_spherical)
        return self->order == 0 ? weights.a : 0;
    const double complex pair = pair_at(self, weights, fabsl(t));
    return (weights.a * creal(pair) + weights.b * cimag(pair)) * oq_cylinder_scale(self, (double)t);
}
