/* The fixed grids of `auto`. The build computes them once (tools/make_tables.c). */
#ifndef OQ_AUTO_TABLES_H
#define OQ_AUTO_TABLES_H

enum {
    OQ_DEGREE = 32, /* of a panel */
    OQ_POINTS = OQ_DEGREE + 1,
    OQ_HALF_POINTS = OQ_DEGREE / 2 + 1,
    OQ_FINE_DEGREE = 128, /* of the rule that integrates across a stationary point */
    OQ_FINE_POINTS = OQ_FINE_DEGREE + 1,
    OQ_BLOCK = 4, /* doubles that loops take at once */
    OQ_PADDED = OQ_DEGREE + OQ_BLOCK,
    OQ_FAR_TERMS = 56 /* of the asymptotic series at a panel's far end */
};

/* Lobatto points on [0, 1], ascending. */
extern const double oq_panel_points[OQ_POINTS];
extern const double oq_fine_points[OQ_FINE_POINTS];

/* Clenshaw-Curtis weights on the fine points. */
extern const double oq_fine_weights[OQ_FINE_POINTS];

/* [j][m]: the share of the value at point j in Chebyshev coefficient 2m, and in 2m + 1. */
extern const double oq_even_fit[OQ_HALF_POINTS][OQ_HALF_POINTS];
extern const double oq_odd_fit[OQ_HALF_POINTS][OQ_HALF_POINTS];

/* [k][j]: the share of the value at fine point j in coefficient k. */
extern const double oq_fine_fit[OQ_FINE_POINTS][OQ_FINE_POINTS];

/* [k][j]: the j-th derivative of T_k(2 tau - 1) at tau = 1. */
extern const double oq_end_derivatives[OQ_POINTS][OQ_PADDED];

/* [k][n]: n choose k */
extern const double oq_binomials[OQ_POINTS][OQ_FAR_TERMS];

#endif
