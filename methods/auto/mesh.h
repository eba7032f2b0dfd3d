/* The panels of one integral, and their sum. refine.c decides which of them to divide. */
#ifndef OQ_AUTO_MESH_H
#define OQ_AUTO_MESH_H

#include "auto/forms/lanes_scalar.h"

#include "auto/forms/tally.h"
#include "auto/range.h"
#include "numerics/verdict.h"

typedef struct {
    oq_panel panel;
    piece_ends ends;
    outcome part;
    pair turn;          /* the rotation at the lower end */
    double mass;        /* about the integral of |f s| */
    double low_w_error; /* in a sweep: the truncation that only low frequencies see */
    size_t next;        /* to the right; 0 after the last */
} oq_leaf;

enum { OQ_FIRST_LEAVES = 12 };

/* Leaf 0 is the leftmost. The mesh points into itself, so it must not move. */
typedef struct {
    const oq_problem *problem;
    const oq_range *range;
    const oq_options *options;
    oq_result *result;
    bool for_sweep; /* good for every |w| <= |problem->w| */
    frequency at;
    oq_leaf *leaves;
    size_t count, capacity;
    oq_leaf first_leaves[OQ_FIRST_LEAVES]; /* so that a small mesh allocates nothing */
    oq_error_parts error;                  /* of the latest sum */
    oq_shortfall shortfall;
} oq_mesh;

/* An empty mesh. Clear it after use. */
void oq_mesh_init(oq_mesh *mesh, const oq_problem *problem, const oq_range *range,
                  const oq_options *options, bool for_sweep, oq_result *result);
void oq_mesh_clear(oq_mesh *mesh);

oq_status oq_mesh_lay_first_panels(oq_mesh *mesh);

/* Whether the budget allows one more division. */
bool oq_mesh_can_divide(const oq_mesh *mesh);

/* Cuts a leaf at `tau`. Changes nothing unless both parts succeed. */
oq_status oq_mesh_divide(oq_mesh *mesh, size_t index, double tau);

/* Sets result->value and ->estimate, and mesh->error. */
void oq_mesh_sum(oq_mesh *mesh);

#endif
