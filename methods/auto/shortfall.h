/* Why a mesh is not as good as was asked. */
#ifndef OQ_AUTO_SHORTFALL_H
#define OQ_AUTO_SHORTFALL_H

#include "method.h"

typedef struct {
    oq_status cause; /* OQ_BUDGET, OQ_DIVERGENT, or OQ_ROUNDING if nothing else stood in the way */
    bool blind;      /* no estimate holds */
    double where;    /* or NaN */
} oq_shortfall;

/* The error that the options allow a result. |I| is at least |value| less that error. */
static inline double oq_relative_allowance(const oq_options *options) {
    return options->rtol / (1 + options->rtol);
}

static inline double oq_allowed_error(const oq_options *options, const oq_result *result) {
    return oq_max(options->atol,
                  hypot(result->value.re, result->value.im) * oq_relative_allowance(options));
}

/* Sets the status of a result that misses its tolerance. */
oq_status oq_explain_miss(oq_shortfall shortfall, oq_result *result);

#endif
