#ifndef OQ_AUTO_FIRST_PANELS_H
#define OQ_AUTO_FIRST_PANELS_H

#include "numerics/sides.h"

/* The panel of `side` that starts at `low`. It is at most twice as wide as its distance from any
 * singular point but its own, where 33 points resolve a factor to rounding. */
oq_side oq_first_panel(const oq_problem *problem, const oq_side *side, double low);

/* The part of `whole` from low to high. It keeps the anchor and its factors if it touches them. */
oq_side oq_part_of(const oq_side *whole, double low, double high);

#endif
