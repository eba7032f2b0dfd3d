/* Makes a monotone phase linear. With v = (g - g(anchor)) / (g(end) - g(anchor)) as the variable,
 * a panel's integral is a sum of terms
 *     integral over [0, 1] of P(v) weight(v) exp(i kappa v) dv,
 * in which P is a polynomial that does not depend on w. */
#ifndef OQ_AUTO_STRAIGHTEN_H
#define OQ_AUTO_STRAIGHTEN_H

#include "auto/forms/weight.h"

/* With slopes further apart than this, a polynomial in v has no chance. */
#define OQ_LEAST_SLOPE_RATIO (1.0 / 48)

typedef struct {
    oq_weight weight;
    size_t degree;
    const oq_vector *c;
} oq_weighted_series;

typedef struct {
    size_t count;
    oq_weighted_series terms[OQ_MAX_LOGS + 1];
    oq_vector storage[OQ_MAX_LOGS + 1];
    double gain;        /* the most by which the change of variable magnifies the amplitude */
    double least_slope; /* of v, by tau */
    double error;       /* truncation of the new polynomials, like oq_fit.error */
    double noise;
} oq_straight;

/* False if the phase is stationary on the panel, or nearly, or the weight has more than
 * OQ_MAX_LOGS logarithms. `out` may point into the panel. */
bool oq_straighten(const oq_panel *panel, const oq_panel_weight *weight, oq_straight *out);

#endif
