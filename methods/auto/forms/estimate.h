/* The error estimate of one piece. docs/internals/auto.md derives each term, and
 * tests/test_estimate.c has a case that needs it. Include a lanes_*.h first. */
#ifndef OQ_AUTO_ESTIMATE_H
#define OQ_AUTO_ESTIMATE_H

#include "auto/forms/pair.h"

/* Absolute errors, by cause. */
typedef struct {
    lanes truncation; /* what dividing the panel reduces */
    lanes halvable;   /* the part of that which is only rounding */
    lanes roundoff;   /* in the amplitude and the arithmetic */
    lanes input;      /* from the rounding of x, the limits and the factors */
    lanes phase;      /* from the rounding of w g */
} error_terms;

/* |exp(i a) - exp(i b)| <= min(2, |a - b|) */
static inline lanes chord(lanes angle) {
    return lanes_min(lanes_of(2), angle);
}

/* The errors that the caller declares. An infinite phase_error does not count at w = 0. */
static inline lanes declared_error(double amplitude_error, double phase_error,
                                   const frequency *at) {
    return amplitude_error + at->size * oq_min(phase_error, DBL_MAX);
}

/* A bound on the integral of weight exp(i w g), as in van der Corput's lemma: the weight's mass
 * within one radian of the anchor, and its size at the far end times a wavelength. */
static inline lanes unit_integral(const oq_piece *piece, wavelength z) {
    const oq_error_model *model = &piece->model;
    lanes near = z.power * model->near_scale;
    for (size_t l = 0; l < piece->logs; l++)
        near = near * (model->log_scale - z.log);
    return lanes_min(lanes_of(model->mass), near + z.size * model->far_scale);
}

/* How much more a polynomial of degree n and size 1 can give than a constant. By parts, it is the
 * slope at both ends over kappa, at most 2 * 2 n^2 / kappa (Markov), or its n oscillations. */
static inline lanes ripple_gain(wavelength z) {
    return lanes_min(lanes_of(OQ_DEGREE), z.size * (4.0 * OQ_DEGREE * OQ_DEGREE));
}

/* The roundoff of the fast form, in ulps of a unit integral: a calibrated four for its dozen
 * operations, the log's ulp magnified by exp(alpha log z), and what its series cancel. */
static inline lanes fast_form_ulps(const oq_piece *piece, wavelength z) {
    return 4 - z.log * fabs(piece->alpha) + z.size * (piece->fast.scale * piece->fast.cancellation);
}

/* That of the slow form, in ulps of the mass, which is the size of its terms. It is calibrated. The
 * weight's moments fall like k^-2(alpha + 1) log^logs k; the slower, the more errors add up. */
static inline double slow_form_ulps(const oq_piece *piece) {
    const double logs = (double)piece->logs;
    return 3 + logs / 2 + 20 * oq_max(0, 1 - 2 * (piece->alpha + 1) / (logs + 1));
}

static inline error_terms estimate_piece(const oq_piece *piece, const frequency *at, wavelength z) {
    const oq_error_model *model = &piece->model;
    const lanes mass = lanes_of(model->mass), zero = lanes_of(0);
    const lanes fast_from = lanes_of(piece->fast_from);
    const lanes unit = unit_integral(piece, z), ripple = ripple_gain(z);
    /* Noise spreads over all the coefficients, and gives each a quarter of its size. */
    const lanes noisy_unit = lanes_min(mass, unit * (1 + ripple / 4));
    const double ulp = DBL_EPSILON * model->size;

    /* What a polynomial misses of f may oscillate in step with the phase, so it gets no discount.
     */
    const lanes truncation_f = mass * model->amplitude_error;
    const lanes truncation_g = mass * model->size * chord(at->size * model->phase_error);
    const lanes straightening = lanes_min(mass, unit * ripple) * model->straightening_error;

    const lanes noise_f = noisy_unit * model->noise;
    const lanes arithmetic = ulp * lanes_choose(at->size, fast_from, mass * slow_form_ulps(piece),
                                                unit * fast_form_ulps(piece, z));
    /* A smooth change of the amplitude: its size and its variation both count. */
    const lanes drift = lanes_min(mass, 2 * unit) * model->drift;

    /* Noise in g turns the integrand; or, seen as a change of variable, it changes the slope. */
    const lanes noise_g = model->size * lanes_min(mass * chord(at->size * model->phase_noise),
                                                  noisy_unit * oq_min(model->slope_noise, 1e100));
    /* The slow form has no part at each end for the tally to weigh, so it answers for the nodes. */
    const lanes slow_nodes = lanes_choose(
        at->size, fast_from,
        model->size * unit * chord(at->size * model->node_error + at->error * model->node_size),
        zero);

    /* Across a stationary point, halving the panel divides that noise by eight. */
    const lanes phase = noise_g + slow_nodes;
    const lanes reducible = lanes_choose(at->size, lanes_of(model->divide_from), zero, phase);
    return (error_terms){
        .truncation = truncation_f + truncation_g + straightening + reducible,
        .halvable = reducible,
        .roundoff = noise_f + arithmetic + model->underflow,
        .input = drift,
        .phase = phase - reducible,
    };
}

#endif
