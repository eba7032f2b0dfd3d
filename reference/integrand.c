#include "reference/integrand.h"

#include <math.h>
#include <stdio.h>

#include "reference/numbers.h"

static const formula *part_formula(const integral *typed, integrand_part part) {
    return part == PART_F ? typed->f : part == PART_G ? typed->g : typed->dg;
}

/* 0.3 and 3*0.1 are one point, though their roundings may differ. */
static void snap(integrand *self, mpfr_ptr x, mpfr_srcptr target) {
    mpfr_sub(self->scratch, x, target, MPFR_RNDN);
    if (real_size(self->scratch) <= ldexpl(real_size(target), 4 - (int)self->precision))
        mpfr_set(x, target, MPFR_RNDN);
}

void integrand_init(integrand *self, const integral *typed, const formula *w,
                    mpfr_prec_t precision) {
    *self = (integrand){.typed = typed, .precision = precision};
    for (integrand_part part = PART_F; part < PART_COUNT; part++)
        self->parts[part] = formula_mp_create(part_formula(typed, part), precision);
    mpfr_inits2(precision, self->w, self->low, self->high, self->scratch, (mpfr_ptr)NULL);
    mpc_init2(self->point, precision);
    formula_mp_constant(w, self->w);
    formula_mp_constant(typed->from.exact, self->low);
    formula_mp_constant(typed->to.exact, self->high);
    self->reversed = mpfr_greater_p(self->low, self->high);
    if (self->reversed)
        mpfr_swap(self->low, self->high);

    self->at = reals_create(typed->factor_count + 1, precision);
    self->alpha = reals_create(typed->factor_count + 1, precision);
    for (size_t k = 0; k < typed->factor_count; k++) {
        formula_mp_constant(typed->factors[k].at.exact, self->at[k]);
        if (typed->factors[k].alpha.exact)
            formula_mp_constant(typed->factors[k].alpha.exact, self->alpha[k]);
        snap(self, self->at[k], self->low);
        snap(self, self->at[k], self->high);
        for (size_t j = 0; j < k; j++)
            snap(self, self->at[k], self->at[j]);
    }
}

void integrand_clear(integrand *self) {
    for (integrand_part part = PART_F; part < PART_COUNT; part++)
        formula_mp_free(self->parts[part]);
    mpfr_clears(self->w, self->low, self->high, self->scratch, (mpfr_ptr)NULL);
    mpc_clear(self->point);
    reals_free(self->at, self->typed->factor_count + 1);
    reals_free(self->alpha, self->typed->factor_count + 1);
}

static void report(integrand *self, integrand_part part, const char *fault, mpfr_srcptr x) {
    if (!self->problem[0])
        snprintf(self->problem, sizeof self->problem, "%s is %s near x = %.17g",
                 part == PART_F ? "f" : "g", fault, mpfr_get_d(x, MPFR_RNDN));
}

/* Evaluates at two distances from x, both below its last bit, with enough further bits to
 * survive a 0/0 of order five. If the values agree they are the limit. */
static void take_limit(integrand *self, integrand_part part, mpfr_srcptr x, mpfr_srcptr towards,
                       mpc_ptr out) {
    const mpfr_prec_t precision = 8 * self->precision;
    formula_mp *fine = formula_mp_create(part_formula(self->typed, part), precision);
    mpc_t *near = complexes_create(2, precision);
    for (size_t k = 0; k < 2; k++) {
        mpfr_ptr point = mpc_realref(near[k]);
        mpfr_sub(point, towards, x, MPFR_RNDN);
        mpfr_div_2ui(point, point, (unsigned long)self->precision + 8 * k, MPFR_RNDN);
        mpfr_add(point, point, x, MPFR_RNDN);
        mpc_set(near[k], formula_mp_evaluate(fine, near[k]), MPC_RNDNN);
    }
    const long double size = complex_size(near[0]);
    mpc_sub(near[1], near[1], near[0], MPC_RNDNN);
    if (!isfinite(size))
        report(self, part, "NaN or infinite", x);
    if (isfinite(size) && complex_size(near[1]) <= 1e-10L * size)
        mpc_set(out, near[0], MPC_RNDNN);
    else
        mpc_set_ui(out, 0, MPC_RNDNN);
    complexes_free(near, 2);
    formula_mp_free(fine);
}

void integrand_part_at(integrand *self, integrand_part part, mpfr_srcptr x, mpfr_srcptr towards,
                       mpc_ptr out) {
    mpc_set_fr(self->point, x, MPC_RNDNN);
    mpc_set(out, formula_mp_evaluate(self->parts[part], self->point), MPC_RNDNN);
    if (!isfinite(complex_size(out)))
        take_limit(self, part, x, towards, out);
    if (part == PART_G && real_size(mpc_imagref(out)) > 1e-20L * (1 + real_size(mpc_realref(out))))
        report(self, part, "not real", x);
}

void integrand_apply_factors(integrand *self, mpfr_srcptr x, mpfr_srcptr skipped, mpc_ptr value) {
    for (size_t k = 0; k < self->typed->factor_count; k++) {
        if (skipped && mpfr_equal_p(self->at[k], skipped))
            continue;
        mpfr_sub(self->scratch, x, self->at[k], MPFR_RNDN);
        mpfr_abs(self->scratch, self->scratch, MPFR_RNDN);
        if (self->typed->factors[k].alpha.exact)
            mpfr_pow(self->scratch, self->scratch, self->alpha[k], MPFR_RNDN);
        else
            mpfr_log(self->scratch, self->scratch, MPFR_RNDN);
        mpc_mul_fr(value, value, self->scratch, MPC_RNDNN);
    }
}

void integrand_rotate(integrand *self, mpfr_srcptr g, mpc_ptr value) {
    mpfr_mul(self->scratch, self->w, g, MPFR_RNDN);
    mpfr_sin_cos(mpc_imagref(self->point), mpc_realref(self->point), self->scratch, MPFR_RNDN);
    mpc_mul(value, value, self->point, MPC_RNDNN);
}

bool integrand_singularity(const integrand *self, mpfr_srcptr x, mpfr_ptr alpha, size_t *logs) {
    bool singular = false;
    *logs = 0;
    if (alpha)
        mpfr_set_zero(alpha, 1);
    for (size_t k = 0; k < self->typed->factor_count; k++) {
        if (!mpfr_equal_p(self->at[k], x))
            continue;
        singular = true;
        *logs += !self->typed->factors[k].alpha.exact;
        if (alpha)
            mpfr_add(alpha, alpha, self->alpha[k], MPFR_RNDN);
    }
    return singular;
}
