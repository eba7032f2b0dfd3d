/* The one place where a sum's value and estimate become a status and a cause. */
#ifndef OQ_VERDICT_H
#define OQ_VERDICT_H

#include "method.h"

/* The terms of an estimate, by cause. Only the first falls when a panel is divided. */
typedef struct {
    double truncation, roundoff, input, phase;
    double tails;    /* of what closes them */
    double declared; /* by the caller */
} oq_error_causes;

static inline double oq_irreducible_error(const oq_error_causes *error) {
    return error->roundoff + error->input + error->phase + error->tails + error->declared;
}

/* Why a result is no better than it is. */
typedef struct {
    oq_error_causes error;
    oq_cause obstacle;   /* what kept the panels from being refined further */
    bool voids_estimate; /* the obstacle may hide an error of any size */
    double where;        /* the obstacle's x, or NaN */
    double mass;         /* about the integral of |f s|, or some times that */
    bool has_exact_inputs;
} oq_diagnosis;

/* The error that the options allow a result. |I| is at least |value| less that error. */
static inline double oq_relative_allowance(const oq_options *options) {
    return options->rtol / (1 + options->rtol);
}

static inline double oq_size_of(const oq_result *result) {
    const double re = result->value.re, im = result->value.im, square = re * re + im * im;
    return square > 1e-290 && square < 1e290 ? sqrt(square) : hypot(re, im);
}

static inline double oq_allowed_error(const oq_options *options, const oq_result *result) {
    return oq_max(options->atol, oq_size_of(result) * oq_relative_allowance(options));
}

static inline bool oq_has_value(const oq_result *result) {
    return result->status == OQ_OK || (oq_is_miss(result->status) && !isnan(result->value.re));
}

static inline oq_status oq_accept(oq_result *result) {
    result->cause = OQ_CAUSE_NONE;
    result->message = "ok";
    result->where = NAN;
    return result->status = OQ_OK;
}

/* A result that meets its tolerance becomes ok. Any other gets the one largest cause and its remedy
 * from `why`. For a sum of finished results `why` is NULL, and a miss keeps the cause that
 * oq_add_result left. */
oq_status oq_give_verdict(const oq_options *options, const oq_diagnosis *why, oq_result *result);

/* Adds the value, the estimate and the evaluations. A failure of either becomes the sum's; of two
 * misses, that with the larger estimate. */
void oq_add_result(oq_result *sum, const oq_result *addend);

/* Makes J into a J + b J', where J' is `mirror`; or conj(J), if that is NULL. */
void oq_apply_coefficients(oq_result *result, double complex a, double complex b,
                           const oq_result *mirror);

#endif
