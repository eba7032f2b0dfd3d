/* The principal value over a window that is symmetric about a pole. */
#ifndef OQ_POLE_WINDOW_H
#define OQ_POLE_WINDOW_H

#include "auto/fit/integrand.h"

/* On entry *radius is the most that it may be. Sets the result's value and estimate. */
oq_status oq_integrate_about_pole(oq_integrand *integrand, oq_split pole, double *radius);

#endif
