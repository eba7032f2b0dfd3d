/* Whether the integral over a tail exists, from a few very deep samples: evidence, not proof. */
#ifndef PROBLEM_TAIL_TREND_H
#define PROBLEM_TAIL_TREND_H

#include "problem/tail_view.h"

typedef struct {
    bool oscillates;    /* the phase never comes to rest */
    bool falls;         /* enough for a smooth integrand to converge */
    bool falls_clearly; /* like a power, which an oscillating f could not feign */
    bool cannot_cancel; /* f keeps its sign, or grows exponentially */
} tail_trend;

/* The samples lie beyond `log_r`. */
tail_trend tail_trend_of(tail_view *view, double log_r, bool with_phase);

/* Whether g grows like a power, or faster, towards a finite limit. */
bool phase_is_unbounded(tail_view *view);

#endif
