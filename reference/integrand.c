#include "reference/integrand.h"

#include <math.h>
#include <stdio.h>

/* The bits of a sample that its formula may lose before its precision is raised. */
enum { SPARE_BITS = 32 };

void integrand_init(integrand *self, const integral *typed, const survey *cells, const formula *w,
                    mpfr_prec_t precision) {
    *self = (integrand){.typed = typed, .precision = precision, .balls = _arb_vec_init(3)};
    mpfr_inits2(precision, self->w, self->scratch, (mpfr_ptr)NULL);
    mpc_init2(self->turn, precision);
    set_to_constant(w, self->w);

    /* A sample this far below the typical one need not be accurate relative to itself. */
    const log2_size tiny = -3 * (double)precision;
    const log2_size length = log2_distance(cells->points.low, cells->points.high);
    const log2_size radian = -real_size(self->w);
    self->enough[PART_F] = fmin(cells->least_size, 0) + tiny;
    self->enough[PART_G] = radian + tiny;
    self->enough[PART_SLOPE] = radian - length + tiny;
    formula_ball_init(&self->parts[PART_F], typed->f);
    formula_ball_init(&self->parts[PART_G], typed->g);
    formula_ball_init(&self->parts[PART_SLOPE], typed->dg);

    self->at = reals_create(typed->factor_count + 1, precision);
    self->alpha = reals_create(typed->factor_count + 1, FLINT_MAX(precision, POINT_BITS));
    for (size_t k = 0; k < typed->factor_count; k++) {
        set_exactly(self->at[k], cells->points.points[cells->points.point_of[k]].at);
        if (typed->factors[k].alpha.exact)
            set_to_constant(typed->factors[k].alpha.exact, self->alpha[k]);
    }
}

void integrand_clear(integrand *self) {
    for (integrand_part part = PART_F; part < PART_COUNT; part++)
        formula_ball_clear(&self->parts[part]);
    _arb_vec_clear(self->balls, 3);
    mpfr_clears(self->w, self->scratch, (mpfr_ptr)NULL);
    mpc_clear(self->turn);
    reals_free(self->at, self->typed->factor_count + 1);
    reals_free(self->alpha, self->typed->factor_count + 1);
}

typedef enum { SAMPLE_TAKEN, SAMPLE_UNDEFINED, SAMPLE_OUT_OF_RANGE } sample_status;

static sample_status take_sample(integrand *self, integrand_part part, mpfr_srcptr x, mpc_ptr out) {
    formula_ball *balls = &self->parts[part];
    arf_set_mpfr(arb_midref(self->balls), x);
    if (!formula_ball_accurate(balls, arb_midref(self->balls),
                               self->precision - SPARE_BITS - self->slack, self->enough[part]))
        return SAMPLE_UNDEFINED;
    acb_srcptr value = formula_ball_result(balls);
    if (set_to_midpoint(out, value))
        return SAMPLE_TAKEN;
    return ball_upper(value) <= self->enough[part] ? SAMPLE_TAKEN : SAMPLE_OUT_OF_RANGE;
}

static void report(integrand *self, integrand_part part, const char *fault, mpfr_srcptr x) {
    if (!self->problem[0])
        snprintf(self->problem, sizeof self->problem, "%s %s (x = %.15g)",
                 part == PART_F ? "f" : "g", fault, mpfr_get_d(x, MPFR_RNDN));
}

/* The cell is analytic at its end, or has an error of its own, so a point just inside will do. */
static sample_status take_limit(integrand *self, integrand_part part, mpfr_srcptr x,
                                mpfr_srcptr inward, mpc_ptr out) {
    mpfr_t point;
    mpfr_init2(point, MPFR_PREC_MIN);
    mpfr_div_2ui(self->scratch, inward, (unsigned long)self->precision, MPFR_RNDN);
    add_offset(point, x, self->scratch, 64);
    const sample_status status = take_sample(self, part, point, out);
    mpfr_clear(point);
    return status;
}

void integrand_part_at(integrand *self, integrand_part part, mpfr_srcptr x, mpfr_srcptr inward,
                       bool breakpoint, mpc_ptr out) {
    mpc_set_ui(out, 0, MPC_RNDNN);
    if (self->problem[0] || (part != PART_F && mpfr_zero_p(self->w)))
        return;
    sample_status status = breakpoint ? SAMPLE_UNDEFINED : take_sample(self, part, x, out);
    if (status != SAMPLE_TAKEN)
        status = take_limit(self, part, x, inward, out);
    self->saw_complex_f |= part == PART_F && !mpfr_zero_p(mpc_imagref(out));
    if (status == SAMPLE_UNDEFINED)
        report(self, part, "is NaN, infinite or on a branch cut here: check the formula", x);
    if (status == SAMPLE_OUT_OF_RANGE)
        report(self, part, "is beyond the range of MPC here: scale it", x);
}

log2_size integrand_clearance(integrand *self, mpfr_srcptr x) {
    log2_size least = INFINITY;
    for (size_t k = 0; k < self->typed->factor_count; k++) {
        mpfr_sub(self->scratch, x, self->at[k], MPFR_RNDN);
        least = fmin(least, real_size(self->scratch));
    }
    return least;
}

/* Arb's elementary functions are several times as quick as MPFR's, which round correctly. */
static arb_ptr set_ball(arb_ptr ball, mpfr_srcptr x) {
    mag_zero(arb_radref(ball));
    arf_set_mpfr(arb_midref(ball), x);
    return ball;
}

void integrand_apply_factors(integrand *self, mpfr_srcptr x, mpfr_srcptr skipped, mpc_ptr value) {
    for (size_t k = 0; k < self->typed->factor_count; k++) {
        if (skipped && mpfr_equal_p(self->at[k], skipped))
            continue;
        mpfr_sub(self->scratch, x, self->at[k], MPFR_RNDN);
        mpfr_abs(self->scratch, self->scratch, MPFR_RNDN);
        arb_ptr distance = set_ball(self->balls, self->scratch), factor = self->balls + 2;
        if (self->typed->factors[k].alpha.exact)
            arb_pow(factor, distance, set_ball(self->balls + 1, self->alpha[k]),
                    self->precision + SPARE_BITS);
        else
            arb_log(factor, distance, self->precision);
        arf_get_mpfr(self->scratch, arb_midref(factor), MPFR_RNDN);
        mpc_mul_fr(value, value, self->scratch, MPC_RNDNN);
    }
}

void integrand_rotate(integrand *self, mpfr_srcptr g, mpc_ptr value) {
    if (mpfr_zero_p(self->w))
        return;
    mpfr_mul(self->scratch, self->w, g, MPFR_RNDN);
    arb_sin_cos(self->balls + 1, self->balls + 2, set_ball(self->balls, self->scratch),
                self->precision);
    arf_get_mpfr(mpc_imagref(self->turn), arb_midref(self->balls + 1), MPFR_RNDN);
    arf_get_mpfr(mpc_realref(self->turn), arb_midref(self->balls + 2), MPFR_RNDN);
    mpc_mul(value, value, self->turn, MPC_RNDNN);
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
