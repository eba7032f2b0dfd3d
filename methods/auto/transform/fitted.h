/* What a plan knows of f, as the transform needs it. */
#ifndef OQ_FITTED_H
#define OQ_FITTED_H

#include "method.h"

/* The errors are those of an oq_panel, in units of f. */
typedef struct {
    double low, high;
    double size, noise, drift, error;
} oq_fitted_panel;

typedef struct {
    const oq_problem *problem; /* g is x, and f is the panels' polynomials: it never fails */
    size_t count;
    const oq_fitted_panel *panels; /* ascending, without gaps */
    /* For the lower end and the upper, if it is infinite: the |x| from which f has no feature, and
     * whether it is negligible beyond the panels. */
    double smooth_from[2];
    bool has_faded[2];
    double declared_error; /* by the caller, at the highest w */
    size_t points_a_panel; /* of a grid: so many are worth their time */
} oq_fitted_f;

#endif
