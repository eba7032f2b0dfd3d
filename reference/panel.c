#include "reference/panel.h"

#include <math.h>

#include "reference/antiderivative.h"

void panel_init(panel *self, integrand *function, size_t degree) {
    const mpfr_prec_t precision = function->precision;
    self->function = function;
    rules_init(&self->grid, degree, precision);
    mpfr_inits2(precision, self->anchor, self->end, self->width, self->x, (mpfr_ptr)NULL);
    self->amplitude = complexes_create(4 * (degree + 1), precision);
    self->phase = self->amplitude + degree + 1;
    self->frequency = self->phase + degree + 1;
    self->scratch = self->frequency + degree + 1;
}

void panel_clear(panel *self) {
    complexes_free(self->amplitude, 4 * (self->grid.degree + 1));
    mpfr_clears(self->anchor, self->end, self->width, self->x, (mpfr_ptr)NULL);
    rules_clear(&self->grid);
}

void panel_place(panel *self, mpfr_srcptr anchor, mpfr_srcptr end) {
    size_t logs;
    mpfr_set(self->anchor, anchor, MPFR_RNDN);
    mpfr_set(self->end, end, MPFR_RNDN);
    mpfr_sub(self->width, end, anchor, MPFR_RNDN);
    self->singular = integrand_singularity(self->function, anchor, NULL, &logs);
}

/* Leaves the point in self->x. */
static void part_at(panel *self, integrand_part part, mpfr_srcptr tau, mpc_ptr out) {
    if (mpfr_cmp_ui(tau, 1) == 0)
        mpfr_set(self->x, self->end, MPFR_RNDN);
    else
        mpfr_fma(self->x, self->width, tau, self->anchor, MPFR_RNDN);
    mpfr_srcptr inward = mpfr_cmp_d(tau, 0.5) < 0 ? self->end : self->anchor;
    integrand_part_at(self->function, part, self->x, inward, out);
}

/* At the point of the last part_at. */
static void apply_factors(panel *self, mpc_ptr out) {
    integrand_apply_factors(self->function, self->x, self->singular ? self->anchor : NULL, out);
}

frequency_range panel_sample_frequency(panel *self, size_t stride) {
    frequency_range range = {INFINITY, 0};
    for (size_t j = 0; j <= self->grid.degree; j += stride) {
        mpc_ptr frequency = self->frequency[j];
        part_at(self, PART_SLOPE, self->grid.tau[j], frequency);
        mpc_mul_fr(frequency, frequency, self->function->w, MPC_RNDNN);
        mpc_mul_fr(frequency, frequency, self->width, MPC_RNDNN);
        const long double size = real_size(mpc_realref(frequency));
        const bool turned =
            mpfr_sgn(mpc_realref(frequency)) != mpfr_sgn(mpc_realref(self->frequency[0]));
        range.least = turned ? 0 : fminl(range.least, size);
        range.most = fmaxl(range.most, size);
    }
    return range;
}

static long double largest(const panel *self, mpc_t *values) {
    long double size = 0;
    for (size_t j = 0; j <= self->grid.degree; j++)
        size = fmaxl(size, complex_size(values[j]));
    return size;
}

static long double relative_tail(const panel *self, mpc_t *values) {
    const long double size = largest(self, values);
    return size > 0 ? rules_tail(&self->grid, values) / size : 0;
}

/* About the integral over the panel of |the factors on its anchor|. */
static long double weight_mass(panel *self) {
    const long double width = real_size(self->width);
    size_t logs;
    integrand_singularity(self->function, self->anchor, self->x, &logs);
    const long double power = mpfr_get_ld(self->x, MPFR_RNDN) + 1;
    return powl(width, power) / power * powl(fabsl(logl(width)) + 1 / power, (long double)logs);
}

panel_fit panel_sample(panel *self) {
    for (size_t j = 0; j <= self->grid.degree; j++) {
        part_at(self, PART_F, self->grid.tau[j], self->amplitude[j]);
        mpc_set(self->scratch[j], self->amplitude[j], MPC_RNDNN);
        apply_factors(self, self->amplitude[j]);
    }
    /* A factor can vanish at the one point where f shows a peak, so f is also judged alone. */
    const long double f_alone = relative_tail(self, self->scratch);
    for (size_t j = 0; j <= self->grid.degree; j++) {
        part_at(self, PART_G, self->grid.tau[j], self->phase[j]);
        mpc_sub(self->scratch[j], self->phase[j], self->phase[0], MPC_RNDNN);
    }
    /* The phase is measured against its range, or against a radian if that is more. */
    const long double w = real_size(self->function->w);
    return (panel_fit){
        .mass = largest(self, self->amplitude) * weight_mass(self),
        .amplitude = fmaxl(relative_tail(self, self->amplitude), f_alone),
        .phase =
            w * rules_tail(&self->grid, self->scratch) / (1 + w * largest(self, self->scratch)),
    };
}

long double panel_slowness_tail(panel *self) {
    for (size_t j = 0; j <= self->grid.degree; j++)
        mpc_ui_div(self->scratch[j], 1, self->frequency[j], MPC_RNDNN);
    return relative_tail(self, self->scratch);
}

long double panel_integrate_singular(panel *self, mpc_ptr out) {
    for (size_t j = 0; j <= self->grid.degree; j++)
        integrand_rotate(self->function, mpc_realref(self->phase[j]), self->amplitude[j]);
    mpfr_t length;
    size_t logs;
    mpfr_init2(length, self->grid.precision);
    mpfr_abs(length, self->width, MPFR_RNDN);
    integrand_singularity(self->function, self->anchor, self->x, &logs);
    rules_singular_integral(&self->grid, self->amplitude, length, self->x, logs, out);
    mpfr_clear(length);
    return relative_tail(self, self->amplitude);
}

void panel_integrate_regular(panel *self, size_t pieces, mpc_ptr out) {
    mpc_ptr value = self->scratch[0], g = self->scratch[1];
    mpfr_ptr tau = mpc_realref(self->scratch[2]);
    mpc_set_ui(out, 0, MPC_RNDNN);
    for (size_t piece = 0; piece < pieces; piece++) {
        for (size_t j = 0; j < self->grid.gauss_count; j++) {
            mpfr_add_ui(tau, self->grid.gauss_node[j], piece, MPFR_RNDN);
            mpfr_div_ui(tau, tau, pieces, MPFR_RNDN);
            part_at(self, PART_F, tau, value);
            apply_factors(self, value);
            part_at(self, PART_G, tau, g);
            integrand_rotate(self->function, mpc_realref(g), value);
            add_scaled(out, value, self->grid.gauss_weight[j]);
        }
    }
    mpfr_abs(tau, self->width, MPFR_RNDN);
    mpc_mul_fr(out, out, tau, MPC_RNDNN);
    mpc_div_ui(out, out, pieces, MPC_RNDNN);
}

long double panel_antiderivative(panel *self, mpc_ptr out) {
    panel_sample_frequency(self, 1);
    panel_sample(self);
    const long double error =
        slow_solution_at_zero(&self->grid, self->amplitude, self->frequency, out);
    mpc_mul_fr(out, out, self->width, MPC_RNDNN);
    integrand_rotate(self->function, mpc_realref(self->phase[0]), out);
    return error * real_size(self->width);
}
