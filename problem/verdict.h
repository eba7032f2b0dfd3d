/* The verdict on a typed integral. A method has seen only samples, so its result is one piece of
 * evidence; the surveys and the expansions at the ends are the others. */
#ifndef PROBLEM_VERDICT_H
#define PROBLEM_VERDICT_H

#include "problem/bound_terms.h"

/* `sampled` is the method's result for the sum of these terms. */
oq_result verdict_on(const bound_terms *sum, const oq_method *method, oq_split w,
                     const oq_result *sampled);

/* The same where only the limit of work has a say. */
oq_result verdict_on_work(const oq_result *sampled);
oq_result out_of_work(const oq_result *best);

static inline bool says_no_value(const oq_result *result) {
    return result->status == OQ_DIVERGENT || result->status == OQ_NOT_FINITE ||
           (result->status == OQ_UNRESOLVED && isnan(result->value.re));
}

#endif
