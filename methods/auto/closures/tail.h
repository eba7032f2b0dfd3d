/* Reduces a range with tails to a finite one, and a closed form beyond each end. */
#ifndef OQ_TAIL_H
#define OQ_TAIL_H

#include "auto/range.h"

/* As oq_run_mesh, but either end may be a tail. */
oq_status oq_run_with_tails(const oq_problem *problem, const oq_range *range,
                            const oq_options *options, oq_result *result);

#endif
