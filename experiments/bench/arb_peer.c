#include "experiments/bench/arb_peer.h"

#include "formula/special.h"

#if __has_include(<flint/acb_calc.h>)
#include <flint/acb_calc.h>
#else
#include <acb_calc.h>
#endif

enum { GUARD_BITS = 10, GOAL_STEP = 6, MOST_GOAL = 1000, HIGH_DEGREE = 512 };

const char *arb_integral_text(arb_integral which) {
    static const char *const texts[] = {[ARB_RATIONAL] = "cos(w*x)/(1+x^2)",
                                        [ARB_CURVED] = "exp(x)*cos(w*x^2)",
                                        [ARB_PEAKED] = "exp(i*w*x)/(1+(100*x-30)^2)",
                                        [ARB_ROOT] = "cos(w*x)/sqrt(x)",
                                        [ARB_LOGARITHM] = "log(x)*exp(i*w*x)",
                                        [ARB_GAUSSIAN] = "exp(-9*x^2)*sin(w*x)",
                                        [ARB_BESSEL] = "besselj(2,w*x)"};
    return texts[which];
}

static void divide_by_lorentzian(acb_t out, acb_t u, slong precision) {
    acb_sqr(u, u, precision);
    acb_add_ui(u, u, 1, precision);
    acb_div(out, out, u, precision);
}

/* |J_n(z)| <= exp |Im z| (DLMF 10.14.3). Arb's own series is of no use on a wide ball. */
static void bessel(acb_t out, acb_t z, slong precision) {
    if (mag_cmp_2exp_si(arb_radref(acb_realref(z)), -8) < 0) {
        acb_set_ui(out, 2);
        acb_hypgeom_bessel_j(out, out, z, precision);
        return;
    }
    acb_zero(out);
    arb_get_mag(arb_radref(acb_realref(out)), acb_imagref(z));
    mag_exp(arb_radref(acb_realref(out)), arb_radref(acb_realref(out)));
    mag_set(arb_radref(acb_imagref(out)), arb_radref(acb_realref(out)));
}

/* The root has x = t^2, and the logarithm x = exp(-t). */
static int integrand(acb_ptr out, const acb_t t, void *context, slong order, slong precision) {
    (void)order; /* all are meromorphic */
    arb_call *self = context;
    self->evaluations++;
    acb_t u;
    acb_init(u);
    if (self->which == ARB_CURVED || self->which == ARB_ROOT) {
        acb_sqr(u, t, precision);
    } else if (self->which == ARB_LOGARITHM) {
        acb_neg(u, t);
        acb_exp(u, u, precision);
    } else {
        acb_set(u, t);
    }
    acb_mul(out, u, self->w, precision);
    switch (self->which) {
    case ARB_RATIONAL:
        acb_cos(out, out, precision);
        divide_by_lorentzian(out, u, precision);
        break;
    case ARB_CURVED:
        acb_cos(out, out, precision);
        acb_exp(u, t, precision);
        acb_mul(out, out, u, precision);
        break;
    case ARB_PEAKED:
        acb_mul_onei(out, out);
        acb_exp(out, out, precision);
        acb_mul_ui(u, u, 100, precision);
        acb_sub_ui(u, u, 30, precision);
        divide_by_lorentzian(out, u, precision);
        break;
    case ARB_ROOT:
        acb_cos(out, out, precision);
        acb_mul_2exp_si(out, out, 1);
        break;
    case ARB_LOGARITHM:
        acb_mul_onei(out, out);
        acb_exp(out, out, precision);
        acb_mul(u, u, t, precision);
        acb_mul(out, out, u, precision);
        acb_neg(out, out);
        break;
    case ARB_GAUSSIAN:
        acb_sin(out, out, precision);
        acb_sqr(u, u, precision);
        acb_mul_si(u, u, -9, precision);
        acb_exp(u, u, precision);
        acb_mul(out, out, u, precision);
        break;
    default:
        acb_swap(u, out);
        bessel(out, u, precision);
    }
    acb_clear(u);
    return 0;
}

void arb_call_run(arb_call *self) {
    acb_calc_integrate_opt_t options;
    acb_calc_integrate_opt_init(options);
    options->deg_limit = self->most_degree;
    options->eval_limit = WORD_MAX;
    acb_ptr limits = _acb_vec_init(2);
    mag_t tolerance;
    mag_init(tolerance);
    mag_set_ui_2exp_si(tolerance, 1, -self->goal);
    /* Beyond this t, the logarithm's t exp(-t) has less mass than the tolerance. */
    acb_set_si(limits + 1, self->which == ARB_LOGARITHM ? 7 * self->goal / 10 + 8 : 1);
    self->evaluations = 0;
    acb_calc_integrate(self->value, integrand, self, limits, limits + 1, self->goal, tolerance,
                       options, self->goal + GUARD_BITS);
    if (self->which == ARB_LOGARITHM)
        acb_add_error_mag(self->value, tolerance);
    mag_clear(tolerance);
    _acb_vec_clear(limits, 2);
}

/* False if no precision is enough. */
static bool raise_goal(arb_call *self, slong bits) {
    for (; self->goal < MOST_GOAL; self->goal += GOAL_STEP) {
        arb_call_run(self);
        if (acb_rel_accuracy_bits(self->value) >= bits)
            return true;
    }
    return false;
}

void arb_call_tune(arb_call *self, arb_integral which, double w, size_t digits) {
    const slong bits = (slong)ceil(log2(10) * (double)digits), first = bits + (slong)log2(1 + w);
    *self = (arb_call){which, .goal = first};
    acb_init(self->w);
    acb_init(self->value);
    acb_set_d(self->w, w);
    raise_goal(self, bits);
    const slong goal = self->goal, evaluations = self->evaluations;
    self->most_degree = HIGH_DEGREE;
    if (raise_goal(self, bits) && self->evaluations < evaluations && self->goal <= goal + GOAL_STEP)
        return;
    self->goal = goal;
    self->most_degree = 0;
}

void arb_call_clear(arb_call *self) {
    acb_clear(self->w);
    acb_clear(self->value);
}
