/* Takes an integrand apart on a stretch of the interval, one kind of feature after another:
 *     poles, radicands, branch points, Bessel functions (stretches.c);
 *     then waves, singular factors (assembly.c).
 * After a change of variable, a part goes through all of that again. */
#ifndef TERMS_STRETCHES_H
#define TERMS_STRETCHES_H

#include "problem/terms/term_builder.h"

void split_stretch(const term_builder *self, node integrand, const arf_t low, const arf_t high);

#endif
