/* How far rounding in doubles can move an integral, whatever program computes it. */
#ifndef PROBLEM_CONDITION_H
#define PROBLEM_CONDITION_H

#include "problem/bound_terms.h"

/* An absolute error: an estimate from the survey, and no bound. 0 where that has no value. */
double rounding_error_of(const bound_terms *sum, oq_split w);

#endif
