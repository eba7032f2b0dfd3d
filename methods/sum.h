/* The plain sum, for every method but `auto`: it is run on one part after another. */
#ifndef OQ_SUM_H
#define OQ_SUM_H

#include "reduce/part.h"

oq_status oq_plain_sum(const oq_method *method, const oq_parts *parts, const oq_options *options,
                       oq_result *result);

#endif
