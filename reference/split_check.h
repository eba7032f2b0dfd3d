/* A mistake in splitting an integrand would reach the methods and the truth alike. So the truth
 * first adds the terms up at some points, and compares them with the integrand as it was typed. */
#ifndef REFERENCE_SPLIT_CHECK_H
#define REFERENCE_SPLIT_CHECK_H

#include "problem/terms/terms.h"

/* The term's frequency as a formula, to be freed. NULL if memory ran out. */
formula *frequency_formula(const term *item, const formula *w);

/* To so many bits of the terms' size. If they do not, *where is an x at which they differ. */
bool terms_add_up(const term_list *terms, const integral *typed, const formula *w, long bits,
                  double *where);

#endif
