/* Refines meshes until their sum is known well enough, or cannot be. */
#ifndef OQ_AUTO_DRIVER_H
#define OQ_AUTO_DRIVER_H

#include "auto/mesh.h"

/* The sum of the parts, judged by the tolerance. Those of one term are neighbours. */
oq_status oq_drive(const oq_parts *parts, const oq_options *options, oq_result *result);

/* It points into itself. */
typedef struct {
    oq_term term;
    oq_part part;
    oq_mesh mesh;
    oq_diagnosis why;
} oq_plan_mesh;

/* The same loop makes a plan's panels. Clear the mesh in either case. */
oq_status oq_plan_mesh_make(oq_plan_mesh *out, oq_purpose purpose, const oq_problem *problem,
                            const oq_range *range, const oq_options *options, oq_result *result);

/* For options->trace: after each round; and all else, after the verdict. */
void oq_trace_round(const oq_options *options, const oq_result *result);
void oq_trace_end(const oq_mesh *first, const oq_diagnosis *why);

#endif
