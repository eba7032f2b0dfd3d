#include "auto/closures/tail.h"

#include "auto/closures/peaks.h"
#include "auto/closures/tail_end.h"
#include "auto/refine.h"
#include "numerics/sample.h"
#include "reduce/derived.h"
#include "sum.h"

typedef struct {
    const oq_problem *problem;
    const oq_options *options;
    bool is_tail[2];
    oq_tail tails[2];
    oq_range finite;
    double target; /* of the ends that missed theirs, 0 */
} truncation;

/* A tail that ends as negligible may do so only because its samples missed a peak. */
static oq_status truncate_side(truncation *self, size_t side, const oq_options *aim, bool scans) {
    oq_tail *tail = &self->tails[side];
    oq_tail_end end;
    OQ_TRY(oq_find_tail_end(&end, tail, aim));
    if (scans && end.is_dropped && !oq_is_vouched_for(self->problem)) {
        const size_t known = self->finite.peak_count;
        OQ_TRY(oq_find_peaks(tail, OQ_QUICK_SCAN, end.target, &self->finite));
        if (self->finite.peak_count > known && tail->start > end.depth)
            OQ_TRY(oq_find_tail_end(&end, tail, aim));
    }
    self->finite.ends[side] = oq_tail_point(tail, end.depth);
    self->finite.beyond[side] = end.beyond;
    if (isfinite(tail->end.high))
        self->finite.origins[side] = tail->end;
    self->target += end.beyond.error <= end.target ? end.target : 0;
    return OQ_OK;
}

static oq_status run_truncated(truncation *self, const oq_options *aim, bool scans,
                               oq_result *result) {
    *result = (oq_result){{NAN, NAN}, NAN, result->evaluations, OQ_OK, "ok", NAN};
    self->target = 0;
    for (size_t side = 0; side < 2; side++)
        if (self->is_tail[side])
            OQ_TRY(truncate_side(self, side, aim, scans));
    return oq_run_mesh(self->problem, &self->finite, self->options, result);
}

static bool saw_nothing(const truncation *self, const oq_result *result) {
    return result->value.re == 0 && result->value.im == 0 && result->estimate == 0 &&
           !self->finite.has_mass_elsewhere && !oq_is_vouched_for(self->problem);
}

static bool is_due_to_tails(const truncation *self, const oq_result *result) {
    return result->status == OQ_ROUNDING &&
           2 * (self->finite.beyond[0].error + self->finite.beyond[1].error) > result->estimate;
}

static oq_status run_with_tails(const oq_problem *problem, const oq_range *range,
                                const oq_options *options, oq_result *result) {
    truncation self = {problem, options, .finite = *range};
    for (size_t side = 0; side < 2 && oq_range_length(range) > 0; side++)
        OQ_TRY(oq_tail_of(&self.tails[side], &self.is_tail[side], problem, range, side, result));
    run_truncated(&self, options, true, result);
    if (result->status == OQ_OK && saw_nothing(&self, result)) {
        for (size_t side = 0; side < 2; side++)
            if (self.is_tail[side])
                OQ_TRY(oq_find_peaks(&self.tails[side], OQ_DENSE_SCAN, 0, &self.finite));
        if (self.finite.peak_count > 0)
            run_truncated(&self, options, false, result);
    }
    /* The guess of |I| was too large. */
    const double allowed = oq_allowed_error(options, result);
    if (is_due_to_tails(&self, result) && self.target > allowed / 8 && allowed > 0) {
        const oq_options aim = {.atol = allowed, .max_evaluations = options->max_evaluations};
        run_truncated(&self, &aim, false, result);
    }
    if (is_due_to_tails(&self, result) &&
        result->estimate < hypot(result->value.re, result->value.im))
        return oq_fail(
            result, OQ_ROUNDING,
            "the tail falls too slowly, or is too noisy, to be known better: raise rtol");
    return result->status;
}

oq_status oq_run_with_tails(const oq_problem *problem, const oq_range *range,
                            const oq_options *options, oq_result *result) {
    oq_split g[2] = {range->ends[0], range->ends[1]};
    /* A precise g takes the points of one cell at a time. */
    const size_t batch = oq_has_plain_callbacks(problem) ? 2 : 1;
    const bool samples =
        problem->g && isfinite(g[0].high) && isfinite(g[1].high) && oq_split_less(g[0], g[1]);
    for (size_t side = 0; samples && side < 2; side += batch)
        if (oq_phase_at(problem, batch, &range->ends[side], &g[side]))
            return oq_cancelled(result);
    return (isfinite(g[0].high) && isfinite(g[1].high) ? oq_run_mesh : run_with_tails)(
        problem, range, options, result);
}
