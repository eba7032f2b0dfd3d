#include "auto/transform/mellin.h"

oq_mellin_kernel oq_mellin_kernel_of(oq_kernel kernel, double order) {
    oq_mellin_kernel self = {sqrt(OQ_PI / 2), 0.5, -0.5, {{1}, {1}}};
    if (kernel == OQ_EXP) {
        self.weights[0].b = I;
        self.weights[1].b = -I;
    } else if (kernel == OQ_SIN) {
        self.order = 0.5;
        self.weights[1].a = -1;
    } else if (kernel != OQ_COS) {
        self = kernel == OQ_SPHERICAL_J ? (oq_mellin_kernel){self.scale, -0.5, order + 0.5}
                                        : (oq_mellin_kernel){1, 0, fabs(order)};
        oq_cylinder_weights_of(kernel, order, self.weights);
    }
    self.least_bias = (oq_has_second_kind(&self) ? fabs(self.order) : -self.order) - self.power;
    self.most_bias = 1.5 - self.power;
    return self;
}

/* From this modulus on, the terms that Stirling's series leaves out are below 1e-16. */
static const double stirling_from = 10;

static double complex reciprocal(double complex z) {
    return conj(z) * (1 / (creal(z) * creal(z) + cimag(z) * cimag(z)));
}

/* z times the polynomial in z^2 with these coefficients, the highest first. */
static double complex odd_series(size_t count, const double *c, double complex z) {
    const double complex square = oq_product(z, z);
    double complex sum = c[0];
    for (size_t k = 1; k < count; k++)
        sum = oq_product(sum, square) + c[k];
    return oq_product(sum, z);
}

/* log Gamma(z) - (z - 1/2) log z + z - log sqrt(2 pi), by DLMF 5.11.1. */
static double complex stirling_rest(double complex z) {
    static const double c[] = {1.0 / 156,  -691.0 / 360360, 1.0 / 1188, -1.0 / 1680,
                               1.0 / 1260, -1.0 / 360,      1.0 / 12};
    return odd_series(sizeof c / sizeof *c, c, reciprocal(z));
}

/* log(1 + gap / z) = 2 atanh(gap / (2 z + gap)), for |gap| <= 2 and |z|, |z + gap| >= 10. */
static double complex log_of_ratio(double complex z, double gap) {
    static const double c[] = {2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2};
    return odd_series(sizeof c / sizeof *c, c, gap * reciprocal(2 * z + gap));
}

/* With z = s + power, it is 2^(z - 1) Gamma((order + z) / 2) / Gamma((order - z) / 2 + 1), by
 * DLMF 10.22.43.
 *
 * Write the quotient as Gamma(a) / conj(Gamma(b)), where a = b + gap. Its modulus is near |b|^gap,
 * so it is taken from log(a / b), and nothing large cancels. */
double complex oq_mellin_of_j(const oq_mellin_kernel *self, double bias, double omega) {
    const double z = bias + self->power, gap = z - 1, height = omega / 2;
    double complex a = CMPLX((self->order + z) / 2, height), b = a - gap, above = 1, below = 1;
    const double least_real = sqrt(oq_max(0, stirling_from * stirling_from - height * height));
    while (oq_min(creal(a), creal(b)) < least_real) {
        above = oq_product(above, conj(b));
        below = oq_product(below, a);
        a += 1;
        b += 1;
    }
    const double complex log_ratio = log_of_ratio(b, gap);
    const double complex rest = oq_product(a - 0.5, log_ratio) - gap + stirling_rest(a);
    const double log_modulus = log(4 * (creal(b) * creal(b) + height * height)) / 2; /* of 2 b */
    const double complex b_rest = stirling_rest(b);
    const double phase = omega * (log_modulus - 1) + cimag(rest + b_rest) +
                         (creal(a + b) - 1) * atan2(height, creal(b));
    const double modulus = self->scale * exp(gap * log_modulus + creal(rest - b_rest));
    return oq_product(modulus * oq_cis(phase), oq_product(above, reciprocal(below)));
}

/* -cot(pi (z - order) / 2), since Y_v = (J_v cos(pi v) - J_-v) / sin(pi v). */
double complex oq_mellin_y_over_j(const oq_mellin_kernel *self, double bias, double omega) {
    if (OQ_PI * omega > DBL_MANT_DIG)
        return I;
    const double complex turn =
        exp(-OQ_PI * omega) * oq_cis(OQ_PI * (bias + self->power - self->order));
    return oq_times_i(oq_product(1 + turn, reciprocal(1 - turn)));
}

/* J_v(t) is below (e t / 2 v)^v (DLMF 10.14.4, with Stirling's formula) and Landau's 0.79 t^(-1/3).
 * From t = 2 v on, Hankel's modulus is below 0.86 / sqrt t. Towards 0 it grows no faster than
 * t^-v log t; the factor 1.2 covers the orders up to 3/2, beyond which Y has no transform. */
double oq_kernel_bound(const oq_mellin_kernel *self, int octave) {
    const double order = self->order, low = octave, high = octave + 2;
    if (order < 0)
        return 1;
    if (oq_has_second_kind(self)) {
        const double weight = oq_norm1(self->weights[1].a) + oq_norm1(self->weights[1].b);
        return weight * 1.2 * (low < 0 ? (1 - low * log(2)) * exp2(-order * low) : exp2(-low / 2));
    }
    const double rising = order > 0 ? order * (high + log2(exp(1) / (2 * order))) : 0;
    const double falling =
        order <= 0.5 || exp2(low) > 2 * order ? log2(0.86) - low / 2 : log2(0.79) - low / 3;
    return self->scale * exp2(oq_min(rising + self->power * high, falling + self->power * low));
}
