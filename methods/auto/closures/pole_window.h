/* The principal value over a window that is symmetric about a pole. */
#ifndef OQ_POLE_WINDOW_H
#define OQ_POLE_WINDOW_H

#include "numerics/span.h"

/* On entry *radius is the most that it may be. Sets the result's value and estimate. */
oq_status oq_integrate_about_pole(const oq_problem *problem, oq_split pole, double *radius,
                                  oq_result *result);

#endif
