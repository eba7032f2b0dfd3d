/* Why a result is not as good as was asked. */
#ifndef OQ_VERDICT_H
#define OQ_VERDICT_H

#include "method.h"

/* What kept a mesh from being refined further. */
typedef enum {
    OQ_NO_OBSTACLE,
    OQ_OUT_OF_BUDGET,
    OQ_DIVERGES,
    OQ_TOO_NARROW, /* a panel is a few ulps wide */
    OQ_NOISY
} oq_obstacle;

typedef struct {
    oq_obstacle obstacle;
    bool unbounded; /* no estimate holds */
    double where;   /* or NaN */
} oq_shortfall;

/* The parts of an estimate. `declared` is the caller's. */
typedef struct {
    double truncation, roundoff, input, phase, declared;
} oq_error_parts;

static inline double oq_irreducible_error(const oq_error_parts *parts) {
    return parts->roundoff + parts->input + parts->phase + parts->declared;
}

/* The error that the options allow a result. |I| is at least |value| less that error. */
static inline double oq_relative_allowance(const oq_options *options) {
    return options->rtol / (1 + options->rtol);
}

static inline double oq_allowed_error(const oq_options *options, const oq_result *result) {
    const double re = result->value.re, im = result->value.im, square = re * re + im * im;
    const double size = square > 1e-290 && square < 1e290 ? sqrt(square) : hypot(re, im);
    return oq_max(options->atol, size * oq_relative_allowance(options));
}

/* Gives a result that misses its tolerance a status, and a message with the one largest cause and
 * its remedy. */
oq_status oq_explain_miss(oq_shortfall shortfall, const oq_error_parts *parts, bool precise,
                          oq_result *result);

#endif
