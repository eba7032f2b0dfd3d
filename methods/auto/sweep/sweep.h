/* The body of an oq_sweep_fn, for the lanes_*.h that was included before it. */
#ifndef OQ_AUTO_SWEEP_H
#define OQ_AUTO_SWEEP_H

#include <string.h>

#include "auto/forms/kernel.h"
#include "auto/sweep/plan.h"

typedef union {
    lanes vector;
    double lane[LANE_COUNT];
} lane_array;

/* count <= LANE_COUNT. Spare lanes repeat the last frequency, and a bad one is replaced by 0.
 * True if all are ok. */
static inline bool sweep_block(const oq_plan *plan, size_t count, const double *w,
                               oq_result *results) {
    lane_array given;
    if (count == LANE_COUNT)
        memcpy(given.lane, w, sizeof given.lane);
    else
        for (size_t k = 0; k < LANE_COUNT; k++)
            given.lane[k] = w[k < count ? k : count - 1];
    const lanes beyond = lanes_of(plan->beyond);
    const lanes size = lanes_abs(given.vector);
    const frequency at = frequency_of(lanes_choose(size, beyond, given.vector, lanes_of(0)));

    tally total = {0};
    for (const oq_piece *piece = plan->pieces; piece < plan->pieces + plan->count; piece++) {
        const piece_ends ends = ends_of(piece);
        const outcome part = evaluate_piece(piece, &at);
        tally_add(&total, &at, &part, &ends, rotation(&at, ends.lower.g));
    }
    const pair value = tally_finish(&total, &at);
    const lane_array re = {value.re * plan->sign}, im = {value.im * plan->sign};
    const lane_array rounding = {total.rounding + total.phase};
    const lane_array estimate = {total.truncation + rounding.vector};
    /* The larger part is at most |value|, and takes no square root. */
    const lanes surely_allowed = lanes_max(lanes_of(plan->options.atol),
                                           lanes_max(lanes_abs(value.re), lanes_abs(value.im)) *
                                               oq_relative_allowance(&plan->options));

    /* 0 in a lane that is simply ok. A NaN fails its comparison, and so gives 1 as well. */
    const lanes zero = lanes_of(0), one = lanes_of(1);
    lanes doubtful = lanes_choose(estimate.vector, surely_allowed, zero, one);
    doubtful = lanes_choose(size, beyond, doubtful, one);
    doubtful = lanes_choose(pair_size(value), lanes_of(INFINITY), doubtful, one);

    for (size_t k = 0; k < count; k++) {
        oq_result *result = &results[k];
        result->value = (oq_complex){re.lane[k], im.lane[k]};
        result->estimate = estimate.lane[k];
        result->evaluations = plan->evaluations;
        result->status = OQ_OK;
        result->message = "ok";
        result->where = NAN;
    }
    if (lanes_most(doubtful) == 0 && !plan->shortfall.blind)
        return true;
    bool all_ok = true;
    for (size_t k = 0; k < count; k++)
        all_ok &= oq_plan_judge(plan, w[k], rounding.lane[k], &results[k]) == OQ_OK;
    return all_ok;
}

static inline bool sweep(const oq_plan *plan, size_t count, const double *w, oq_result *results) {
    bool all_ok = true;
    for (size_t done = 0; done < count; done += LANE_COUNT)
        all_ok &= sweep_block(plan, count - done < LANE_COUNT ? count - done : LANE_COUNT, w + done,
                              results + done);
    return all_ok;
}

#endif
