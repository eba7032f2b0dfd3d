/* A hole is a single point at which a callback gives NaN or an infinity, as at a removable 0/0. */
#ifndef OQ_AUTO_HOLES_H
#define OQ_AUTO_HOLES_H

#include "auto/fit/grid.h"

/* Replaces a few separate holes by the interpolant of the other values, and returns how many there
 * were. If they are more, or side by side, it returns OQ_POINTS. *tau is that of one of them. */
size_t oq_fill_holes(const oq_grid *grid, double values[OQ_POINTS], double *tau);

/* A tau just beside a hole's. If the callback is not finite there either, it is no hole. */
double oq_beside_hole(const oq_grid *grid, double tau);

/* How far a filled value may be off, from the coefficients of the fit. `im` may be NULL. */
double oq_hole_error(const double *re, const double *im);

/* Raises the errors of a fit through a filled hole by that. */
void oq_allow_for_hole(oq_fit *fit, const double *re, const double *im, double size);

#endif
