/* What the three files of Bessel functions share. */
#ifndef FORMULA_SPECIAL_BESSEL_H
#define FORMULA_SPECIAL_BESSEL_H

#include "formula/special_ball.h"

/* Without rounding, at any precision that an order can have. */
static inline void add_whole(acb_t out, const acb_t order, slong n) {
    acb_set(out, order);
    arb_add_si(acb_realref(out), acb_realref(out), n, acb_bits(order) + 64);
}

/* The sign s in Bessel's equation z^2 y'' + z y' + (s z^2 - v^2) y = 0. */
static inline slong bessel_sign(opcode op) {
    return op == OP_BESSEL_J || op == OP_BESSEL_Y ? 1 : -1;
}

/* The request's function on its ball, with the order changed by `shift`. */
void bessel_at_order(acb_t out, const special_request *at, slong shift);

/* A bound of the same at a point. */
log2_size bessel_size_at(opcode op, const acb_t z, const acb_t order, slong shift);

/* How far y can change over the distance r, if |y''| <= p |y'| + s^2 |y|. */
log2_size gronwall(log2_size value, log2_size slope, log2_size s, log2_size p, log2_size r);

static inline bool is_order_of_libm(double order) {
    return order == floor(order) && order >= 0 && order <= 20;
}

/* On such a ball I and K are monotone, and their ends give the tightest range. */
static inline bool is_wide_and_positive(const acb_t z) {
    return is_wide_ball(z) && acb_is_real(z) && arb_is_positive(acb_realref(z));
}

/* In values. Their Taylor series count those of other orders one by one, and add little. */
static inline double bessel_count(const special_request *at) {
    return at->length == 1 ? 1 : 0.25;
}

/* The usual work of Y, K and Hankel's series. */
static inline double second_kind_work(const special_request *at) {
    const double v = exp2(ball_upper(at->order));
    return bessel_count(at) * (acb_is_int(at->order) ? 55 + 0.8 * v : 60 + v / 5);
}

/* BESSEL_Y or BESSEL_K. It cancels by up to 3 |z| bits. */
void second_kind_by_series(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision);

/* The least term of Hankel's series is about exp(-2 z), so it gives a bit for each so much of z. */
#define HANKEL_Z_PER_BIT 0.36
/* J + i Y from that series. False unless z is positive, and large enough for the precision. */
bool hankel_far_out(acb_t out, const acb_t z, const acb_t order, slong precision);

/* J or Y. */
node bessel_as_waves(algebra *nodes, const special_call *call, int sign, bool is_real);

#endif
