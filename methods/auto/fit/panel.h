/* A panel of `auto`: f and g on a span, as polynomials in tau. Nothing in it depends on w. */
#ifndef OQ_AUTO_PANEL_H
#define OQ_AUTO_PANEL_H

#include "auto/fit/grid.h"

/* The whole part of a larger exponent goes into the amplitude. */
enum { OQ_MAX_ALPHA = 6 };

/* g at an end of a panel, and how far the true g there may be from it. */
typedef struct {
    oq_split g;
    double error;
} oq_node;

/* g(x) - g(anchor). It takes the sampled values at both ends, so neighbours agree. */
typedef struct {
    size_t degree;
    double c[OQ_POINTS + 1];
    double values[OQ_POINTS]; /* as sampled; unset where the caller vouches for g */
    double rise;              /* the last of them */
    double noise_level;       /* oq_noise_level of those */
    double noise, slope_noise;
    double error;
    bool rough;
    oq_node near, far; /* the anchor, and the end */
} oq_phase;

/* A sample off a panel's grid, and by how much the panel's polynomial misses it. */
typedef struct {
    oq_split x;
    double residual;
    double complex value;
} oq_check_point;

/* Noise that grows towards a point, as the halves beside that point have shown it. */
typedef struct {
    size_t halvings;                    /* in a row, that left a faintly rough half */
    double first_roughness, first_mass; /* of the first of those halves */
    double mass, ratio;                 /* of the last, and that over the one before */
    double contraction;                 /* of their mass, in one halving */
    bool is_seen;
    double noise_mass; /* the most error times width among them, since it was seen */
} oq_cancellation;

/* What a panel inherits from the panels that it was cut from. */
typedef struct {
    double first_width, amplitude_scale, phase_scale; /* of the first of them */
    oq_check_point amplitude_check, phase_check;      /* the sample that was missed by most */
    double raw_error; /* of the amplitude's fit, before any allowance */
    /* The least error times width of the rough ones, now and 8 to 16 divisions ago. */
    size_t rough_halvings;
    double envelope, envelope_recent, envelope_old;
    double contraction;      /* of the envelope, in one division */
    size_t plateau_halvings; /* divisions in a row that left the error as it was in both halves */
    bool has_zero;           /* f was 0 inside one of the rough ones */
    bool has_spike;          /* nearer to an end than any of its points */
    bool was_closed;         /* at a singular end */
    unsigned char failed_closures;
    oq_cancellation cancellation;
} oq_history;

/* What f was at a point where it was not finite. */
typedef enum { OQ_NO_HOLE, OQ_ZERO_OVER_ZERO, OQ_INFINITE_VALUE } oq_hole;

typedef struct {
    oq_span span;
    double alpha, power; /* the weight is |x - anchor|^alpha log^logs |x - anchor|; alpha + 1 */
    size_t logs;
    oq_vector values, c; /* of the amplitude: f times the other factors */
    oq_fit fit;
    oq_hole hole;
    double size;         /* of the amplitude */
    double drift;        /* how far the rounding of x and of the inputs can move it */
    bool unexplained;    /* something was seen here that the polynomials have not caught */
    bool noisy;          /* the error is the callbacks' noise, which no division reduces */
    bool has_false_zero; /* f underflows or cancels, beside a singularity that still holds mass */
    oq_phase phase;
    oq_history history;
} oq_panel;

/* Samples and fits. `parent` is NULL, or the panel that this was cut from. */
oq_status oq_panel_fit(oq_panel *panel, oq_integrand *integrand, const oq_span *span,
                       const oq_panel *parent);

static inline double oq_panel_width(const oq_panel *panel) {
    return fabs(panel->span.length);
}

static inline bool oq_is_weighted(const oq_panel *panel) {
    return panel->alpha != 0 || panel->logs > 0;
}

static inline double oq_weight_at(double alpha, size_t logs, double distance) {
    double weight = oq_power(distance, alpha);
    for (size_t k = 0; k < logs; k++)
        weight *= log(distance);
    return weight;
}

/* At least half of the range of w g. */
static inline double oq_phase_radians(const oq_phase *phase, double w) {
    double variation = 0;
    for (size_t k = 1; k <= phase->degree; k++)
        variation += fabs(phase->c[k]);
    return fabs(w) * variation;
}

/* Turns values of f at count <= OQ_POINTS values of tau into the amplitude. Returns the largest
 * finite factor. */
long double oq_times_amplitude_factors(const oq_panel *panel, const oq_problem *problem,
                                       size_t count, const double *tau, oq_vector *values);

#endif
