/* Encloses a formula over a real interval, and over boxes about it in the complex plane. */
#ifndef FORMULA_ENCLOSURE_H
#define FORMULA_ENCLOSURE_H

#include <stdint.h>

#include "formula/formula_ball.h"
#include "formula/interval.h"

/* A function on an interval: |f| <= bound, and f is within `radius` of a constant. */
typedef struct {
    log2_size bound, radius;
} range_bound;

/* On the interval, f is within `deviation` of a function that is analytic on a box, and that is
 * within `radius` of a constant there. */
typedef struct {
    log2_size radius, deviation;
} box_bound;

/* Enclosures of one step that were found another way. Either may be NULL. */
typedef struct {
    acb_srcptr on_axis, on_box;
    operand_side side; /* if on_axis is given */
} step_hint;

typedef struct enclosed_step enclosed_step;

/* Holds registers, so each thread needs its own. */
typedef struct {
    formula_ball *point; /* for the constants, and to count the work */
    enclosed_step *steps;
    acb_ptr on_axis, on_box;
    const step_hint *hints; /* one a step, or NULL */
    slong precision;
} enclosure;

void enclosure_init(enclosure *self, formula_ball *point);
void enclosure_clear(enclosure *self);

/* Each step takes its hint where that is the tighter. */
range_bound enclose_interval(enclosure *self, const arf_t low, const arf_t high,
                             const step_hint *hints, slong precision);

/* The rest speak of the last interval. */

/* `box` holds it, and is symmetric about the real axis. A step whose radius there, times `gain`,
 * would exceed its radius on the interval is held constant, and its variation becomes deviation.
 * So a tiny part need not be analytic, and a huge one need not be bounded. */
box_bound enclose_box(enclosure *self, const acb_t box, log2_size gain);

/* The value on any box, symmetric or not, with nothing held constant. It is not finite unless the
 * formula is analytic there and has no step such as conj, which needs a symmetric box. */
acb_srcptr enclose_tile(enclosure *self, const acb_t tile);

/* Whether the formula is real on the interval, so that its values below the axis mirror those
 * above. */
bool enclosure_is_real(const enclosure *self);

/* The first step that may not be analytic on the interval, or SIZE_MAX. */
size_t enclosure_obstruction(const enclosure *self);

/* Whether a sum is enclosed far more widely than its value at self->point's last x warrants, as
 * x - sin(x) is near 0. */
bool enclosure_overestimates(const enclosure *self);

#endif
