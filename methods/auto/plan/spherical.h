/* A spherical Bessel function is sines and cosines over powers of w x. So on a finite interval away
 * from 0, a few plans of pieces serve it: where a table ends too far out for its transform. */
#ifndef OQ_AUTO_SPHERICAL_H
#define OQ_AUTO_SPHERICAL_H

#include "method.h"

/* Above it the terms cancel over too many radians. */
enum { OQ_MOST_WAVE_ORDER = 4 };

/* Start from zero. */
typedef struct {
    size_t count; /* the order plus one; or 0 */
    oq_plan *plans[OQ_MOST_WAVE_ORDER + 1];
    double declared_error;
} oq_spherical_waves;

bool oq_is_sum_of_waves(const oq_problem *problem);

/* `problem` is a surrogate's. It fails only if memory runs out. Clear it in either case. */
oq_status oq_spherical_make(oq_spherical_waves *out, const oq_problem *problem, oq_simd simd);
void oq_spherical_clear(oq_spherical_waves *self);

/* Sets the values and the estimates, which may be NaN, of up to OQ_WAVES_A_CALL frequencies. */
enum { OQ_WAVES_A_CALL = 64 };
void oq_spherical_evaluate(const oq_spherical_waves *self, size_t count, const double *w,
                           const double *w_low, oq_result *results);

#endif
