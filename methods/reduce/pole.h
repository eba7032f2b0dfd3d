/* Principal values. About each pole lies a window of a few radians, which has moments of its own.
 * Between the windows a pole is a factor like any other. */
#ifndef OQ_POLE_H
#define OQ_POLE_H

#include "reduce/part.h"

/* As oq_run_with_tails, but poles may lie inside the range. */
oq_status oq_run_with_poles(const oq_problem *problem, const oq_range *range,
                            const oq_options *options, oq_result *result);

#endif
