/* Every Bessel kernel is a J_v(|t|) + b Y_v(|t|), times sqrt(pi / 2|t|) if it is spherical. Here
 * v is the modulus of its order. The weights a and b depend on the signs of the order and of t. */
#ifndef OQ_CYLINDER_H
#define OQ_CYLINDER_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

#include "numerics/bessel_blocks.h"

typedef struct {
    double complex a, b;
} oq_cylinder_weights;

typedef struct {
    oq_bessel functions;
    bool is_spherical, has_tables, has_blocks;
    double order;                   /* not negative: J goes like t to this power */
    oq_cylinder_weights weights[2]; /* for t >= 0, and for t < 0 */
} oq_cylinder;

void oq_cylinder_init(oq_cylinder *self, oq_kernel kernel, double order);
void oq_cylinder_weights_of(oq_kernel kernel, double order, oq_cylinder_weights weights[2]);

/* What multiplies both functions. */
static inline double oq_cylinder_scale(const oq_cylinder *self, double t) {
    return self->is_spherical ? sqrt(OQ_PI / 2 / fabs(t)) : 1;
}

/* H1(t) exp(-i t), times the scale, for t >= 2. */
double complex oq_cylinder_waves(const oq_cylinder *self, long double t);

/* a J + b Y with these weights, times the scale. */
double complex oq_cylinder_combination(const oq_cylinder *self, oq_cylinder_weights weights,
                                       long double t);

static inline double complex oq_cylinder_at(const oq_cylinder *self, long double t) {
    return oq_cylinder_combination(self, self->weights[t < 0], t);
}

/* exp(i pi x), exactly where 2 x is whole. */
double complex oq_half_turns(double x);

#endif
