/* The two ways to integrate a sum of terms. `options` has its defaults filled in. */
#ifndef OQ_SUM_H
#define OQ_SUM_H

#include "reduce/part.h"

extern const oq_method oq_auto_method;

/* By `auto`, which refines all parts in one loop. */
oq_status oq_auto_sum(size_t count, oq_term *terms, const oq_options *options, oq_result *result);

/* By any other method, which can only be run on one part after another. */
oq_status oq_plain_sum(const oq_method *method, size_t count, oq_term *terms,
                       const oq_options *options, oq_result *result);

#endif
