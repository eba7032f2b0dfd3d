/* Refines meshes until their sum is known well enough, or cannot be. */
#ifndef OQ_AUTO_DRIVER_H
#define OQ_AUTO_DRIVER_H

#include "auto/mesh.h"

/* The last two are for plans, whose ranges have no tail to close. */
typedef enum {
    OQ_FOR_ONE_W,
    OQ_FOR_EVERY_W,    /* up to the problem's */
    OQ_FOR_POLYNOMIALS /* only f and g are wanted, each to its own rounding all along */
} oq_purpose;

/* The meshes of one call. It points into itself. */
typedef struct {
    oq_purpose purpose;
    double growth; /* for polynomials: they will be weighted by up to this power of g */
    const oq_options *options;
    /* The meshes count their evaluations here, and note their latest failure. The driver gets past
     * some of those; only one that it returns reaches the call's result. */
    oq_result ledger;
    oq_diagnosis why;
    oq_mesh *first; /* or NULL */
    oq_mesh room_for_first;
} oq_run;

/* With none, the meshes are only opened and added up. */
typedef enum { OQ_NO_ROUND, OQ_ALL_ROUNDS } oq_rounds;

/* On success the result has a value and an estimate, but no verdict. */
oq_status oq_refine(oq_run *run, oq_rounds rounds, oq_result *result);

/* A plan's mesh aims at rounding, since |I| at other frequencies is unknown; but only for so many
 * evaluations, which a noisy f would use up. */
enum { OQ_PERFECTION_BUDGET = 50000 };

/* Noise of up to so much shows again when a plan's polynomials are sampled: it is not declared. */
#define OQ_MOST_PLAN_NOISE (256 * DBL_EPSILON)

/* suspects.c: whether to divide a panel whatever its error, and at what share of its length. */
bool oq_is_suspect(const oq_run *run, const oq_mesh *mesh, const oq_leaf *leaf);
double oq_where_to_divide(const oq_mesh *mesh, const oq_panel *panel);

/* trace.c, for options->trace: after each round; and all else, after the verdict. */
void oq_trace_round(const oq_options *options, const oq_result *result);
void oq_trace_end(const oq_run *run, const oq_result *result);

/* whole_panels.c: in place of oq_refine, if a part has a Hankel weight. Unless that settles the
 * sum, it makes each such term void. */
oq_status oq_try_whole_panels(oq_run *run, oq_result *result);

#endif
