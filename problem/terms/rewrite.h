/* Copies of an expression with some of its nodes replaced. */
#ifndef TERMS_REWRITE_H
#define TERMS_REWRITE_H

#include "formula/algebra.h"

/* Gives what node k becomes. `copy` is k with its operands replaced, and moved[j] what j became. */
typedef node node_rule(void *context, node k, node copy, const node *moved);

/* The rule sees every node that varies, operands first. */
node node_rewrite(algebra *nodes, node root, node_rule *rule, void *context);

/* With `x` in place of the variable. */
node node_substitute(algebra *nodes, node root, node x);

/* a(u), where u > 0 and its logarithm are given. Powers of u are gathered into one, so that what is
 * left of a rational function is finite at u = 0. */
node node_gather_powers(algebra *nodes, node a, node u, node log_u);

/* Whether a + b is 0 because the two are the same product in another order, with opposite signs. */
bool products_cancel(algebra *nodes, node a, node b);

#endif
