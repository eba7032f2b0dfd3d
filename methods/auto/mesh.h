/* Divides the interval into panels until the integral is known well enough. */
#ifndef OQ_AUTO_MESH_H
#define OQ_AUTO_MESH_H

#include "auto/forms/lanes_scalar.h"

#include "auto/forms/kernel.h"
#include "auto/shortfall.h"

typedef struct {
    oq_panel panel;
    piece_ends ends;
    outcome part;
    pair turn;          /* the rotation at the lower end */
    double mass;        /* about the integral of |f s| */
    double low_w_error; /* in a sweep: the truncation that only low frequencies see */
    size_t next;        /* to the right; 0 after the last */
} oq_leaf;

enum { OQ_FIRST_LEAVES = 4 };

/* Leaf 0 is the leftmost. The mesh points into itself, so it must not move. */
typedef struct {
    const oq_problem *problem;
    const oq_options *options;
    oq_result *result;
    bool for_sweep; /* good for every |w| <= |problem->w| */
    frequency at;
    oq_leaf *leaves;
    size_t count, capacity;
    oq_leaf first_leaves[OQ_FIRST_LEAVES]; /* so that a small mesh allocates nothing */
    double allowed;                        /* the error that the options allow the latest value */
    oq_shortfall shortfall;
} oq_mesh;

/* On success sets result->value and ->estimate for problem->w; the tolerance may still be unmet.
 * Clear the mesh in any case. */
oq_status oq_mesh_build(oq_mesh *mesh, const oq_problem *problem, const oq_options *options,
                        bool for_sweep, oq_result *result);
void oq_mesh_clear(oq_mesh *mesh);

#endif
