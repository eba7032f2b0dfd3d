/* Refines meshes until their sum is known well enough, or cannot be. */
#ifndef OQ_AUTO_DRIVER_H
#define OQ_AUTO_DRIVER_H

#include "auto/mesh.h"

/* The sum of the parts, judged by the tolerance. Those of one term are neighbours. */
oq_status oq_drive(const oq_parts *parts, const oq_options *options, oq_result *result);

/* ../sum.c: the same for any other method. */
oq_status oq_plain_sum(const oq_method *method, const oq_parts *parts, const oq_options *options,
                       oq_result *result);

/* It is shown each mesh that was opened, once the sum is judged. */
typedef struct oq_mesh_reader {
    void (*read)(const oq_mesh *mesh, void *data);
    void *data;
} oq_mesh_reader;

/* ../run.c: a run of `auto` whose term is_for_plan. */
oq_status oq_run_for_plan(const oq_problem *problem, const oq_options *options,
                          const oq_mesh_reader *reader, oq_result *result);

/* It points into itself. */
typedef struct {
    oq_term term;
    oq_part part;
    oq_mesh mesh;
    oq_diagnosis why;
} oq_plan_mesh;

/* The same loop makes a plan's panels. Clear the mesh in either case. */
oq_status oq_plan_mesh_make(oq_plan_mesh *out, oq_purpose purpose, double growth,
                            const oq_problem *problem, const oq_range *range,
                            const oq_options *options, oq_result *result);

/* A plan's mesh aims at rounding, since |I| at other frequencies is unknown; but only for so many
 * evaluations, which a noisy f would use up. */
enum { OQ_PERFECTION_BUDGET = 50000 };

/* Noise of up to so much shows again when a plan's polynomials are sampled: it is not declared. */
#define OQ_MOST_PLAN_NOISE (256 * DBL_EPSILON)

/* suspects.c: whether to divide a panel whatever its error, and at what share of its length. */
bool oq_is_suspect(const oq_mesh *mesh, const oq_leaf *leaf);
double oq_where_to_divide(const oq_mesh *mesh, const oq_panel *panel);

/* trace.c, for options->trace: after each round; and all else, after the verdict. */
void oq_trace_round(const oq_options *options, const oq_result *result);
void oq_trace_end(const oq_mesh *first, const oq_diagnosis *why);

#endif
