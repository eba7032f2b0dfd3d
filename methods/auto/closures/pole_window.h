/* Principal values. About each pole lies a window: a wide one if it can be (residue.h), or else a
 * symmetric one of a few radians, which has moments of its own. Between the windows a pole is a
 * factor like any other. */
#ifndef OQ_POLE_WINDOW_H
#define OQ_POLE_WINDOW_H

#include "auto/closures/residue.h"
#include "auto/closures/tail.h"
#include "auto/forms/piece.h"

typedef struct {
    double radius;
    double complex value;
    double truncation, roundoff;
    bool is_rough; /* the truncation is a good share of the amplitude */
    bool is_wide;
    oq_split ends[2];
} oq_window;

/* A wide window, as a plan keeps it. */
typedef struct {
    oq_residue residue;
    oq_piece quotient;
} oq_pole_piece;

/* Moves *pole to the next one below `high`. False if there is none. */
bool oq_next_pole(const oq_problem *problem, oq_split *pole, oq_split high);

/* The window lies within the range of the integrand's part. A wide one goes into `kept`, unless
 * that is NULL. */
oq_status oq_integrate_about_pole(oq_window *out, oq_pole_piece *kept, oq_integrand *integrand,
                                  oq_split pole);

#endif
