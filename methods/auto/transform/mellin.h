/* Every kernel is K(t) = scale t^power (a J_order(t) + b Y_order(t)) for t > 0, and the same with
 * other weights for t < 0: the cosine, the sine and exp(i t) have the orders -1/2 and 1/2. So one
 * formula gives the Mellin transform of each, the integral of t^(s - 1) K(t) from 0 to infinity. */
#ifndef OQ_MELLIN_H
#define OQ_MELLIN_H

#include "numerics/cylinder.h"

typedef struct {
    double scale, power, order;
    oq_cylinder_weights weights[2]; /* for t > 0, and for t < 0 */
    /* The transform exists for Re s between these: K goes like t^-least_bias at 0, and its waves
     * like t^(1 - most_bias) far out. */
    double least_bias, most_bias;
} oq_mellin_kernel;

oq_mellin_kernel oq_mellin_kernel_of(oq_kernel kernel, double order);

static inline bool oq_has_second_kind(const oq_mellin_kernel *self) {
    return self->weights[0].b != 0;
}

/* At s = bias + i omega, for omega >= 0: the transform with a = 1 and b = 0, and that of Y over
 * it. The first is good to some ulps of its phase, which is about omega log omega. */
double complex oq_mellin_of_j(const oq_mellin_kernel *self, double bias, double omega);
double complex oq_mellin_y_over_j(const oq_mellin_kernel *self, double bias, double omega);

/* A bound of |K(t)| for 2^octave <= |t| <= 2^(octave + 2): the products of two octaves. */
double oq_kernel_bound(const oq_mellin_kernel *self, int octave);

#endif
