#include "numerics/point_sum.h"

#include "numerics/sample.h"
#include "numerics/sides.h"

static oq_status add_batch(oq_point_sum *sum) {
    double complex f[OQ_POINT_BATCH];
    double g[OQ_POINT_BATCH];
    OQ_TRY(oq_sample_f(sum->problem, sum->count, sum->x, f, sum->result));
    OQ_TRY(oq_sample_g(sum->problem, sum->count, sum->x, g, sum->result));
    for (size_t j = 0; j < sum->count; j++)
        oq_sum_add(&sum->total, sum->weight[j] * f[j] * oq_cis(sum->problem->w * g[j]));
    return OQ_OK;
}

oq_status oq_point_sum_flush(oq_point_sum *sum) {
    if (sum->status == OQ_OK && sum->count > 0)
        sum->status = add_batch(sum);
    sum->count = 0;
    return sum->status;
}

void oq_point_sum_add(oq_point_sum *sum, double anchor, double offset, double weight) {
    if (sum->status != OQ_OK)
        return;
    sum->x[sum->count] = oq_min(oq_max(anchor + offset, sum->problem->from), sum->problem->to);
    sum->weight[sum->count] = weight * oq_factors_but(sum->problem, NAN, anchor, offset);
    if (++sum->count == OQ_POINT_BATCH)
        oq_point_sum_flush(sum);
}
