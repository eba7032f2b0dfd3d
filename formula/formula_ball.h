/* A formula at a real point in ball arithmetic: the ball's radius is its rounding error. */
#ifndef FORMULA_BALL_H
#define FORMULA_BALL_H

#include "formula/ball_step.h"

/* A value that is not accurate at this precision is given up. */
enum { BALL_MOST_BITS = 1 << 14 };

/* Holds registers, so each thread needs its own. The formula must outlive it. */
typedef struct {
    const formula *tape;
    acb_ptr registers;   /* one a step */
    bool *magnified;     /* a later step may magnify this one's relative error */
    slong constant_bits; /* of the steps that do not vary */
    slong precision;     /* of the last evaluation */
    bool has_special;    /* a special function of x */
} formula_ball;

void formula_ball_init(formula_ball *self, const formula *expression);
void formula_ball_clear(formula_ball *self);

/* Makes the steps that do not vary at least this precise. */
void formula_ball_constants(formula_ball *self, slong precision);

/* On a real ball, at just this precision. */
acb_srcptr formula_ball_on(formula_ball *self, const arb_t x, slong precision);

/* Raises the precision until the radius is below 2^-bits of the value, or below `enough`. False if
 * it never is. The value is formula_ball_result. */
bool formula_ball_accurate(formula_ball *self, const arf_t x, slong bits, log2_size enough);

/* A quick enclosure on a tiny interval about x. */
acb_srcptr formula_ball_about(formula_ball *self, const arf_t x);

/* Whether, at the last x, some sum of nonzero terms could not be told from 0. */
bool formula_ball_cancels(const formula_ball *self);

/* Whether its constants leave it without a value at any x, as w = 0 leaves sin(w x) / (w x). */
bool formula_ball_is_undefined(formula_ball *self);

static inline acb_srcptr formula_ball_result(const formula_ball *self) {
    return self->registers + self->tape->result;
}

/* A constant formula to `bits` bits, however it cancels; or false. It is an exact 0 if it is
 * within 2^-4000 of 0 and cannot be told from it. */
bool formula_ball_constant(const formula *expression, slong bits, acb_t out);

#endif
