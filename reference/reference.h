/* High-precision truths for any typed integral. Shares no numerics with the methods. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include "problem/terms/terms.h"
#include "reference/truth.h"

/* Always initialises `out`. `w` is a constant formula, and `progress` may be NULL. */
void reference_compute(truth *out, const integral *problem, const formula *w, size_t digits,
                       progress_fn *progress);
/* Its two routes. The first is tried first; if it is false, there is nothing to clear. */
bool reference_by_balls(truth *out, const integral *problem, const formula *w, size_t digits);
void reference_by_panels(truth *out, const integral *problem, const formula *w, size_t digits,
                         progress_fn *progress);
/* The panels on given terms, which it first checks against the problem. */
void reference_of_terms(truth *out, const term_list *terms, const integral *problem,
                        const formula *w, size_t digits, progress_fn *progress);

#endif
