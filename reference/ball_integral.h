/* An integral of not too many oscillations, as a ball that is proved to hold it. */
#ifndef REFERENCE_BALL_INTEGRAL_H
#define REFERENCE_BALL_INTEGRAL_H

#include "formula/balls.h"
#include "problem/terms/terms.h"

/* It aims at an error of 2^-bits of the sum, unless that cancels. The terms are those of
 * FIND_FACTORS. False if it gives up, which it does at once or within a bounded effort. */
bool ball_integral(acb_t out, const term_list *terms, const formula *w, slong bits);

#endif
