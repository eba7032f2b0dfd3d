/* One integral against exp: its panels, and what closes its tails and its poles. The driver decides
 * what to refine. */
#ifndef OQ_AUTO_MESH_H
#define OQ_AUTO_MESH_H

#include "auto/forms/lanes_scalar.h"

#include "auto/closures/pole_window.h"
#include "auto/closures/tail.h"
#include "auto/forms/tally.h"
#include "numerics/verdict.h"

/* A panel, and its integral at the mesh's frequency. */
typedef struct {
    oq_panel panel;
    piece_ends ends;
    outcome integral;
    pair turn;          /* the rotation at the lower end */
    double mass;        /* about the integral of |f s| */
    double low_w_error; /* in a plan: the truncation that only low frequencies see */
    double divide_at;   /* the tau at which this round is to divide it; or 0 */
    bool is_closed;     /* at a singular end: the integral is not that of the panel's polynomials */
    size_t next;        /* to the right, or OQ_NO_LEAF */
} oq_leaf;

#define OQ_NO_LEAF SIZE_MAX

enum { OQ_FIRST_LEAVES = 12 };

typedef struct oq_mesh oq_mesh;

/* Integrates a leaf's panel. Of `piece`, the mesh then reads the ends and the error model. */
typedef oq_status oq_leaf_rule(oq_mesh *mesh, oq_leaf *leaf, oq_piece *piece);

/* It points into itself, so it must not move. */
struct oq_mesh {
    oq_integrand integrand;
    frequency at;
    /* With J its integral, the mesh adds coefficient J + mirror_coefficient conj(J) to the sum. */
    double complex coefficient, mirror_coefficient;
    double gain;        /* their moduli together: by so much its errors count */
    oq_leaf_rule *rule; /* by default, the cheapest form at the one frequency */
    bool is_open;
    bool lacks_cuts; /* the budget could not pay for all of the first panels */

    oq_range range; /* up to where the tails are closed */
    oq_tail tails[2];
    oq_cancellation trends[2]; /* along the first panels, towards -inf and inf */
    oq_window windows;         /* the principal values about the poles, added up */
    oq_pole_piece *next_pole;  /* for a plan, while all windows are wide; or NULL */
    double roughest_pole;      /* the x of one that had most of the truncation */

    oq_leaf *leaves;
    size_t leftmost, count, capacity;

    double mass_so_far; /* the driver's: of this mesh, and of the Bessel zones before it */
    oq_mesh *next;
    oq_leaf first_leaves[OQ_FIRST_LEAVES]; /* so that a small mesh allocates nothing */
};

/* An empty mesh, the first of a list. Clearing it frees the others, and leaves it empty. */
void oq_mesh_init(oq_mesh *mesh, const oq_part *part, const oq_options *options, oq_result *result);
void oq_mesh_clear(oq_mesh *first);

/* Inserts an empty mesh after this one. On the same range of one term, it shares its samples. */
oq_status oq_mesh_insert(oq_mesh *mesh, const oq_part *part);

/* Once f has proved complex, conj(J) is no longer the mirror's integral: this then hands
 * mirror_coefficient to a new mesh, for conj f. */
oq_status oq_mesh_split_off_mirror(oq_mesh *mesh);

/* Closes any tails that were found to this tolerance, integrates about the poles, and lays the
 * first panels. */
oq_status oq_mesh_open(oq_mesh *mesh, oq_tolerance tolerance);

/* Closes a tail anew, and lays panels out to there. After a failure its sum is not to be trusted.
 */
oq_status oq_mesh_deepen_tail(oq_mesh *mesh, size_t side, oq_tolerance tolerance, oq_scan scan);

void oq_halves_of(const oq_leaf *leaf, oq_span halves[2]);

/* Cuts a leaf at its `divide_at`, unless it can be closed at a singular end instead. Changes
 * nothing unless both halves succeed. */
oq_status oq_mesh_divide(oq_mesh *mesh, size_t index);

/* Returns the mesh's share of the sum, and adds that of its errors to *error. */
double complex oq_mesh_sum(const oq_mesh *mesh, oq_error_causes *error);

#endif
