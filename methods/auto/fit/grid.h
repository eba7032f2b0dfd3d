/* The points of a panel, and the repairs that samples on them may need. */
#ifndef OQ_AUTO_GRID_H
#define OQ_AUTO_GRID_H

#include "auto/fit/series.h"
#include "numerics/sides.h"

/* From this reach on, the points are too coarsely rounded for a panel to show any trend. */
#define OQ_GRAINY_REACH 1e11

typedef struct {
    oq_side side;
    double length;       /* end - anchor */
    double reach;        /* max |x| / |length|: the rounding of x is eps * reach in tau */
    double outer_reach;  /* the same, with the largest |x| of the whole interval */
    double silent_shift; /* oq_silent_shift, in tau */
    double x[OQ_POINTS];
} oq_grid;

void oq_grid_init(oq_grid *grid, const oq_problem *problem, oq_side side);

/* Values that are NaN or infinite at a few separate points, as at a removable 0/0, are replaced
 * by the interpolant of the rest. Returns how many were. If they are more, or side by side, it
 * returns OQ_POINTS. *where is one of them. */
size_t oq_fill_holes(const oq_grid *grid, double values[OQ_POINTS], double *where);

/* How far a filled value may be off, from the coefficients of the fit. `im` may be NULL. */
double oq_hole_doubt(const double *re, const double *im);

/* Raises the errors of a fit through a filled hole by that. */
void oq_allow_for_hole(oq_fit *fit, const double *re, const double *im, double size);

/* A point just beside one of the panel's points, and inside the panel. */
double oq_grid_beside(const oq_grid *grid, double x);

/* Far from the origin the points are visibly rounded. This moves the values, to first order,
 * to where the points should have been. */
void oq_undo_point_rounding(const oq_grid *grid, double values[OQ_POINTS]);

/* The size below which coefficients may be rounding, for values of this extent on a panel whose
 * ancestor had values of size `scale`. */
double oq_noise_level(const oq_grid *grid, oq_extent extent, double scale);

/* oq_judge_fit at that level, for the coefficients of a user's function. */
oq_fit oq_judge_samples(const oq_grid *grid, const double *re, const double *im, oq_extent extent,
                        double scale);

#endif
