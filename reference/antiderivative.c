/* The equation is solved in Taylor series at 0. Every solution is u + p(0) v, where u(0) = 0 and
 * v solves the homogeneous equation. Both have the huge coefficients of a fast oscillation, and
 * the slow solution is the one in which they cancel: p(0) = -u_K / v_K for large K. The error
 * falls like K! / frequency^K, as in the asymptotic series, but the work is only O(K^2). */
#include "reference/antiderivative.h"

#include <math.h>

#include "formula/work.h"

/* The j-th Taylor coefficient of T_k(2 tau - 1) at 0 is (-1)^k times the product over l < j of
 * -2 (k^2 - l^2) / ((2l + 1)(l + 1)). */
static mpc_t *taylor_series(const rules *grid, mpc_t *values) {
    mpc_t *taylor = complexes_create(grid->degree + 1, grid->precision);
    mpc_t term;
    mpc_init2(term, grid->precision);
    for (size_t k = 0; k <= grid->degree; k++) {
        rules_coefficient(grid, values, k, term);
        if (k % 2)
            mpc_neg(term, term, MPC_RNDNN);
        for (size_t j = 0; j <= k; j++) {
            mpc_add(taylor[j], taylor[j], term, MPC_RNDNN);
            mpc_mul_si(term, term, -2 * (long)(k * k - j * j), MPC_RNDNN);
            mpc_div_ui(term, term, (2 * j + 1) * (j + 1), MPC_RNDNN);
        }
    }
    mpc_clear(term);
    return taylor;
}

/* (j + 1) y_{j+1} = source_j - i sum over l of frequency_l y_{j-l} */
static void next_coefficient(mpc_t *y, size_t j, mpc_t *frequency, mpc_t *source, size_t degree) {
    for (size_t l = 0; l <= j && l <= degree; l++)
        add_scaled(y[j + 1], y[j - l], mpc_realref(frequency[l]));
    mpc_mul_i(y[j + 1], y[j + 1], -1, MPC_RNDNN);
    if (source && j <= degree)
        mpc_add(y[j + 1], y[j + 1], source[j], MPC_RNDNN);
    mpc_div_ui(y[j + 1], y[j + 1], j + 1, MPC_RNDNN);
}

log2_size slow_solution_at_zero(const rules *grid, mpc_t *amplitude, mpc_t *frequency, mpc_ptr p) {
    const size_t n = grid->degree, terms = 2 * n;
    mpc_t *source = taylor_series(grid, amplitude), *rate = taylor_series(grid, frequency);
    mpc_t *u = complexes_create(terms + 1, grid->precision);
    mpc_t *v = complexes_create(terms + 1, grid->precision);
    mpc_t *ratio = complexes_create(2, grid->precision);
    mpc_set_ui(v[0], 1, MPC_RNDNN);

    /* Keep the K at which two successive changes are least. It must exceed the degree, since an
     * amplitude with a zero of high order changes nothing at first. */
    log2_size least = INFINITY, last_change = INFINITY;
    mpc_set_ui(p, 0, MPC_RNDNN);
    for (size_t j = 0; j < terms && !work_is_cancelled(); j++) {
        next_coefficient(u, j, rate, source, n);
        next_coefficient(v, j, rate, NULL, n);
        mpc_div(ratio[0], u[j + 1], v[j + 1], MPC_RNDNN);
        mpc_sub(ratio[1], ratio[1], ratio[0], MPC_RNDNN);
        const log2_size change = complex_size(ratio[1]);
        if (j > n && log2_sum(change, last_change) < least) {
            least = log2_sum(change, last_change);
            mpc_neg(p, ratio[0], MPC_RNDNN);
        }
        last_change = change;
        mpc_swap(ratio[0], ratio[1]);
    }
    complexes_free(source, n + 1);
    complexes_free(rate, n + 1);
    complexes_free(u, terms + 1);
    complexes_free(v, terms + 1);
    complexes_free(ratio, 2);
    return least;
}
