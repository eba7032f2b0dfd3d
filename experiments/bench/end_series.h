/* Our own idea for the integral of f(x) H0(w x) over [0, 1], with GSL's tools: one Chebyshev
 * series, and its derivatives at the two ends. It calls no routine of quadrature, and has no
 * estimate. */
#ifndef EXPERIMENTS_END_SERIES_H
#define EXPERIMENTS_END_SERIES_H

#include <oscquad/oscquad.h>

enum { END_SERIES_MOST_ORDER = 32 };

typedef struct {
    oq_complex_fn f; /* real */
    double w;
    size_t order;
    oq_complex value; /* NaN in a build without GSL */
} end_series_call;

/* A timed_task's function. */
void end_series_run(void *call);

#endif
