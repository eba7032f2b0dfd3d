/* How far rounding in doubles can move an integral, whatever program computes it. These are
 * estimates from its survey, and no bounds. */
#ifndef PROBLEM_CONDITION_H
#define PROBLEM_CONDITION_H

#include "problem/bound_terms.h"

/* Absolute, and in units of DBL_EPSILON. */
typedef struct {
    /* What an ulp of each value of f, and of w, changes: any method meets this. */
    double inherent;
    /* The noise of a rule that samples every wave, each with a rounded phase, and adds up the
     * samples. A Filon or Levin rule has none. */
    double sampled;
} condition;

/* Zero where the survey has no value. */
condition condition_of(const bound_terms *sum, oq_split w);

#endif
