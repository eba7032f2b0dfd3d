/* Divides a mesh's panels until the integral is known well enough, or cannot be. */
#ifndef OQ_AUTO_REFINE_H
#define OQ_AUTO_REFINE_H

#include "auto/mesh.h"

/* Fills an empty mesh. On success its result has a value and an estimate for problem->w; the
 * tolerance may still be unmet. */
oq_status oq_refine(oq_mesh *mesh);

/* The core of `auto`: the integral against exp over a finite range with no pole in it. */
oq_status oq_run_mesh(const oq_problem *problem, const oq_range *range, const oq_options *options,
                      oq_result *result);

#endif
