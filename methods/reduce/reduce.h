/* The reductions. Each appends a term's parts to a list. */
#ifndef OQ_REDUCE_H
#define OQ_REDUCE_H

#include "reduce/part.h"

/* A Bessel kernel: a part or two for each zone of its argument. It samples only g. */
oq_status oq_reduce_bessel(oq_parts *parts, oq_term *term, oq_result *result);

#endif
