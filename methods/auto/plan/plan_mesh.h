/* The driver makes a plan's panels too. */
#ifndef OQ_AUTO_PLAN_MESH_H
#define OQ_AUTO_PLAN_MESH_H

#include "auto/driver.h"

/* It points into itself. */
typedef struct {
    oq_term term;
    oq_part part;
    oq_run run;
} oq_plan_mesh;

/* `poles` has room for each of the problem's, if it has any. Clear out->run.first in either case.
 */
oq_status oq_plan_mesh_make(oq_plan_mesh *out, oq_purpose purpose, double growth,
                            oq_pole_piece *poles, const oq_problem *problem, const oq_range *range,
                            const oq_options *options, oq_result *result);

#endif
