#ifndef OQ_AUTO_PHASE_FIT_H
#define OQ_AUTO_PHASE_FIT_H

#include "auto/fit/panel.h"

/* Samples g, and g' if there is one. *scale is the size of g on the panel's first ancestor; if
 * it is 0 it is set. */
oq_status oq_fit_phase(oq_phase *phase, oq_integrand *integrand, const oq_span *span,
                       double *scale);

#endif
