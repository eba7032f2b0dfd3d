/* A panel of `auto`: f and g on a short stretch, as polynomials in tau = (x - anchor) / (end -
 * anchor). Nothing in it depends on w. */
#ifndef OQ_AUTO_PANEL_H
#define OQ_AUTO_PANEL_H

#include "auto/fit/series.h"
#include "numerics/sides.h"

/* More logarithms on one point, and the whole part of a larger exponent, go into the amplitude. */
enum { OQ_MAX_LOGS = 4, OQ_MAX_ALPHA = 6 };

/* g at an end. It is within `doubt` of the true g there; `w_doubt` applies if w is inexact. */
typedef struct {
    double g, doubt, w_doubt;
} oq_node;

/* g(x) - g(anchor). It takes the sampled values at both ends, so neighbours agree. */
typedef struct {
    size_t degree;
    double c[OQ_POINTS + 1];
    double values[OQ_POINTS]; /* as sampled */
    double noise_level;       /* oq_noise_level of those */
    double noise, slope_noise;
    double error;
    bool rough;
    oq_node near, far; /* the anchor, and the end */
} oq_phase;

/* The sample of an ancestor that this panel's polynomials miss by most. */
typedef struct {
    double x, miss;
    double complex value;
} oq_witness;

/* What a panel knows of its ancestors. */
typedef struct {
    double amplitude_scale, phase_scale; /* on the first of them */
    oq_witness amplitude_witness, phase_witness;
    double raw_error; /* of the amplitude's fit, before any allowance */
    /* The least error times width of the rough ones, now and 8 to 16 divisions ago. */
    size_t rough_depth;
    double envelope, envelope_recent, envelope_old;
    double contraction; /* of the envelope, in one division */
} oq_lineage;

/* What f was at a point where it was not finite. */
typedef enum { OQ_NO_HOLE, OQ_ZERO_OVER_ZERO, OQ_POLE } oq_hole;

typedef struct {
    oq_side side;
    double alpha; /* the weight is |x - anchor|^alpha log^logs |x - anchor| */
    size_t logs;
    oq_vector values, c; /* of the amplitude: f times the other factors */
    oq_fit fit;
    oq_hole hole;
    double size;      /* of the amplitude */
    double drift;     /* how far the rounding of x and of the singular points can move it */
    bool unexplained; /* something was seen here that the polynomials have not caught */
    oq_phase phase;
    oq_lineage lineage;
} oq_panel;

/* Samples and fits. `parent` is NULL, or the panel of which this is a half. */
oq_status oq_panel_fit(oq_panel *panel, const oq_problem *problem, oq_side side,
                       const oq_panel *parent, oq_result *result);

/* Beside a 0/0, a formula such as (1 - cos x) / x^2 is the noisier the closer it is sampled. True
 * if `half` shows that of `whole`, whose error is then reckoned as noise and not divided further.
 */
bool oq_settle_for_noise(oq_panel *whole, const oq_panel *half);

static inline double oq_panel_width(const oq_panel *panel) {
    return fabs(panel->side.end - panel->side.anchor);
}

#endif
