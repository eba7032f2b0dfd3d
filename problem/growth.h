/* How an integrand grows towards a breakpoint at which no enclosure bounds it. This is read from
 * samples at distances from 2^-300 to 2^-1800, so it is evidence and not proof. */
#ifndef PROBLEM_GROWTH_H
#define PROBLEM_GROWTH_H

#include "problem/points.h"

enum { GROWTH_PROBES = 6 };

typedef enum {
    INTEGRABLE,
    DIVERGES,
    NOT_ABSOLUTELY /* |f s| is not integrable, but the integrand oscillates ever faster */
} growth_verdict;

typedef struct {
    growth_verdict verdict;
    log2_size distance[GROWTH_PROBES]; /* falling */
    log2_size level[GROWTH_PROBES];    /* distance times |f s|: the mass in one e-fold */
    log2_size beyond;                  /* the mass past the last */
} growth;

/* On the side of `at` that `direction` (1 or -1) points to. `g` may be NULL. */
growth growth_measure(formula_ball *f, formula_ball *g, const exact_points *points, const arf_t at,
                      int direction, log2_size width);

/* The mass within a distance of the point, where the level is as given. */
log2_size growth_mass(const growth *self, log2_size distance, log2_size level);

#endif
