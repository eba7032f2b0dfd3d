/* 1. With `auto` and more than one frequency, make a plan for each summand.
 * 2. With peak_rtol, look for the peak of the curve, which loosens the tolerance.
 * 3. Section by section, give every row the plans' quick answer,
 * 4. and work on each that misses its tolerance (misses.c).
 * 5. Accept those that meet it once the whole peak is known. */
#include "sweep/sweep.h"

#include <stdint.h>

#include "auto/plan/plan.h"
#include "auto/polynomial_pieces.h"

static const char cancelled_message[] = "the sweep was cancelled";

bool oq_sweep_is_cancelled(oq_sweeper *self) {
    if (!self->is_cancelled && oq_stop_is_wanted(self->curve->stop))
        self->is_cancelled = true;
    return self->is_cancelled;
}

void oq_sweep_run_tasks(oq_sweeper *self, oq_task *task, void *context, size_t count,
                        bool in_parallel) {
    oq_run_tasks(task, context, count, in_parallel ? self->options.threads : 1, self->curve->stop);
}

static void allow_for(oq_options *options, size_t count, const oq_result *results) {
    for (const oq_result *result = results; result < results + count; result++) {
        if (options->peak_rtol * (fabs(result->value.re) + fabs(result->value.im)) <= options->atol)
            continue;
        const double least = oq_size_of(result) - result->estimate; /* of |I| */
        if (oq_has_value(result) && least < INFINITY)
            options->atol = oq_max(options->atol, options->peak_rtol * least);
    }
}

/* True if all are then ok. */
static bool accept_by_peak(const oq_rows *rows) {
    oq_options *options = &rows->sweep->options;
    allow_for(options, rows->count, rows->results);
    bool all_ok = true;
    for (oq_result *result = rows->results; result < rows->results + rows->count; result++)
        all_ok &= result->status == OQ_OK || oq_give_verdict(options, NULL, result) == OQ_OK;
    return all_ok;
}

/* `room` is for twice as many doubles, if the caller holds no list. */
static oq_rows rows_at(oq_sweeper *self, size_t first, size_t count, double *room,
                       oq_result *results) {
    const oq_curve *curve = self->curve;
    if (curve->w)
        return (oq_rows){
            self,   first, count, curve->w + first, curve->w_low ? curve->w_low + first : NULL,
            results};
    curve->give(first, count, room, room + count, curve->data);
    return (oq_rows){self, first, count, room, room + count, results};
}

/* So that no row chases a value that is negligible in the curve. The lowest |w| goes first, since a
 * transform is usually largest there. */
static void probe_for_peak(oq_sweeper *self) {
    const size_t last = self->curve->count - 1;
    double room[2];
    oq_result result = oq_fresh_result;
    const double first_w = fabs(*rows_at(self, 0, 1, room, &result).w);
    const bool descends = fabs(*rows_at(self, last, 1, room, &result).w) < first_w;
    for (size_t j = 0; j <= last; j += last / OQ_PEAK_PROBES + 1) {
        const oq_rows row = rows_at(self, descends ? last - j : j, 1, room, &result);
        oq_answer_quickly(&row);
        if (!self->is_cancelled && !isfinite(result.estimate))
            oq_mend_probe(&row);
        if (self->is_cancelled)
            return;
        allow_for(&self->options, 1, &result);
    }
}

static void hand_over(oq_sweeper *self, size_t first, size_t count, const oq_result *results) {
    const oq_curve *curve = self->curve;
    if (curve->take && !oq_sweep_is_cancelled(self) &&
        curve->take(first, count, results, curve->data))
        self->is_cancelled = true;
}

static oq_status first_failure(const oq_rows *rows) {
    for (size_t k = 0; k < rows->count; k++)
        if (rows->results[k].status != OQ_OK)
            return rows->results[k].status;
    return OQ_OK;
}

static bool follows_peak(const oq_sweeper *self) {
    return self->options.peak_rtol > 0 && self->curve->count > 1;
}

/* Steps 3 and 4. Returns the first status that is not ok. It hands the rows over as they come,
 * unless the peak may yet change them. */
static oq_status sweep_rows(const oq_rows *rows) {
    oq_sweeper *self = rows->sweep;
    const bool may_change = follows_peak(self);
    bool all_ok = oq_answer_quickly(rows);
    if (self->options.peak_rtol > 0 && !self->is_cancelled &&
        (!all_ok || rows->count < self->curve->count))
        all_ok = accept_by_peak(rows);
    for (size_t from = 0, to; from < rows->count && !oq_sweep_is_cancelled(self); from = to) {
        const size_t section_end = (from / OQ_SECTION + 1) * OQ_SECTION;
        to = all_ok
                 ? rows->count
                 : oq_mend_batch(rows, from, section_end < rows->count ? section_end : rows->count);
        if (!may_change)
            hand_over(self, rows->first + from, to - from, rows->results + from);
    }
    if (self->is_cancelled)
        return OQ_CANCELLED;
    if (all_ok)
        return OQ_OK;
    if (may_change)
        accept_by_peak(rows);
    return first_failure(rows);
}

/* Where results go: into the caller's array; or into one of ours, that begins at row `first`. */
typedef struct {
    oq_result *results;
    bool is_callers;
    size_t first;
} store;

/* Makes room for all the rows from the store's first on. */
static bool hold_the_rest(store *self, size_t count) {
    if (self->is_callers)
        return true;
    oq_result *grown =
        count < SIZE_MAX / sizeof *grown ? realloc(self->results, count * sizeof *grown) : NULL;
    self->results = grown ? grown : self->results;
    return grown != NULL;
}

/* With peak_rtol, the rows are held from the first section with a miss on, for step 5. */
static oq_status sweep_sections(oq_sweeper *self, size_t most, double *room, store *kept) {
    const size_t count = self->curve->count;
    oq_status status = OQ_OK;
    oq_rows held = {self};
    for (size_t first = 0; first < count && !self->is_cancelled; first += most) {
        kept->first = kept->is_callers || held.count > 0 ? kept->first : first;
        const oq_rows rows = rows_at(self, first, count - first < most ? count - first : most, room,
                                     kept->results + (first - kept->first));
        const oq_status own = sweep_rows(&rows);
        status = status == OQ_OK ? own : status;
        if (!follows_peak(self) || held.count > 0)
            continue;
        if (own == OQ_OK || own == OQ_CANCELLED)
            hand_over(self, first, rows.count, rows.results);
        else if (hold_the_rest(kept, count - first))
            held = (oq_rows){self, first, count - first,
                             .results = kept->results + (first - kept->first)};
        else
            return OQ_NO_MEMORY;
    }
    if (held.count == 0 || self->is_cancelled)
        return status;
    accept_by_peak(&held);
    hand_over(self, held.first, held.count, held.results);
    return first_failure(&held);
}

static oq_status void_results(const oq_curve *curve, oq_status status, const char *message) {
    for (size_t k = 0; curve->results && k < curve->count; k++)
        curve->results[k] = oq_no_value(status, message);
    return status;
}

static oq_status sweep_curve(oq_sweeper *self) {
    const oq_curve *curve = self->curve;
    const bool is_one_section = curve->w && curve->results && !follows_peak(self);
    const size_t most = is_one_section || curve->count < OQ_SECTION ? curve->count : OQ_SECTION;
    if (most == 0)
        return OQ_OK;
    oq_single_call probes[OQ_PEAK_PROBES];
    self->probes = probes;
    if (follows_peak(self))
        probe_for_peak(self);
    double *room = curve->w ? NULL : malloc(2 * most * sizeof *room);
    oq_result *own = curve->results ? NULL : malloc(most * sizeof *own);
    store kept = {own ? own : curve->results, own == NULL};
    const oq_status status = (curve->w || room) && kept.results
                                 ? sweep_sections(self, most, room, &kept)
                                 : void_results(curve, OQ_NO_MEMORY, "out of memory");
    self->probes = NULL;
    free(room);
    if (!kept.is_callers)
        free(kept.results);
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

/* A plan for a table costs as much as some fifty calls, and 10 kB a piece. */
static bool is_better_without_plan(const oq_summands *sum, size_t rows) {
    return sum->count == 1 && oq_has_polynomial_pieces(sum->problems) &&
           (rows < 50 || sum->problems->precise->cut_count > 100000);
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
    const bool wants_plans = method == &oq_auto_method && curve->count > 1 && sum->count > 0 &&
                             !is_better_without_plan(sum, curve->count);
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
