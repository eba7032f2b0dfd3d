/* A piece of an integral, as Arb's acb_calc_integrate can take it: Gauss-Legendre in balls, with
 * its error bounded on a Bernstein ellipse. Only one end, the anchor, may be singular. */
#ifndef REFERENCE_BALL_PIECE_H
#define REFERENCE_BALL_PIECE_H

#include "problem/approximation.h"

/* The factors on the anchor, t^(power - 1) log^logs t at a distance t, are taken away by a change
 * of variable: t = length u^root, or t = length exp(-u) if root is 0. It points into itself. */
typedef struct {
    formula *integrand; /* without those factors */
    size_t phase;       /* a step of it that must be real, or SIZE_MAX */
    arf_t anchor, end;
    arb_t power;
    size_t logs;
    bool is_singular;

    /* The rest is set by ball_piece_examine. */
    approximator f;
    slong root;
    bool has_breakpoint; /* on the anchor, such as a 0 / 0 */
    double radians;      /* by which its waves turn */
    slong angle_bits;    /* lost in rounding x, and the phases */
    log2_size mass;      /* about the integral of its modulus */
} ball_piece;

/* Takes the integrand over. The piece has no factors until the caller sets them. */
void ball_piece_init(ball_piece *self, formula *integrand, const arf_t anchor, const arf_t end);
void ball_piece_clear(ball_piece *self);

typedef enum { PIECE_READY, PIECE_TO_BE_CUT, PIECE_DECLINED } piece_state;

/* It may exchange the two ends, or ask for a `cut`. It declines a singular anchor that is no
 * factor. */
piece_state ball_piece_examine(ball_piece *self, double most_radians, arf_t cut);

/* The integral from the lower end to the upper. It aims at an error of 2^-bits of
 * `mass`, and spends the *evaluations that are left. False if it gives up. */
bool ball_piece_integrate(ball_piece *self, log2_size mass, slong bits, slong *evaluations,
                          acb_t out);

#endif
