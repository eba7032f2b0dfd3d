/* A panel's integral as a function of w, in two forms that each cost O(n) a frequency.
 * evaluate.h evaluates them. */
#ifndef OQ_AUTO_PIECE_H
#define OQ_AUTO_PIECE_H

#include <stdint.h>

#include "auto/forms/straighten.h"

enum { OQ_OCTAVES = 24 };

/* Large |kappa|, kappa = w (g(end) - g(anchor)), with z = i / kappa:
 *     z^(alpha + 1) sum over l of (log z)^l near_l(z)  +  exp(i kappa) z far(z).
 * For a plain panel this is back-substitution in Levin's banded system, done once for all w; the
 * near part is the separated singularity. The coefficients are those of powers of scale / kappa,
 * with the powers of i included. */
typedef struct {
    size_t near_count, far_count;
    double scale; /* the least |kappa| that it serves */
    double near_re[OQ_MAX_LOGS + 1][OQ_POINTS], near_im[OQ_MAX_LOGS + 1][OQ_POINTS];
    double far_re[OQ_FAR_TERMS], far_im[OQ_FAR_TERMS];
    double complex turn; /* i^(alpha + 1) */
    double cancellation; /* the terms' sizes after the first, over the amplitude's, at `scale` */
    bool trimmed;        /* then these many terms do from |kappa| = 2^octave scale on */
    uint8_t near_terms[OQ_OCTAVES], far_terms[OQ_OCTAVES];
} oq_fast_form;

enum { OQ_SLOW_TERMS = 140 };

/* Small |w|: with g - g(anchor) = centre + radius u, Jacobi and Anger's expansion gives
 *     exp(i w centre) sum over m of b_m J_m(w radius),
 * where b_m is 2 i^m times the moment of T_m(u). It is stable at every w, 0 included. */
typedef struct {
    size_t count;
    double centre, radius;
    double re[OQ_SLOW_TERMS], im[OQ_SLOW_TERMS];
} oq_slow_form;

/* What estimate.h needs. Sizes are in units of the amplitude unless they say otherwise. */
typedef struct {
    double size;
    double mass;       /* the integral of |weight| */
    double near_scale; /* the weight's integral over one radian at the anchor is at most */
    double log_scale;  /*   near_scale |z|^(alpha + 1) (log_scale + |log |z||)^logs, */
    double far_scale;  /* and further on, far_scale |z| */
    double amplitude_error, straightening_error, noise, drift;
    double underflow;                /* absolute */
    double phase_error, phase_noise; /* in units of g */
    double slope_noise;              /* relative */
    double node_error, node_size;    /* of g, the larger of both nodes' */
    double divide_from;              /* the |w| from which halving reduces the phase's rounding */
} oq_error_model;

/* Over more radians than this, the rounding of the phase outweighs a slow form's other errors. */
enum { OQ_WIDE_PHASE = 8 };

/* Noise that comes from the nodes' errors is the same on a smaller panel. */
static inline bool oq_halving_reduces_noise(const oq_error_model *model) {
    return model->node_error < model->phase_noise / 16;
}

typedef struct {
    double alpha;
    size_t logs;
    double rise;      /* g(end) - g(anchor); 0 unless the phase was straightened */
    double fast_from; /* the fast form serves |w| from here up; infinite if there is none */
    oq_node near, far;
    bool backward; /* the anchor is the upper end */
    oq_error_model model;
    oq_fast_form fast;
    oq_slow_form slow;
} oq_piece;

/* Prepares the forms for least_w <= |w| <= most_w. If the panel must be divided first, the piece
 * has the value 0 and twice its mass as error. */
void oq_piece_build(oq_piece *piece, const oq_panel *panel, double least_w, double most_w);

/* Its two steps: the ends and the error model, and then the forms. */
void oq_piece_begin(oq_piece *piece, const oq_panel *panel, const oq_panel_weight *weight);
void oq_piece_add_forms(oq_piece *piece, const oq_panel *panel, const oq_panel_weight *weight,
                        double least_w, double most_w);

/* fast_form.c: false if the series do not converge, or cancel too much, at |kappa| = scale. */
bool oq_build_fast(oq_fast_form *form, const oq_straight *straight, double size, double scale,
                   bool insist);

/* Worth its cost only for a sweep. */
void oq_trim_fast(oq_piece *piece);

/* slow_form.c: how many terms serve |w radius| <= k. */
size_t oq_slow_terms(double k);
void oq_build_slow(oq_slow_form *form, const oq_straight *straight, double rise, double most_w);

/* The slow form without straightening, so across a stationary point. False if most_w is too
 * large for it. */
bool oq_build_slow_curved(oq_slow_form *form, const oq_panel *panel, const oq_panel_weight *weight,
                          double most_w);

#endif
