/* The body of an oq_sweep_fn, for the lanes_*.h that was included before it. */
#ifndef OQ_AUTO_SWEEP_H
#define OQ_AUTO_SWEEP_H

#include <string.h>

#include "auto/kernel.h"
#include "auto/plan.h"

typedef union {
    lanes vector;
    double lane[LANE_COUNT];
} lane_array;

/* count <= LANE_COUNT. Spare lanes repeat the last frequency, and a bad one is replaced by 0. */
static inline void sweep_block(const oq_plan *plan, size_t count, const double *w,
                               oq_result *results) {
    lane_array given;
    if (count == LANE_COUNT)
        memcpy(given.lane, w, sizeof given.lane);
    else
        for (size_t k = 0; k < LANE_COUNT; k++)
            given.lane[k] = w[k < count ? k : count - 1];
    const lanes beyond = lanes_of(plan->max_w * (1 + DBL_EPSILON) + DBL_TRUE_MIN);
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
    const lane_array allowed = {allowed_error(&plan->options, value)};

    for (size_t k = 0; k < count; k++) {
        results[k] = (oq_result){
            {re.lane[k], im.lane[k]}, estimate.lane[k], plan->evaluations, OQ_OK, "ok", NAN};
        if (!(estimate.lane[k] <= allowed.lane[k] && fabs(w[k]) <= plan->max_w &&
              fabs(re.lane[k]) + fabs(im.lane[k]) < INFINITY) ||
            plan->shortfall.blind)
            oq_plan_explain(plan, w[k], rounding.lane[k] <= allowed.lane[k], &results[k]);
    }
}

static inline void sweep(const oq_plan *plan, size_t count, const double *w, oq_result *results) {
    for (size_t done = 0; done < count; done += LANE_COUNT)
        sweep_block(plan, count - done < LANE_COUNT ? count - done : LANE_COUNT, w + done,
                    results + done);
}

#endif
