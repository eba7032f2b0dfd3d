/* The fixed grids of `auto`. The build computes them once (tools/make_tables.c). */
#ifndef OQ_AUTO_TABLES_H
#define OQ_AUTO_TABLES_H

#include "numerics/block.h"

enum {
    OQ_DEGREE = 32, /* of a panel */
    OQ_POINTS = OQ_DEGREE + 1,
    OQ_HALF_DEGREE = OQ_DEGREE / 2,
    OQ_FINE_DEGREE = 128, /* of the rule that integrates across a stationary point */
    OQ_FINE_POINTS = OQ_FINE_DEGREE + 1,
    OQ_PADDED = OQ_DEGREE + OQ_BLOCK,
    OQ_FAR_TERMS = 56 /* of the asymptotic series at a panel's far end */
};

/* Lobatto points on [0, 1], ascending. */
extern const double oq_panel_points[OQ_POINTS];
extern const double oq_fine_points[OQ_FINE_POINTS];

/* The logarithms of the panel's; that of 0 is given as 0. */
extern const double oq_log_panel_points[OQ_POINTS];

/* 1 / (point j + 1 - point j) */
extern const double oq_inverse_gaps[OQ_DEGREE];

/* 2^(octaves times point j): where auto/closures/look_ahead.c samples a tail. */
enum { OQ_LOOK_AHEAD_OCTAVES = 32 };
extern const double oq_look_ahead_ratios[OQ_POINTS];

/* 1 / (k + 1) */
extern const double oq_reciprocals[OQ_FINE_DEGREE];

/* Clenshaw-Curtis weights on the fine points. */
extern const double oq_fine_weights[OQ_FINE_POINTS];

/* [j][m]: the share of the value at point j in Chebyshev coefficient 2m, in 2m + 1, and in the
 * last. */
extern const double oq_even_fit[OQ_HALF_DEGREE][OQ_HALF_DEGREE];
extern const double oq_odd_fit[OQ_HALF_DEGREE][OQ_HALF_DEGREE];
extern const double oq_last_fit[OQ_HALF_DEGREE];

/* [k][j]: the share of the value at fine point j in coefficient k. */
extern const double oq_fine_fit[OQ_FINE_POINTS][OQ_FINE_POINTS];

/* [k][j]: the j-th derivative of T_k(2 tau - 1) at tau = 1. */
extern const double oq_end_derivatives[OQ_POINTS][OQ_PADDED];

/* Gauss-Legendre rules on [0, 1] of 8 k points, for k = 1 to OQ_GAUSS_RULES, one after the other.
 */
enum {
    OQ_GAUSS_STEP = 8,
    OQ_GAUSS_RULES = 16,
    OQ_GAUSS_NODES = OQ_GAUSS_STEP * OQ_GAUSS_RULES * (OQ_GAUSS_RULES + 1) / 2
};
extern const double oq_gauss_nodes[OQ_GAUSS_NODES], oq_gauss_weights[OQ_GAUSS_NODES];

/* [k][n]: n choose k */
extern const double oq_binomials[OQ_POINTS][OQ_FAR_TERMS];

#endif
