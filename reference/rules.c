#include "reference/rules.h"

#include <math.h>

/* One Newton step towards a root of the Legendre polynomial P_n. Also gives P_n'(t). */
static void legendre_step(size_t n, mpfr_ptr t, mpfr_ptr slope) {
    mpfr_t p, before, next;
    mpfr_inits2(mpfr_get_prec(t), p, before, next, (mpfr_ptr)NULL);
    mpfr_set_ui(p, 1, MPFR_RNDN);
    mpfr_set_ui(before, 0, MPFR_RNDN);
    for (size_t k = 1; k <= n; k++) {
        /* k P_k = (2k - 1) t P_{k-1} - (k - 1) P_{k-2} */
        mpfr_mul(next, t, p, MPFR_RNDN);
        mpfr_sub(before, next, before, MPFR_RNDN);
        mpfr_mul_ui(before, before, k - 1, MPFR_RNDN);
        mpfr_div_ui(before, before, k, MPFR_RNDN);
        mpfr_add(before, before, next, MPFR_RNDN);
        mpfr_swap(before, p);
    }
    /* P_n' = n (t P_n - P_{n-1}) / (t^2 - 1) */
    mpfr_fms(slope, t, p, before, MPFR_RNDN);
    mpfr_mul_ui(slope, slope, n, MPFR_RNDN);
    mpfr_sqr(next, t, MPFR_RNDN);
    mpfr_sub_ui(next, next, 1, MPFR_RNDN);
    mpfr_div(slope, slope, next, MPFR_RNDN);
    mpfr_div(p, p, slope, MPFR_RNDN);
    mpfr_sub(t, t, p, MPFR_RNDN);
    mpfr_clears(p, before, next, (mpfr_ptr)NULL);
}

/* A root of P_n to double precision, from which each step in MPFR doubles the bits. */
static double legendre_root(size_t n, size_t j) {
    double t = -cos(M_PI * ((double)j + 0.75) / ((double)n + 0.5));
    for (int step = 0; step < 4; step++) {
        double p = t, before = 1;
        for (size_t k = 2; k <= n; k++) {
            const double next = t * p + (t * p - before) * (double)(k - 1) / (double)k;
            before = p;
            p = next;
        }
        t -= p * (t * t - 1) / ((double)n * (t * p - before));
    }
    return t;
}

static void build_gauss(gauss_rule *self, mpfr_prec_t precision) {
    const size_t n = self->count;
    self->node = reals_create(n, precision);
    self->weight = reals_create(n, precision);
    for (size_t j = 0; 2 * j < n; j++) {
        mpfr_ptr t = self->node[j], weight = self->weight[j];
        mpfr_ptr mirror = self->node[n - 1 - j];
        mpfr_set_d(t, legendre_root(n, j), MPFR_RNDN);
        for (mpfr_prec_t bits = 40; bits < 2 * precision; bits *= 2)
            legendre_step(n, t, weight);
        /* weight = 1 / ((1 - t^2) P_n'^2) */
        mpfr_sqr(mirror, t, MPFR_RNDN);
        mpfr_ui_sub(mirror, 1, mirror, MPFR_RNDN);
        mpfr_sqr(weight, weight, MPFR_RNDN);
        mpfr_mul(weight, weight, mirror, MPFR_RNDN);
        mpfr_ui_div(weight, 1, weight, MPFR_RNDN);
        mpfr_set(self->weight[n - 1 - j], weight, MPFR_RNDN);
        mpfr_add_ui(t, t, 1, MPFR_RNDN);
        mpfr_div_2ui(t, t, 1, MPFR_RNDN);
        mpfr_ui_sub(mirror, 1, t, MPFR_RNDN);
    }
}

void rules_init(rules *self, size_t degree, mpfr_prec_t precision) {
    *self = (rules){
        .degree = degree,
        .precision = precision,
        .tau = reals_create(degree + 1, precision),
        .cosine = reals_create(2 * degree, precision),
        .gauss = {{degree / 2 + 8}, {degree}, {2 * degree}},
    };
    for (size_t m = 0; m < 2 * degree; m++) {
        mpfr_const_pi(self->cosine[m], MPFR_RNDN);
        mpfr_mul_ui(self->cosine[m], self->cosine[m], m, MPFR_RNDN);
        mpfr_div_ui(self->cosine[m], self->cosine[m], degree, MPFR_RNDN);
        mpfr_cos(self->cosine[m], self->cosine[m], MPFR_RNDN);
    }
    for (size_t j = 0; j <= degree; j++) {
        mpfr_ui_sub(self->tau[j], 1, self->cosine[j], MPFR_RNDN);
        mpfr_div_2ui(self->tau[j], self->tau[j], 1, MPFR_RNDN);
    }
}

const gauss_rule *rules_gauss(rules *self, gauss_size size) {
    if (!self->gauss[size].node)
        build_gauss(&self->gauss[size], self->precision);
    return &self->gauss[size];
}

void rules_clear(rules *self) {
    reals_free(self->tau, self->degree + 1);
    reals_free(self->cosine, 2 * self->degree);
    for (gauss_rule *rule = self->gauss; rule < self->gauss + GAUSS_SIZES; rule++) {
        if (rule->node) {
            reals_free(rule->node, rule->count);
            reals_free(rule->weight, rule->count);
        }
    }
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
