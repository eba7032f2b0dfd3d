#include "reference/panel.h"

#include <math.h>

#include "reference/antiderivative.h"

void panel_init(panel *self, integrand *function, size_t degree) {
    const mpfr_prec_t precision = function->precision;
    self->function = function;
    rules_init(&self->grid, degree, precision);
    mpfr_inits2(precision, self->anchor, self->end, self->width, self->x, self->offset,
                (mpfr_ptr)NULL);
    self->amplitude = complexes_create(4 * (degree + 1), precision);
    self->phase = self->amplitude + degree + 1;
    self->frequency = self->phase + degree + 1;
    self->scratch = self->frequency + degree + 1;
}

void panel_clear(panel *self) {
    complexes_free(self->amplitude, 4 * (self->grid.degree + 1));
    mpfr_clears(self->anchor, self->end, self->width, self->x, self->offset, (mpfr_ptr)NULL);
    rules_clear(&self->grid);
}

static void copy_exactly(mpfr_ptr to, mpfr_srcptr from) {
    mpfr_set_prec(to, mpfr_get_prec(from));
    mpfr_set(to, from, MPFR_RNDN);
}

void panel_place(panel *self, const border *anchor, const border *end) {
    size_t logs;
    copy_exactly(self->anchor, anchor->x);
    copy_exactly(self->end, end->x);
    self->breakpoint[0] = anchor->breakpoint;
    self->breakpoint[1] = end->breakpoint;
    mpfr_sub(self->width, end->x, anchor->x, MPFR_RNDN);
    self->singular = integrand_singularity(self->function, anchor->x, NULL, &logs);
}

bool panel_is_clear(panel *self) {
    return fmin(integrand_clearance(self->function, self->anchor),
                integrand_clearance(self->function, self->end)) >= real_size(self->width) - 0.2;
}

/* Leaves the point in self->x. */
static void part_at(panel *self, integrand_part part, mpfr_srcptr tau, mpc_ptr out) {
    const bool at_end = mpfr_cmp_ui(tau, 1) == 0;
    mpfr_mul(self->offset, self->width, tau, MPFR_RNDN);
    if (at_end)
        copy_exactly(self->x, self->end);
    else
        add_offset(self->x, self->anchor, self->offset, self->grid.precision);
    mpfr_mul_si(self->offset, self->width, at_end ? -1 : 1, MPFR_RNDN);
    integrand_part_at(self->function, part, self->x, self->offset,
                      (at_end || mpfr_zero_p(tau)) && self->breakpoint[at_end], out);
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
        const double size = exp2(real_size(mpc_realref(frequency)));
        const bool turned =
            mpfr_sgn(mpc_realref(frequency)) != mpfr_sgn(mpc_realref(self->frequency[0]));
        range.least = turned ? 0 : fmin(range.least, size);
        range.most = fmax(range.most, size);
    }
    return range;
}

/* With phase coefficients c_k, |exp(i w g)| <= exp(sum |c_k| sinh k u) on the Bernstein ellipse
 * rho = e^u, and |c_k| <= (|d_(k-1)| + |d_(k+1)|) / 4k for the frequency's d_k. A linear phase has
 * only c_1, half its frequency. */
double panel_effective_frequency(panel *self) {
    const double u = 1.25; /* about where the bound of the large Gauss rule is least */
    double sum = 0;
    for (size_t k = 0; k <= self->grid.degree; k++) {
        rules_coefficient(&self->grid, self->frequency, k, self->scratch[0]);
        const double above = sinh(u * (double)(k + 1)) / (double)(k + 1);
        const double below = k > 1 ? sinh(u * (double)(k - 1)) / (double)(k - 1) : 0;
        sum += exp2(complex_size(self->scratch[0]) + log2((k ? above : 2 * above) + below)) / 4;
    }
    return 2 * sum / sinh(u);
}

static log2_size largest(const panel *self, mpc_t *values) {
    log2_size size = -INFINITY;
    for (size_t j = 0; j <= self->grid.degree; j++)
        size = fmax(size, complex_size(values[j]));
    return size;
}

static log2_size relative_tail(const panel *self, mpc_t *values) {
    return log2_product(rules_tail(&self->grid, values), -largest(self, values));
}

/* About the integral over the panel of |the factors on its anchor|. */
static log2_size anchor_mass(panel *self) {
    const log2_size width = real_size(self->width);
    size_t logs;
    integrand_singularity(self->function, self->anchor, self->offset, &logs);
    mpfr_add_ui(self->offset, self->offset, 1, MPFR_RNDN);
    const double power = mpfr_get_d(self->offset, MPFR_RNDN);
    return width * power - log2(power) + (double)logs * log2(fabs(width) * M_LN2 + 1 / power);
}

panel_fit panel_sample(panel *self) {
    for (size_t j = 0; j <= self->grid.degree; j++) {
        part_at(self, PART_F, self->grid.tau[j], self->amplitude[j]);
        apply_factors(self, self->amplitude[j]);
        part_at(self, PART_G, self->grid.tau[j], self->phase[j]);
    }
    return (panel_fit){log2_product(largest(self, self->amplitude), anchor_mass(self)),
                       relative_tail(self, self->amplitude)};
}

log2_size panel_slowness_tail(panel *self) {
    for (size_t j = 0; j <= self->grid.degree; j++) {
        /* Not mpc_ui_div, which in MPC 1.4.0 leaves the imaginary part with only 53 bits. */
        mpc_set_ui(self->scratch[j], 1, MPC_RNDNN);
        mpc_div_fr(self->scratch[j], self->scratch[j], mpc_realref(self->frequency[j]), MPC_RNDNN);
    }
    return relative_tail(self, self->scratch);
}

log2_size panel_integrate_singular(panel *self, mpc_ptr out) {
    for (size_t j = 0; j <= self->grid.degree; j++)
        integrand_rotate(self->function, mpc_realref(self->phase[j]), self->amplitude[j]);
    mpfr_t length, alpha;
    size_t logs;
    mpfr_init2(length, self->grid.precision);
    mpfr_init2(alpha, mpfr_get_prec(self->function->alpha[0]));
    mpfr_abs(length, self->width, MPFR_RNDN);
    integrand_singularity(self->function, self->anchor, alpha, &logs);
    rules_singular_integral(&self->grid, self->amplitude, length, alpha, logs, out);
    mpfr_clears(length, alpha, (mpfr_ptr)NULL);
    return relative_tail(self, self->amplitude);
}

void panel_integrate_regular(panel *self, gauss_size size, size_t pieces, mpc_ptr out) {
    const gauss_rule *rule = rules_gauss(&self->grid, size);
    mpc_ptr value = self->scratch[0], g = self->scratch[1];
    mpfr_ptr tau = mpc_realref(self->scratch[2]);
    mpc_set_ui(out, 0, MPC_RNDNN);
    for (size_t piece = 0; piece < pieces; piece++) {
        for (size_t j = 0; j < rule->count; j++) {
            mpfr_add_ui(tau, rule->node[j], piece, MPFR_RNDN);
            mpfr_div_ui(tau, tau, pieces, MPFR_RNDN);
            part_at(self, PART_F, tau, value);
            apply_factors(self, value);
            part_at(self, PART_G, tau, g);
            integrand_rotate(self->function, mpc_realref(g), value);
            add_scaled(out, value, rule->weight[j]);
        }
    }
    mpfr_abs(tau, self->width, MPFR_RNDN);
    mpc_mul_fr(out, out, tau, MPC_RNDNN);
    mpc_div_ui(out, out, pieces, MPC_RNDNN);
}

log2_size panel_antiderivative(panel *self, mpc_ptr out) {
    panel_sample_frequency(self, 1);
    panel_sample(self);
    const log2_size error =
        slow_solution_at_zero(&self->grid, self->amplitude, self->frequency, out);
    mpc_mul_fr(out, out, self->width, MPC_RNDNN);
    integrand_rotate(self->function, mpc_realref(self->phase[0]), out);
    return log2_product(error, real_size(self->width));
}
