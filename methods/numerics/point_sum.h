/* Sums weight * f s exp(i w g) over the nodes of a classical rule, sampling in batches. */
#ifndef OQ_POINT_SUM_H
#define OQ_POINT_SUM_H

#include "method.h"

enum { OQ_POINT_BATCH = 128 };

/* Start with {.problem, .result}. After a failure further nodes are ignored. */
typedef struct {
    const oq_problem *problem;
    oq_result *result;
    oq_status status;
    size_t count;
    double x[OQ_POINT_BATCH], weight[OQ_POINT_BATCH];
    oq_sum total;
} oq_point_sum;

/* Adds the node anchor + offset. */
void oq_point_sum_add(oq_point_sum *sum, double anchor, double offset, double weight);

/* Adds what is still waiting to sum->total. */
oq_status oq_point_sum_flush(oq_point_sum *sum);

#endif
