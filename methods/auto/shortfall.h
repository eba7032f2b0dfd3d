/* Why a mesh is not as good as was asked. */
#ifndef OQ_AUTO_SHORTFALL_H
#define OQ_AUTO_SHORTFALL_H

#include "method.h"

typedef struct {
    oq_status cause; /* OQ_BUDGET, OQ_DIVERGENT, or OQ_ROUNDING if nothing else stood in the way */
    bool blind;      /* no estimate holds */
    double where;    /* or NaN */
} oq_shortfall;

/* Sets the status of a result that misses its tolerance. */
oq_status oq_explain_miss(oq_shortfall shortfall, oq_result *result);

#endif
