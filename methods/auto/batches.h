/* A call of f can cost far more than a point does. So a plan samples many panels in one call, ahead
 * of their fits. For any other integrand these do nothing. */
#ifndef OQ_AUTO_BATCHES_H
#define OQ_AUTO_BATCHES_H

#include "auto/first_panels.h"
#include "auto/mesh.h"

/* Before each first panel; `laid` is the number before it in this walk. */
oq_status oq_sample_first_panels(oq_integrand *integrand, const oq_first_panels *walk, size_t laid);

/* Before each leaf is divided. */
oq_status oq_sample_halves(oq_mesh *mesh, const oq_leaf *leaf);

#endif
