/* The body of an oq_sweep_fn, for the lanes_*.h that was included before it. */
#ifndef OQ_AUTO_SWEEP_H
#define OQ_AUTO_SWEEP_H

#include <string.h>

#include "auto/forms/tally.h"
#include "auto/plan/plan.h"

typedef union {
    lanes vector;
    double lane[LANE_COUNT];
} lane_array;

/* Spare lanes repeat the last value. */
static inline lanes load(size_t count, const double *values) {
    lane_array loaded;
    if (count == LANE_COUNT)
        memcpy(loaded.lane, values, sizeof loaded.lane);
    else
        for (size_t k = 0; k < LANE_COUNT; k++)
            loaded.lane[k] = values[k < count ? k : count - 1];
    return loaded.vector;
}

static inline double lane_of(lanes vector, size_t k) {
    return (lane_array){vector}.lane[k];
}

static inline void add_residue(tally *total, const frequency *at, const oq_residue *residue) {
    lane_array re, im, error;
    for (size_t k = 0; k < LANE_COUNT; k++) {
        const double complex term = oq_residue_term(residue, lane_of(at->w, k), &error.lane[k]);
        re.lane[k] = creal(term);
        im.lane[k] = cimag(term);
    }
    tally_add_at(total, at, (pair){re.vector, im.vector}, error.vector, residue->pole);
}

/* count <= LANE_COUNT. A bad frequency is replaced by 0. True if all are ok. */
static inline bool sweep_block(const oq_plan *plan, size_t count, const double *w,
                               const double *w_low, oq_result *results) {
    const lanes zero = lanes_of(0), one = lanes_of(1), beyond = lanes_of(plan->beyond);
    const lanes given = load(count, w), size = lanes_abs(given);
    const frequency at = frequency_of(lanes_choose(size, beyond, given, zero),
                                      w_low ? load(count, w_low) : zero, plan->has_exact_inputs);

    tally total = {0};
    for (size_t k = 0; k < plan->count + plan->pole_count; k++) {
        const oq_piece *piece =
            k < plan->count ? &plan->pieces[k] : &plan->poles[k - plan->count].quotient;
        const piece_ends ends = ends_of(piece);
        const outcome part = evaluate_piece(piece, &at);
        tally_add(&total, &at, &part, &ends, rotation(&at, ends.lower.g));
    }
    for (size_t k = 0; k < plan->pole_count; k++)
        add_residue(&total, &at, &plan->poles[k].residue);
    const pair value = tally_finish(&total, &at);
    const lane_array re = {value.re * plan->sign}, im = {value.im * plan->sign};
    const error_terms error = total.error;
    const lanes declared = declared_error(plan->amplitude_error, plan->phase_error, &at);
    const lane_array estimate = {error.truncation +
                                 (error.roundoff + error.input + error.phase + declared)};
    /* The larger part is at most |value|, and takes no square root. */
    const lanes surely_allowed = lanes_max(lanes_of(plan->options.atol),
                                           lanes_max(lanes_abs(value.re), lanes_abs(value.im)) *
                                               oq_relative_allowance(&plan->options));

    /* 0 in a lane that is simply ok. A NaN fails its comparison, and so gives 1 as well. */
    lanes unsettled = lanes_choose(estimate.vector, surely_allowed, zero, one);
    unsettled = lanes_choose(size, beyond, unsettled, one);
    unsettled = lanes_choose(pair_size(value), lanes_of(INFINITY), unsettled, one);

    for (size_t k = 0; k < count; k++) {
        oq_result *result = &results[k];
        result->value = (oq_complex){re.lane[k], im.lane[k]};
        result->estimate = estimate.lane[k];
        result->evaluations = plan->evaluations;
        oq_accept(result);
    }
    if (lanes_most(unsettled) == 0 && !plan->why.voids_estimate)
        return true;
    bool all_ok = true;
    for (size_t k = 0; k < count; k++) {
        const oq_error_causes causes = {lane_of(error.truncation, k), lane_of(error.roundoff, k),
                                        lane_of(error.input, k), lane_of(error.phase, k),
                                        .declared = lane_of(declared, k)};
        all_ok &= oq_plan_verdict(plan, w[k], causes, &results[k]) == OQ_OK;
    }
    return all_ok;
}

static inline bool sweep(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                         oq_result *results) {
    bool all_ok = true;
    for (size_t done = 0; done < count; done += LANE_COUNT)
        all_ok &= sweep_block(plan, count - done < LANE_COUNT ? count - done : LANE_COUNT, w + done,
                              w_low ? w_low + done : NULL, results + done);
    return all_ok;
}

#endif
