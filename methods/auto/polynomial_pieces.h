/* A table or a spline at one frequency: each piece is a polynomial, and has a closed form. */
#ifndef OQ_AUTO_POLYNOMIAL_PIECES_H
#define OQ_AUTO_POLYNOMIAL_PIECES_H

#include "reduce/part.h"

/* Whether the problem is of that kind: see oq_precise.polynomial_terms. */
bool oq_has_polynomial_pieces(const oq_problem *problem);

/* False, with nothing done, if the budget is too small. */
bool oq_integrate_polynomial_pieces(const oq_term *term, const oq_options *options,
                                    oq_result *result);

#endif
