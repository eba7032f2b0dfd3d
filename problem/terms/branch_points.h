/* exp(sqrt(1 - x^2)) has every half-whole power of 1 - x, so no factor makes it smooth. But it is
 * smooth in u, where x = 1 - u^2. Sommerfeld's integrals are of this kind. */
#ifndef TERMS_BRANCH_POINTS_H
#define TERMS_BRANCH_POINTS_H

#include "problem/terms/order.h"
#include "problem/terms/term_builder.h"

/* Whether a square root inside a sum or a function has a branch point there. */
bool branches_at(const vicinity *near, node integrand);

/* The integrand in u, with |dx / du|, for x at the distance u^2 from the point. */
node in_root_of_distance(const vicinity *near, node integrand, variable_change *change);

#endif
