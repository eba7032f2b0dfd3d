/* Encloses a formula through its Taylor series about a point, where plain enclosures fail: beside
 * a cancellation, at a removable 0/0, and on one side of a kink or jump. */
#ifndef FORMULA_EXPANSION_H
#define FORMULA_EXPANSION_H

#include "formula/enclosure.h"

typedef struct expanded_step expanded_step;

/* Holds registers, so each thread needs its own. */
typedef struct {
    formula_ball *point; /* for the constants, and to count the work */
    expanded_step *steps;
    step_hint *hints;
    acb_ptr coefficients;
    arb_t centre;
    int direction;
    slong precision;
} expansion;

void expansion_init(expansion *self, formula_ball *point);
void expansion_clear(expansion *self);

/* Sets the hints for the interval, of every step that has a Taylor series there. With direction 0
 * it is about the middle of [low, high]. With 1 or -1 it is about the breakpoint at low or high,
 * and a coefficient that vanishes there in the sense of breakpoint.h is taken to be 0. False if the
 * formula is singular at the centre, so that no narrower interval would have a series either. */
bool expand_on_interval(expansion *self, const arf_t low, const arf_t high, int direction,
                        slong precision);

/* After that, sets the hints for a box. */
void expand_on_box(expansion *self, const acb_t box);

#endif
