/* Whether Cauchy's theorem lets a real stretch be replaced by the paths from its two ends. */
#ifndef OQ_DESCENT_CONTOUR_H
#define OQ_DESCENT_CONTOUR_H

#include "numerics/descent_path.h"

/* Finds a height w Im g at which the paths can be joined by a contour that adds nothing, with f and
 * g analytic in between. Refuses if there is none. The paths have been begun, and not followed. A
 * rule whose weights fall only as exp(-decay q^r) needs the greater height. */
oq_status oq_close_contour(const oq_path *left, const oq_path *right, double decay, double *height,
                           oq_result *result);

#endif
