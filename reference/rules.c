#include "reference/rules.h"

#include <math.h>
#include <stdatomic.h>

#if __has_include(<flint/arb_hypgeom.h>)
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif

static gauss_rule *gauss_create(size_t n, mpfr_prec_t precision) {
    gauss_rule *rule = mp_allocate(sizeof *rule);
    *rule = (gauss_rule){n, reals_create(n, precision), reals_create(n, precision)};
    arb_ptr balls = _arb_vec_init(2), root = balls, weight = balls + 1;
    for (size_t j = 0; 2 * j < n; j++) {
        const size_t mirror = n - 1 - j;
        arb_hypgeom_legendre_p_ui_root(root, weight, n, j, precision);
        arb_add_ui(root, root, 1, precision);
        _arb_vec_scalar_mul_2exp_si(balls, balls, 2, -1);
        arf_get_mpfr(rule->node[mirror], arb_midref(root), MPFR_RNDN);
        arf_get_mpfr(rule->weight[j], arb_midref(weight), MPFR_RNDN);
        mpfr_ui_sub(rule->node[j], 1, rule->node[mirror], MPFR_RNDN);
        mpfr_set(rule->weight[mirror], rule->weight[j], MPFR_RNDN);
    }
    _arb_vec_clear(balls, 2);
    return rule;
}

/* Rules are kept for the life of the process, and shared by its threads. Their precision is a
 * function of the one asked for, so that no truth depends on what was computed before it. */
const gauss_rule *rules_gauss(const rules *self, gauss_size size) {
    enum { PRECISION_STEP = 128 };
    static _Atomic(const gauss_rule *) kept;
    const size_t counts[] = {self->degree / 2 + 8, self->degree, 2 * self->degree};
    const mpfr_prec_t precision = (self->precision / PRECISION_STEP + 1) * PRECISION_STEP;
    for (const gauss_rule *rule = kept; rule; rule = rule->next)
        if (rule->count == counts[size] && mpfr_get_prec(rule->node[0]) == precision)
            return rule;
    gauss_rule *rule = gauss_create(counts[size], precision);
    rule->next = kept;
    while (!atomic_compare_exchange_weak(&kept, &rule->next, rule))
        continue;
    return rule;
}

void rules_init(rules *self, size_t degree, mpfr_prec_t precision) {
    *self = (rules){
        .degree = degree,
        .precision = precision,
        .tau = reals_create(degree + 1, precision),
        .cosine = reals_create(2 * degree, precision),
    };
    arb_t cosine;
    arb_init(cosine);
    for (size_t m = 0; 2 * m <= degree; m++) {
        arb_set_ui(cosine, m);
        arb_div_ui(cosine, cosine, degree, precision + 8);
        arb_cos_pi(cosine, cosine, precision + 8);
        arf_get_mpfr(self->cosine[m], arb_midref(cosine), MPFR_RNDN);
        mpfr_neg(self->cosine[degree - m], self->cosine[m], MPFR_RNDN);
    }
    arb_clear(cosine);
    for (size_t m = 1; m < degree; m++)
        mpfr_set(self->cosine[2 * degree - m], self->cosine[m], MPFR_RNDN);
    for (size_t j = 0; j <= degree; j++) {
        mpfr_ui_sub(self->tau[j], 1, self->cosine[j], MPFR_RNDN);
        mpfr_div_2ui(self->tau[j], self->tau[j], 1, MPFR_RNDN);
    }
}

void rules_clear(rules *self) {
    reals_free(self->tau, self->degree + 1);
    reals_free(self->cosine, 2 * self->degree);
}

void rules_coefficient(const rules *self, mpc_t *values, size_t k, mpc_ptr out) {
    /* T_k at point j is cos(pi k (n - j) / n). The two end points count half. */
    const size_t n = self->degree;
    mpc_set(out, values[n], MPC_RNDNN);
    add_scaled(out, values[0], self->cosine[k * n % (2 * n)]);
    mpc_div_2ui(out, out, 1, MPC_RNDNN);
    for (size_t j = 1; j < n; j++)
        add_scaled(out, values[j], self->cosine[k * (n - j) % (2 * n)]);
    mpc_div_ui(out, out, n, MPC_RNDNN);
    if (k > 0 && k < n)
        mpc_mul_2ui(out, out, 1, MPC_RNDNN);
}

log2_size rules_tail(const rules *self, mpc_t *values) {
    mpc_t coefficient;
    mpc_init2(coefficient, self->precision);
    log2_size tail = -INFINITY;
    for (size_t k = self->degree - 3; k <= self->degree; k++) {
        rules_coefficient(self, values, k, coefficient);
        tail = log2_sum(tail, complex_size(coefficient));
    }
    mpc_clear(coefficient);
    return tail;
}

/* Integrals over [0, 1] of tau^(alpha + k) (log h + log tau)^m. By parts,
 * M_m = (log^m h - m M_{m-1}) / (alpha + k + 1). */
static void power_moments(mpfr_t *moment, size_t count, mpfr_srcptr h, mpfr_srcptr alpha,
                          size_t logs) {
    mpfr_t log_h, log_power, exponent;
    mpfr_inits2(mpfr_get_prec(moment[0]), log_h, log_power, exponent, (mpfr_ptr)NULL);
    mpfr_log(log_h, h, MPFR_RNDN);
    for (size_t k = 0; k < count; k++) {
        mpfr_add_ui(exponent, alpha, k + 1, MPFR_RNDN);
        mpfr_set_ui(log_power, 1, MPFR_RNDN);
        for (size_t m = 0; m <= logs; m++) {
            mpfr_mul_ui(moment[k], moment[k], m, MPFR_RNDN);
            mpfr_sub(moment[k], log_power, moment[k], MPFR_RNDN);
            mpfr_div(moment[k], moment[k], exponent, MPFR_RNDN);
            mpfr_mul(log_power, log_power, log_h, MPFR_RNDN);
        }
    }
    mpfr_clears(log_h, log_power, exponent, (mpfr_ptr)NULL);
}

void rules_singular_integral(const rules *self, mpc_t *values, mpfr_srcptr h, mpfr_srcptr alpha,
                             size_t logs, mpc_ptr out) {
    /* row[k] is the moment of tau^k T_m, raised in m by T_{m+1} = (4 tau - 2) T_m - T_{m-1}.
     * That cancels up to 2.6 bits a degree. */
    const size_t n = self->degree;
    const mpfr_prec_t precision = self->precision + 3 * (mpfr_prec_t)n;
    mpfr_t *row = reals_create(n + 1, precision), *before = reals_create(n + 1, precision);
    mpc_t coefficient;
    mpfr_t term;
    mpc_init2(coefficient, self->precision);
    mpfr_init2(term, precision);
    power_moments(row, n + 1, h, alpha, logs);
    mpc_set_ui(out, 0, MPC_RNDNN);
    for (size_t m = 0; m <= n; m++) {
        rules_coefficient(self, values, m, coefficient);
        add_scaled(out, coefficient, row[0]);
        for (size_t k = 0; k + m < n; k++) {
            mpfr_mul_2ui(term, row[k + 1], 1, MPFR_RNDN);
            mpfr_sub(term, term, row[k], MPFR_RNDN);
            mpfr_mul_2ui(term, term, m > 0, MPFR_RNDN);
            mpfr_sub(before[k], term, before[k], MPFR_RNDN);
            mpfr_swap(before[k], row[k]);
        }
    }
    mpfr_add_ui(term, alpha, 1, MPFR_RNDN);
    mpfr_pow(term, h, term, MPFR_RNDN);
    mpc_mul_fr(out, out, term, MPC_RNDNN);
    mpc_clear(coefficient);
    mpfr_clear(term);
    reals_free(row, n + 1);
    reals_free(before, n + 1);
}
