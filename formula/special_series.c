/* Each function's Taylor coefficients c about u[0] are composed with the rest of the series u. */
#include "formula/special.h"

typedef struct {
    opcode op;
    acb_srcptr z, order;
    slong length, precision;
    operand_side side;
} request;

static void at_order(acb_t out, const request *self, slong shift) {
    acb_t order;
    acb_init(order);
    add_whole(order, self->order, shift);
    special_ball(out, self->op, self->z, order, self->side, self->precision);
    acb_clear(order);
}

/* In the variable -+z^2 / 4, each derivative raises the order by one. */
static void entire_bessel_taylor(acb_ptr c, const request *self) {
    slong factorial = 1;
    for (slong k = 1; k < self->length; k++) {
        factorial *= k;
        at_order(c + k, self, k);
        acb_div_si(c + k, c + k, factorial, self->precision);
    }
}

/* y' = +-y_(v-1) - v y / z, and then from Bessel's equation, with its sign s,
 *     -z^2 (k+1)(k+2) c_(k+2) = z (k+1)(2k+1) c_(k+1) + (k^2 - v^2 + s z^2) c_k
 *                               + 2 s z c_(k-1) + s c_(k-2). */
static void second_kind_taylor(acb_ptr c, const request *self) {
    const slong s = bessel_sign(self->op), bits = self->precision;
    acb_srcptr z = self->z;
    acb_t term;
    acb_init(term);
    at_order(c + 1, self, -1);
    acb_mul_si(c + 1, c + 1, s, bits);
    acb_div(term, self->order, z, bits);
    acb_submul(c + 1, term, c, bits);
    for (slong k = 0; k + 2 < self->length; k++) {
        acb_ptr next = c + k + 2;
        acb_mul(next, z, z, bits);
        acb_mul_si(next, next, s, bits);
        acb_submul(next, self->order, self->order, bits);
        arb_add_si(acb_realref(next), acb_realref(next), k * k, bits);
        acb_mul(next, next, c + k, bits);
        acb_mul_si(term, c + k + 1, (k + 1) * (2 * k + 1), bits);
        if (k >= 1)
            acb_addmul_si(term, c + k - 1, 2 * s, bits);
        acb_addmul(next, term, z, bits);
        if (k >= 2)
            acb_addmul_si(next, c + k - 2, s, bits);
        acb_div(next, next, z, bits);
        acb_div(next, next, z, bits);
        acb_div_si(next, next, -(k + 1) * (k + 2), bits);
    }
    acb_clear(term);
}

/* y^2 S' = S_(v-1) - (1 + (1/2 - v) y) S, and then from y^2 S'' + 2 (y + 1) S' = (v^2 - 1/4) S,
 *     -y^2 (k+1)(k+2) c_(k+2) = 2 (k+1) ((k+1) y + 1) c_(k+1) + ((k + 1/2)^2 - v^2) c_k. */
static void hankel_taylor(acb_ptr c, const request *self) {
    const slong bits = self->precision;
    acb_ptr balls = _acb_vec_init(2);
    acb_ptr square = balls, term = balls + 1;
    acb_mul(square, self->z, self->z, bits);
    at_order(c + 1, self, -1);
    acb_set_d(term, 0.5);
    acb_sub(term, term, self->order, bits);
    acb_mul(term, term, self->z, bits);
    acb_add_ui(term, term, 1, bits);
    acb_submul(c + 1, term, c, bits);
    acb_div(c + 1, c + 1, square, bits);
    for (slong k = 0; k + 2 < self->length; k++) {
        acb_ptr next = c + k + 2;
        acb_set_d(next, ((double)k + 0.5) * ((double)k + 0.5));
        acb_submul(next, self->order, self->order, bits);
        acb_mul(next, next, c + k, bits);
        acb_mul_si(term, self->z, 2 * (k + 1) * (k + 1), bits);
        acb_add_ui(term, term, 2 * (ulong)(k + 1), bits);
        acb_addmul(next, term, c + k + 1, bits);
        acb_div(next, next, square, bits);
        acb_div_si(next, next, -(k + 1) * (k + 2), bits);
    }
    _acb_vec_clear(balls, 2);
}

/* y' = +-2 exp(-z^2) / sqrt(pi), and y'' = -2 z y'. */
static void erf_taylor(acb_ptr c, const request *self) {
    const slong bits = self->precision;
    arb_t root;
    arb_init(root);
    arb_const_sqrt_pi(root, bits);
    acb_mul(c + 1, self->z, self->z, bits);
    acb_neg(c + 1, c + 1);
    acb_exp(c + 1, c + 1, bits);
    acb_mul_si(c + 1, c + 1, self->op == OP_ERF ? 2 : -2, bits);
    acb_div_arb(c + 1, c + 1, root, bits);
    arb_clear(root);
    for (slong k = 0; k + 2 < self->length; k++) {
        acb_mul(c + k + 2, self->z, c + k + 1, bits);
        acb_mul_si(c + k + 2, c + k + 2, k + 1, bits);
        acb_addmul_si(c + k + 2, c + k, k, bits);
        acb_div_si(c + k + 2, c + k + 2, -(k + 1) * (k + 2) / 2, bits);
    }
}

void special_series(acb_ptr y, opcode op, acb_srcptr u, const acb_t order, slong length,
                    operand_side side, slong precision) {
    const request self = {op, u, order, length, precision, side};
    acb_ptr c = _acb_vec_init(3 * length);
    acb_ptr inner = c + length, composed = inner + length;
    acb_set(c, y);
    _acb_vec_set(inner, u, length);
    /* These sum a series for each coefficient. The others count their values one by one. */
    const bool has_own_series = op >= OP_RGAMMA && op != OP_HANKEL_SERIES;
    if (!special_affords(has_own_series ? (double)length : 0.25, op, u, order, precision)) {
        _acb_vec_indeterminate(c, length);
    } else if (op == OP_BESSEL_J || op == OP_BESSEL_I) {
        entire_bessel_taylor(c, &self);
        _acb_poly_mullow_classical(inner, u, length, u, length, length, precision);
        for (slong k = 1; k < length; k++)
            acb_div_si(inner + k, inner + k, -4 * bessel_sign(op), precision);
    } else if (op == OP_BESSEL_Y || op == OP_BESSEL_K) {
        second_kind_taylor(c, &self);
    } else if (op == OP_HANKEL_SERIES) {
        hankel_taylor(c, &self);
    } else if (is_amplitude(op)) {
        amplitude_taylor(c, op, u, order, length, precision);
    } else if (op == OP_ENTIRE_Y) {
        entire_second_kind_taylor(c, u, order, length, precision);
    } else if (op == OP_ERF || op == OP_ERFC) {
        erf_taylor(c, &self);
    } else {
        special_taylor(c, op, u, order, length, precision);
    }
    acb_zero(inner);
    _acb_poly_compose_series(composed, c, length, inner, length, length, precision);
    _acb_vec_set(y + 1, composed + 1, length - 1);
    _acb_vec_clear(c, 3 * length);
}
