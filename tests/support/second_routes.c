#include "tests/support/second_routes.h"

#include <math.h>

#include "tests/support/formula_mp.h"

static double size_of(mpc_srcptr z) {
    return hypot(mpfr_get_d(mpc_realref(z), MPFR_RNDN), mpfr_get_d(mpc_imagref(z), MPFR_RNDN));
}

/* gamma + log z + exp(-z) / z (1 - 1! / z + 2! / z^2 - ...), good to e^-200 for |z| >= 200. */
static void large_ein(mpc_ptr sum, mpc_ptr term, mpc_srcptr z) {
    mpc_neg(term, z, MPC_RNDNN);
    mpc_exp(term, term, MPC_RNDNN);
    mpc_log(sum, z, MPC_RNDNN);
    for (long k = 1; k <= 200; k++) {
        mpc_div(term, term, z, MPC_RNDNN);
        mpc_add(sum, sum, term, MPC_RNDNN);
        mpc_mul_si(term, term, -k, MPC_RNDNN);
    }
    mpfr_const_euler(mpc_realref(term), MPFR_RNDN);
    mpc_add_fr(sum, sum, mpc_realref(term), MPC_RNDNN);
}

/* The sum of -(-z)^k / (k k!). */
static void small_ein(mpc_ptr sum, mpc_ptr term, mpc_srcptr z) {
    mpc_set(term, z, MPC_RNDNN);
    mpc_set(sum, z, MPC_RNDNN);
    for (long k = 1; k < 80 + 4 * (long)size_of(z); k++) {
        mpc_mul(term, term, z, MPC_RNDNN);
        mpc_mul_si(term, term, -k, MPC_RNDNN);
        mpc_div_ui(term, term, (unsigned long)((k + 1) * (k + 1)), MPC_RNDNN);
        mpc_add(sum, sum, term, MPC_RNDNN);
    }
}

void exact_ein(mpc_ptr out, mpc_srcptr z) {
    mpc_t sum, term;
    mpc_init2(sum, ROUTE_BITS + 320); /* the series cancels up to e^200 */
    mpc_init2(term, ROUTE_BITS + 320);
    (size_of(z) >= 200 ? large_ein : small_ein)(sum, term, z);
    mpc_set(out, sum, MPC_RNDNN);
    mpc_clear(sum);
    mpc_clear(term);
}

typedef struct {
    formula_mp *f, *g;
    double w;
    long side; /* the sign of x, so that log|x| continues as log(side z); 0 without the factor */
    mpc_t z, value, other, start, step;
    mpfr_t u, tau, weight;
} path;

/* Leaves the integrand at p->z in p->value. */
static void evaluate(path *p) {
    mpc_set_d_d(p->other, 0, p->w, MPC_RNDNN);
    mpc_mul(p->value, p->other, formula_mp_evaluate(p->g, p->z), MPC_RNDNN);
    mpc_exp(p->value, p->value, MPC_RNDNN);
    mpc_mul(p->value, p->value, formula_mp_evaluate(p->f, p->z), MPC_RNDNN);
    if (p->side == 0)
        return;
    mpc_mul_si(p->other, p->z, p->side, MPC_RNDNN);
    mpc_log(p->other, p->other, MPC_RNDNN);
    mpc_mul(p->value, p->value, p->other, MPC_RNDNN);
}

/* tau = 1 / (1 + exp(-pi sinh t)), and dtau/dt = pi cosh t tau (1 - tau). */
static void place_node(path *p, double t) {
    mpfr_set_d(p->u, t, MPFR_RNDN);
    mpfr_sinh_cosh(p->tau, p->weight, p->u, MPFR_RNDN);
    mpfr_const_pi(p->u, MPFR_RNDN);
    mpfr_mul(p->weight, p->weight, p->u, MPFR_RNDN);
    mpfr_mul(p->u, p->u, p->tau, MPFR_RNDN);
    mpfr_neg(p->u, p->u, MPFR_RNDN);
    mpfr_exp(p->u, p->u, MPFR_RNDN);
    mpfr_add_ui(p->tau, p->u, 1, MPFR_RNDN);
    mpfr_ui_div(p->tau, 1, p->tau, MPFR_RNDN);
    mpfr_mul(p->weight, p->weight, p->u, MPFR_RNDN);
    mpfr_mul(p->weight, p->weight, p->tau, MPFR_RNDN);
    mpfr_mul(p->weight, p->weight, p->tau, MPFR_RNDN);
}

/* Adds `sign` times the integral from `start` to start + step. */
static void add_leg(mpc_ptr out, path *p, double complex start, double complex step, int sign) {
    enum { PER_UNIT = 128, REACH = 9 * PER_UNIT / 2 };
    mpc_set_d_d(p->start, creal(start), cimag(start), MPC_RNDNN);
    mpc_set_d_d(p->step, creal(step), cimag(step), MPC_RNDNN);
    for (int k = -REACH; k <= REACH; k++) {
        place_node(p, (double)k / PER_UNIT);
        mpc_mul_fr(p->z, p->step, p->tau, MPC_RNDNN);
        mpc_add(p->z, p->z, p->start, MPC_RNDNN);
        evaluate(p);
        mpfr_div_si(p->weight, p->weight, (long)sign * PER_UNIT, MPFR_RNDN);
        mpc_mul_fr(p->value, p->value, p->weight, MPC_RNDNN);
        mpc_fma(out, p->value, p->step, out, MPC_RNDNN);
    }
}

void by_contour(mpc_ptr out, const integral *problem, double w) {
    path p = {formula_mp_create(problem->f, ROUTE_BITS), formula_mp_create(problem->g, ROUTE_BITS),
              w};
    mpc_ptr complexes[] = {p.z, p.value, p.other, p.start, p.step};
    for (size_t k = 0; k < 5; k++)
        mpc_init2(complexes[k], ROUTE_BITS);
    mpfr_inits2(ROUTE_BITS, p.u, p.tau, p.weight, (mpfr_ptr)NULL);

    /* The height stays below Example 4.3's poles. If it is less, the top leg is under e^-170. */
    const double height = fmin(0.5, 256 / w);
    const bool has_log = !problem->factors[0].alpha.exact;
    mpc_set_ui(out, 0, MPC_RNDNN);
    for (long left = lround(problem->from.value); left < lround(problem->to.value); left++) {
        p.side = !has_log ? 0 : left < 0 ? -1 : 1;
        add_leg(out, &p, (double)left, height * I, 1);
        add_leg(out, &p, (double)left + 1, height * I, -1);
        if (height == 0.5)
            add_leg(out, &p, (double)left + height * I, 1, 1);
    }
    for (size_t k = 0; k < 5; k++)
        mpc_clear(complexes[k]);
    mpfr_clears(p.u, p.tau, p.weight, (mpfr_ptr)NULL);
    formula_mp_free(p.f);
    formula_mp_free(p.g);
}
