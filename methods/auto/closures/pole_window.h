/* Principal values. About each pole lies a symmetric window of a few radians, which has moments of
 * its own. Between the windows a pole is a factor like any other. */
#ifndef OQ_POLE_WINDOW_H
#define OQ_POLE_WINDOW_H

#include "auto/closures/tail.h"

typedef struct {
    double radius;
    double complex value;
    double truncation, roundoff;
    bool is_rough; /* the truncation is a good share of the amplitude */
} oq_window;

/* Moves *pole to the next one below `high`. False if there is none. */
bool oq_next_pole(const oq_problem *problem, oq_split *pole, oq_split high);

/* The window lies within the range of the integrand's part. */
oq_status oq_integrate_about_pole(oq_window *out, oq_integrand *integrand, oq_split pole);

#endif
