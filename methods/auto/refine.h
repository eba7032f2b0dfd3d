/* Divides a mesh's panels until the integral is known well enough, or cannot be. */
#ifndef OQ_AUTO_REFINE_H
#define OQ_AUTO_REFINE_H

#include "auto/mesh.h"

/* Fills an empty mesh. On success its result has a value and an estimate for problem->w; the
 * tolerance may still be unmet. */
oq_status oq_refine(oq_mesh *mesh);

#endif
