/* The special functions that the others are made from. Each takes z and a real constant order.
 *     BESSEL_J, BESSEL_I   (z/2)^-v J_v(z) and (z/2)^-v I_v(z), which are entire
 *     BESSEL_Y, BESSEL_K   Y_v(z) and K_v(z)
 *     ERF, ERFC            the order is not used
 *     RGAMMA, AGM          the derivative of that order of 1 / Gamma(z), and of agm(1, z)
 * The rest cannot be typed. They arise where a function is taken apart:
 *     ..._SERIES           its amplitude far from 0: see special_amplitude.c
 *     ENTIRE_Y             what Y and K have besides a logarithm: see special_second_kind.c */
#ifndef FORMULA_SPECIAL_H
#define FORMULA_SPECIAL_H

#include "formula/ball_step.h"

#if __has_include(<flint/acb_hypgeom.h>)
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

enum { SPECIAL_MOST_ORDER = 1000 };

/* As ball_step. It is not finite unless the function is analytic on all of z. */
void special_ball(acb_t out, opcode op, const acb_t z, const acb_t order, operand_side side,
                  slong precision);

/* Coefficients 1 to length - 1 of the function of the series u, given y[0]. */
void special_series(acb_ptr y, opcode op, acb_srcptr u, const acb_t order, slong length,
                    operand_side side, slong precision);

/* Adds the work of so many values. False if it is then spent. */
bool special_affords(double count, opcode op, const acb_t z, const acb_t order, slong precision);

/* At a point, to the precision if that can be had. */
void special_at_point(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision);

double complex special_in_doubles(opcode op, double complex z, double order);

/* The first Taylor coefficients about z of RGAMMA or AGM. */
void special_taylor(acb_ptr out, opcode op, const acb_t z, const acb_t order, slong length,
                    slong precision);

void hankel_series_at_point(acb_t out, const acb_t y, const acb_t order, slong precision);
/* Its least term is about exp(-2 z), so it gives a bit for each so much of z. */
#define HANKEL_Z_PER_BIT 0.36
/* J + i Y from that series. False unless z is positive, and large enough for the precision. */
bool hankel_far_out(acb_t out, const acb_t z, const acb_t order, slong precision);
/* A bound of the series' derivative on a ball that keeps off the negative axis. */
log2_size hankel_series_slope(const acb_t y, const acb_t order);

static inline bool is_amplitude(opcode op) {
    return op == OP_HANKEL_SERIES || op >= OP_I_SERIES;
}

/* The first coefficients of an amplitude's asymptotic series. */
void amplitude_coefficients(acb_ptr a, opcode op, const acb_t order, slong count, slong precision);
/* Whether the series holds in the direction of every point of y. */
bool amplitude_holds_towards(opcode op, const acb_t y);
/* There, n terms miss by at most this times |y|^n while |y| <= 2^size. It reads a[n + 1]. */
log2_size amplitude_remainder(opcode op, acb_srcptr a, const acb_t order, slong n, log2_size size);
/* These two are not for HANKEL_SERIES. The second is tight only for a small y. */
void amplitude_at_point(acb_t out, opcode op, const acb_t y, const acb_t order, slong precision);
void amplitude_taylor(acb_ptr c, opcode op, const acb_t y, const acb_t order, slong length,
                      slong precision);

void entire_second_kind_taylor(acb_ptr out, const acb_t q, const acb_t order, slong length,
                               slong precision);
/* BESSEL_Y or BESSEL_K. It cancels by up to 3 |z| bits. */
void second_kind_by_series(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision);

static inline bool has_cut(opcode op) {
    return op == OP_BESSEL_Y || op == OP_BESSEL_K || op == OP_AGM || op == OP_HANKEL_SERIES;
}

/* Without rounding, at any precision that an order can have. */
static inline void add_whole(acb_t out, const acb_t order, slong n) {
    acb_set(out, order);
    arb_add_si(acb_realref(out), acb_realref(out), n, acb_bits(order) + 64);
}

/* The sign s in Bessel's equation z^2 y'' + z y' + (s z^2 - v^2) y = 0. */
static inline slong bessel_sign(opcode op) {
    return op == OP_BESSEL_J || op == OP_BESSEL_Y ? 1 : -1;
}

#endif
