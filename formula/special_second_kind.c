/* For a whole order n (DLMF 10.8.1 and 10.31.1), with q = z^2 / 4:
 *     Y_n(z) = (2 / pi) log(z / 2) J_n(z) + (z / 2)^-n E(q),
 *     K_n(z) = -(-1)^n log(z / 2) I_n(z) - (pi / 2) (z / 2)^-n E(-q),
 *     -pi E(q) = sum over k < n of (n - k - 1)! / k! q^k
 *                + q^n sum of (psi(k + 1) + psi(n + k + 1)) (-q)^k / (k! (n + k)!).
 * Arb takes a limit in the order instead, which costs ten times as much. */
#include "formula/special.h"

/* Beyond this |q| the series is not worth summing. */
static const log2_size largest_argument = 22;

/* How many terms of the second sum to take for |q| <= size, and a bound of the rest. By then each
 * is at most half of the one before, since |psi(k + 1) + psi(n + k + 1)| <= 2 (n + k + 1). */
static slong terms_needed(log2_size size, slong n, slong precision, log2_size *rest) {
    log2_size term = (double)n * size - lgamma((double)n + 1) / M_LN2, largest = term;
    slong k = 0;
    for (log2_size ratio = 0; ratio > -2 || term > largest - (double)precision; k++) {
        ratio = size - log2((double)(k + 1) * (double)(n + k + 1));
        term += ratio;
        largest = fmax(largest, term);
    }
    *rest = term + log2(4 * (double)(n + k + 1));
    return k;
}

/* Those of -pi E. */
static void fill_coefficients(acb_ptr c, slong n, slong count, slong precision) {
    arb_ptr reals = _arb_vec_init(3);
    arb_ptr term = reals, psi = reals + 1, change = reals + 2;
    arb_fac_ui(term, (ulong)FLINT_MAX(n - 1, 0), precision);
    arb_const_euler(psi, precision);
    arb_mul_si(psi, psi, -2, precision);
    for (slong k = 0; k < n; k++) {
        arb_set(acb_realref(c + k), term);
        arb_div_si(term, term, (k + 1) * FLINT_MAX(n - k - 1, 1), precision);
        arb_one(change);
        arb_div_si(change, change, k + 1, precision);
        arb_add(psi, psi, change, precision);
    }
    for (slong k = 0; k < count; k++) {
        const slong product = (k + 1) * (n + k + 1);
        arb_mul(acb_realref(c + n + k), term, psi, precision);
        arb_div_si(term, term, -product, precision);
        arb_set_si(change, n + 2 * k + 2);
        arb_div_si(change, change, product, precision);
        arb_add(psi, psi, change, precision);
    }
    _arb_vec_clear(reals, 3);
}

void entire_second_kind_taylor(acb_ptr out, const acb_t q, const acb_t order, slong length,
                               slong precision) {
    if (!(ball_upper(q) < largest_argument) || !acb_is_int(order)) {
        _acb_vec_indeterminate(out, length);
        return;
    }
    /* By Cauchy's estimate, a bound at |q| + 1 holds for every Taylor coefficient. */
    const slong n = labs(arf_get_si(arb_midref(acb_realref(order)), ARF_RND_NEAR));
    log2_size rest;
    const slong count = terms_needed(log2_sum(ball_upper(q), 0), n, precision, &rest) + length;
    acb_ptr c = _acb_vec_init(n + count + 1), scale = c + n + count;
    fill_coefficients(c, n, count, precision);
    acb_const_pi(scale, precision);
    acb_neg(scale, scale);
    for (slong k = 0; k < length; k++) {
        _acb_poly_evaluate_horner(out + k, c, n + count - k, q, precision);
        acb_div(out + k, out + k, scale, precision);
        ball_add_error(out + k, rest, acb_is_real(q));
        if (k + 1 < length)
            _acb_poly_derivative(c, c, n + count - k, precision);
        acb_mul_si(scale, scale, k + 1, precision);
    }
    _acb_vec_clear(c, n + count + 1);
}

void second_kind_by_series(acb_t out, opcode op, const acb_t z, const acb_t order,
                           slong precision) {
    if (!acb_is_int(order) || arb_is_negative(acb_realref(order))) {
        (op == OP_BESSEL_Y ? acb_hypgeom_bessel_y : acb_hypgeom_bessel_k)(out, order, z, precision);
        return;
    }
    const slong n = arf_get_si(arb_midref(acb_realref(order)), ARF_RND_NEAR);
    acb_ptr balls = _acb_vec_init(4);
    acb_ptr half = balls, q = balls + 1, first = balls + 2, scratch = balls + 3;
    acb_mul_2exp_si(half, z, -1);
    acb_mul(q, half, half, precision);
    acb_mul_si(q, q, bessel_sign(op), precision);
    entire_second_kind_taylor(out, q, order, 1, precision);
    /* Both cases are (z / 2)^-n times (2 / pi) q^n log(z / 2) 0F1(n + 1, -q) / n! + E(q). */
    acb_neg(first, q);
    add_whole(scratch, order, 1);
    acb_hypgeom_0f1_direct(first, scratch, first, 1, precision);
    acb_pow_si(q, q, n, precision);
    acb_mul(first, first, q, precision);
    acb_log(scratch, half, precision);
    acb_mul(first, first, scratch, precision);
    acb_const_pi(scratch, precision);
    acb_mul_2exp_si(scratch, scratch, -1);
    acb_div(first, first, scratch, precision);
    acb_add(out, out, first, precision);
    acb_pow_si(half, half, -n, precision);
    acb_mul(out, out, half, precision);
    acb_neg(scratch, scratch);
    if (op == OP_BESSEL_K)
        acb_mul(out, out, scratch, precision);
    _acb_vec_clear(balls, 4);
}
