/* The points inside an interval at which an integrand is not integrable. */
#ifndef TERMS_POLES_H
#define TERMS_POLES_H

#include "problem/integral.h"
#include "problem/terms/roots.h"

/* `out` has the limits too; clear it after use. */
void poles_find(root_list *out, algebra *nodes, node integrand, const arf_t low, const arf_t high);

/* The integrand times x - pole, if that is smooth across the pole; otherwise NODE_ZERO. */
node without_simple_pole(algebra *nodes, node integrand, const arf_t pole);

/* 2 pole - x */
node mirror_about(algebra *nodes, const arf_t pole);

/* A power of two, at most `most`, within which no wave turns by more than a few radians. */
double quiet_radius(algebra *nodes, node integrand, const arf_t pole, double most);

/* F(x) + F(2 c - x). Where that all but vanishes, it has no scale for an accuracy to refer to: then
 * the constant `added` is added, which another term must take away. */
node folded_about(algebra *nodes, node integrand, const arf_t pole, double radius, node *added);

#endif
