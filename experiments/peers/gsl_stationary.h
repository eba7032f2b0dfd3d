/* QAWO in u = g(x) must keep clear of the zeros of g'. An expert knows them; this finds them. */
#ifndef EXPERIMENTS_GSL_STATIONARY_H
#define EXPERIMENTS_GSL_STATIONARY_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

/* Appends a mark for each to marks[*count]. False if there are more than `capacity` in all, or if
 * the callback cancels. The problem must have a g'. */
bool gsl_mark_stationary(const oq_problem *problem, oq_factor *marks, size_t *count,
                         size_t capacity);

#endif
