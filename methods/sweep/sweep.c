/* 1. With `auto` and more than one frequency, make a plan for each summand.
 * 2. Give every row the plans' quick answer.
 * 3. With peak_rtol, find the peak of the curve, which loosens the tolerance.
 * 4. Work on each row that still misses it (misses.c).
 * 5. Accept those that meet it once the whole peak is known. */
#include "sweep/sweep.h"

#include "auto/plan/plan.h"

/* Step 3 computes no more than so many rows for the purpose. */
enum { PEAK_PROBES = 16 };

static const char cancelled_message[] = "the sweep was cancelled";

bool oq_sweep_is_cancelled(oq_sweeper *self) {
    const oq_stop *stop = &self->curve->stop;
    if (!self->is_cancelled && stop->is_wanted && stop->is_wanted(stop->data))
        self->is_cancelled = true;
    return self->is_cancelled;
}

void oq_sweep_run_tasks(oq_sweeper *self, oq_task *task, void *context, size_t count,
                        bool in_parallel) {
    oq_run_tasks(task, context, count, in_parallel ? self->options.threads : 1, self->curve->stop);
}

static void allow_for(oq_options *options, size_t count, const oq_result *results) {
    for (const oq_result *result = results; result < results + count; result++) {
        const double least = oq_size_of(result) - result->estimate; /* of |I| */
        if (oq_has_value(result) && least < INFINITY)
            options->atol = oq_max(options->atol, options->peak_rtol * least);
    }
}

static void accept_by_peak(const oq_rows *rows) {
    oq_options *options = &rows->sweep->options;
    allow_for(options, rows->count, rows->results);
    for (oq_result *result = rows->results; result < rows->results + rows->count; result++)
        if (result->status != OQ_OK)
            oq_give_verdict(options, NULL, result);
}

/* Where there is no quick answer, no row must chase a small value for want of the peak. So a few go
 * first, from the lowest |w| on, where a transform is usually largest. */
static void probe_for_peak(const oq_rows *rows) {
    const size_t stride = rows->count / PEAK_PROBES + 1, last = rows->count - 1;
    for (size_t j = 0; j <= last; j += stride) {
        const size_t k = fabs(rows->w[0]) <= fabs(rows->w[last]) ? j : last - j;
        if (rows->results[k].status == OQ_OK || isfinite(rows->results[k].estimate))
            continue;
        oq_mend_briefly(rows, k);
        allow_for(&rows->sweep->options, 1, &rows->results[k]);
    }
}

static void hand_over(const oq_rows *rows, size_t from, size_t to) {
    oq_sweeper *self = rows->sweep;
    const oq_curve *curve = self->curve;
    if (curve->take && !oq_sweep_is_cancelled(self) &&
        curve->take(rows->first + from, to - from, rows->results + from, curve->data))
        self->is_cancelled = true;
}

/* Steps 2 to 5. Returns the first status that is not ok. */
static oq_status sweep_rows(const oq_rows *rows) {
    oq_sweeper *self = rows->sweep;
    if (oq_answer_quickly(rows)) {
        hand_over(rows, 0, rows->count);
        return OQ_OK;
    }
    const bool waits_for_peak = self->options.peak_rtol > 0 && self->curve->count > 1;
    if (self->options.peak_rtol > 0 && !oq_sweep_is_cancelled(self))
        accept_by_peak(rows);
    if (waits_for_peak && !self->is_cancelled)
        probe_for_peak(rows);
    for (size_t from = 0, to; from < rows->count && !oq_sweep_is_cancelled(self); from = to) {
        const size_t section_end = (from / OQ_SECTION + 1) * OQ_SECTION;
        to = oq_mend_batch(rows, from, section_end < rows->count ? section_end : rows->count);
        if (!waits_for_peak)
            hand_over(rows, from, to);
    }
    if (self->is_cancelled)
        return OQ_CANCELLED;
    if (waits_for_peak) {
        accept_by_peak(rows);
        hand_over(rows, 0, rows->count);
    }
    for (size_t k = 0; k < rows->count; k++)
        if (rows->results[k].status != OQ_OK)
            return rows->results[k].status;
    return OQ_OK;
}

/* With room for what the caller does not hold. */
static oq_status sweep_sections(oq_sweeper *self, size_t most, double *w, oq_result *results) {
    const oq_curve *curve = self->curve;
    oq_status status = OQ_OK;
    for (size_t first = 0; first < curve->count && !self->is_cancelled; first += most) {
        oq_rows rows = {self, first, curve->count - first < most ? curve->count - first : most};
        if (w)
            curve->give(first, rows.count, w, w + most, curve->data);
        rows.w = w ? w : curve->w + first;
        rows.w_low = w ? w + most : curve->w_low ? curve->w_low + first : NULL;
        rows.results = results ? results : curve->results + first;
        const oq_status own = sweep_rows(&rows);
        status = status == OQ_OK ? own : status;
    }
    return status;
}

static oq_status void_results(const oq_curve *curve, oq_status status, const char *message) {
    for (size_t k = 0; curve->results && k < curve->count; k++)
        curve->results[k] = oq_no_value(status, message);
    return status;
}

static oq_status sweep_curve(oq_sweeper *self) {
    const oq_curve *curve = self->curve;
    const bool is_one_section = (curve->w && curve->results) || self->options.peak_rtol > 0;
    const size_t most = is_one_section || curve->count < OQ_SECTION ? curve->count : OQ_SECTION;
    if (most == 0)
        return OQ_OK;
    double *w = curve->w ? NULL : calloc(most, 2 * sizeof *w);
    oq_result *results = curve->results ? NULL : calloc(most, sizeof *results);
    const oq_status status = (curve->w || w) && (curve->results || results)
                                 ? sweep_sections(self, most, w, results)
                                 : void_results(curve, OQ_NO_MEMORY, "out of memory");
    free(w);
    free(results);
    return self->is_cancelled ? void_results(curve, OQ_CANCELLED, cancelled_message) : status;
}

static bool is_valid(const oq_curve *curve) {
    return curve &&
           (curve->count == 0 || ((curve->w || curve->give) && (curve->results || curve->take)));
}

static double largest_frequency(const oq_curve *curve) {
    double largest = curve->w ? 0 : curve->max_w;
    for (size_t k = 0; curve->w && k < curve->count; k++)
        largest = isfinite(curve->w[k]) ? oq_max(largest, fabs(curve->w[k])) : largest;
    return largest;
}

oq_status oq_sweep_sum(const oq_method *method, const oq_summands *sum, const oq_options *options,
                       const oq_curve *curve) {
    if (!is_valid(curve))
        return OQ_INVALID;
    if (!sum || (sum->count > 0 ? !sum->problems : !sum->alone))
        return void_results(curve, OQ_INVALID, "the problem is NULL");
    oq_sweeper self = {method, sum, curve, options ? *options : oq_default_options,
                       .rates = sum->rates};
    const size_t budget = self.options.max_evaluations; /* each call has a default of its own */
    oq_fill_defaults(&self.options);
    self.options.max_evaluations = budget;
    self.options.trace = curve->count > 1 ? NULL : self.options.trace;
    const bool wants_plans = method == &oq_auto_method && curve->count > 1 && sum->count > 0;
    oq_plan **plans = wants_plans ? calloc(sum->count, sizeof(oq_plan *)) : NULL;
    if (plans)
        oq_plan_summands(&self, plans, largest_frequency(curve));
    const oq_status status = sweep_curve(&self);
    for (size_t k = 0; plans && k < sum->count; k++)
        oq_plan_destroy(plans[k]);
    free(plans);
    return status;
}

oq_status oq_sweep(const oq_problem *problem, const oq_options *options, size_t count,
                   const double *w, oq_result *results) {
    return oq_sweep_sum(oq_method_for(options), &(const oq_summands){1, problem}, options,
                        &(const oq_curve){count, w, .results = results});
}

static oq_status sweep_plan(const oq_plan *plan, double peak, const oq_curve *curve) {
    if (!plan || !is_valid(curve) || !(peak >= 0 && peak < INFINITY))
        return OQ_INVALID;
    oq_sweeper self = {NULL, NULL, curve, plan->options, &plan, 1};
    self.options.atol = oq_max(self.options.atol, self.options.peak_rtol * peak);
    return sweep_curve(&self);
}

oq_status oq_plan_sweep(const oq_plan *plan, const oq_curve *curve) {
    return sweep_plan(plan, 0, curve);
}

oq_status oq_plan_evaluate_section(const oq_plan *plan, double peak, size_t count, const double *w,
                                   const double *w_low, oq_result *results) {
    return sweep_plan(plan, peak, &(const oq_curve){count, w, w_low, results});
}

oq_status oq_plan_evaluate_precise(const oq_plan *plan, size_t count, const double *w,
                                   const double *w_low, oq_result *results) {
    return oq_plan_evaluate_section(plan, 0, count, w, w_low, results);
}

oq_status oq_plan_evaluate(const oq_plan *plan, size_t count, const double *w, oq_result *results) {
    return oq_plan_evaluate_section(plan, 0, count, w, NULL, results);
}
