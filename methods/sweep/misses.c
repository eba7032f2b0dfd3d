/* A row that misses its tolerance gets, in turn and for as long as it does:
 * 1. the driver, on the polynomials that a plan has kept;
 * 2. a single call, if it has no value yet or misses narrowly;
 * 3. a thorough one, just as a lone w gets, unless such a call has been in vain on a like miss.
 *
 * A curve that falls below its rounding misses in every row from there on, and no call mends that.
 * So step 3 learns from the rows before, and takes them in order. No result depends on the threads.
 */
#include <time.h>

#include "numerics/split.h"
#include "sweep/sweep.h"

/* A batch doubles for as long as it takes less than this, so that rows keep coming. */
static const double batch_seconds = 0.1;
enum { FIRST_BATCH = 16, MOST_MISSES = 2048, DRIVER_CHUNK = 8 };

/* With plans, step 2 learns after so many misses. Batches are multiples, so the clock has no say.
 */
enum { LESSON = 128 };

/* A plan's mesh must serve every frequency, and so has more rounding than a single call's; but
 * seldom so many times more. */
static const double narrow_miss = 1e4;

/* After so many vain calls in a row, step 2 leaves a narrow miss to step 3; and that one goes by
 * size alone. */
enum { PATIENCE = 64, THOROUGH_PATIENCE = 32 };

typedef struct {
    size_t row;
    double size;    /* in tolerances, before any single call; 0 without a value to trust */
    bool is_called; /* in step 2 */
    bool may_mend;  /* in step 3 */
    size_t spent;   /* the evaluations of step 2 */
} miss;

typedef struct {
    const oq_rows *rows;
    size_t count;
    miss *items;
} batch;

static double size_of_miss(const oq_options *options, const oq_result *result) {
    return oq_has_value(result) && isfinite(result->estimate) && result->status != OQ_UNRESOLVED
               ? oq_min(result->estimate / oq_allowed_error(options, result), DBL_MAX)
               : 0;
}

/* A band spans a factor of 16. */
static oq_vain_calls *vain_calls_near(const oq_rows *rows, size_t k) {
    const double band = floor(logb(rows->w[k]) / 4) + OQ_BANDS / 2.0;
    return &rows->sweep->vain[band > 0 ? (size_t)oq_min(band, OQ_BANDS - 1) : 0];
}

static oq_result sum_at(const oq_sweeper *self, oq_split w) {
    const oq_summands *sum = self->sum;
    oq_problem one, *posed = sum->count == 1 ? &one : calloc(sum->count, sizeof one);
    oq_result result = oq_no_value(OQ_NO_MEMORY, "out of memory");
    for (size_t k = 0; posed && k < sum->count; k++) {
        const oq_split own = sum->rates ? oq_at_rate(&sum->rates[k], w) : w;
        posed[k] = sum->problems[k];
        posed[k].w = own.high;
        posed[k].w_low = own.low;
    }
    if (posed)
        oq_method_run_sum(self->method, sum->count, posed, &self->options, &result);
    if (posed != &one)
        free(posed);
    return result;
}

/* On what is left of the row's budget. */
static oq_single_call call_alone(const oq_rows *rows, size_t k, bool is_thorough, size_t spent) {
    oq_sweeper *self = rows->sweep;
    const oq_summands *sum = self->sum;
    oq_single_call call = {rows->first + k};
    for (size_t j = 0; j < self->probe_count && !is_thorough; j++)
        if (self->probes[j].row == call.row)
            return self->probes[j];
    if (oq_sweep_is_cancelled(self)) {
        call.result = oq_no_value(OQ_CANCELLED, "");
    } else if (sum->alone) {
        oq_options left = self->options;
        left.max_evaluations =
            spent > 0 ? oq_budget_for(&left, 0, NULL) - spent : left.max_evaluations;
        call.may_mend = sum->alone(call.row, &left, is_thorough, &call.result, sum->data);
        call.result.evaluations += spent;
    } else {
        call.result = sum_at(self, oq_frequency_of(rows, k));
        if (call.result.status == OQ_CANCELLED)
            self->is_cancelled = true;
    }
    return call;
}

/* Of two misses, the row keeps the better. */
static void keep_better(const oq_rows *rows, size_t k, const oq_result *single) {
    const oq_sweeper *self = rows->sweep;
    oq_result *kept = &rows->results[k];
    if (!oq_is_miss(single->status) || self->sum->explains_misses ||
        size_of_miss(&self->options, kept) == 0 || single->estimate <= kept->estimate)
        *kept = *single;
}

static void drive_chunk(void *context, size_t chunk) {
    const batch *self = context;
    for (size_t j = chunk * DRIVER_CHUNK; j < self->count && j < (chunk + 1) * DRIVER_CHUNK; j++)
        if (!oq_sweep_is_cancelled(self->rows->sweep))
            oq_answer_by_driver(self->rows, self->items[j].row);
}

/* Drops the rows that are ok by now, and chooses those for step 2. Returns how many it chose. */
static size_t choose_calls(batch *self) {
    const oq_rows *rows = self->rows;
    size_t kept = 0, chosen = 0;
    for (size_t j = 0; j < self->count; j++) {
        const size_t k = self->items[j].row;
        if (rows->results[k].status == OQ_OK)
            continue;
        const double size = size_of_miss(&rows->sweep->options, &rows->results[k]);
        const bool is_called =
            rows->sweep->curve->count > 1 &&
            (size == 0 || rows->sweep->sum->explains_misses ||
             (size < narrow_miss && vain_calls_near(rows, k)->in_a_row < PATIENCE));
        self->items[kept++] = (miss){k, size, is_called, !is_called};
        chosen += is_called;
    }
    self->count = kept;
    return chosen;
}

static void call_briefly(void *context, size_t j) {
    batch *self = context;
    miss *item = &self->items[j];
    if (!item->is_called)
        return;
    const oq_sweeper *sweep = self->rows->sweep;
    const oq_single_call call = call_alone(self->rows, item->row, false, 0);
    keep_better(self->rows, item->row, &call.result);
    item->spent = call.result.evaluations;
    item->may_mend = call.may_mend && item->spent <= oq_budget_for(&sweep->options, 0, NULL) / 2;
}

/* It is like one that a thorough call has left if it is at least half as large. Even so it may be
 * within what those calls did gain, or within twice that until they have failed again. */
static bool is_hopeless(const oq_vain_calls *vain, double size) {
    const double reach = vain->thorough_in_a_row >= THOROUGH_PATIENCE ? 0
                         : vain->thorough_in_a_row >= 3               ? vain->most_gain
                                                                      : 2 * vain->most_gain;
    return vain->least_miss > 0 && size >= vain->least_miss / 2 && size > reach;
}

/* Step 3. */
static void call_thoroughly(const oq_rows *rows, const miss *item) {
    const oq_options *options = &rows->sweep->options;
    const oq_result *result = &rows->results[item->row];
    oq_vain_calls *vain = vain_calls_near(rows, item->row);
    const double size = size_of_miss(options, result);
    const bool is_tried = item->may_mend && result->status != OQ_OK && !is_hopeless(vain, size);
    if (is_tried) {
        const oq_single_call call = call_alone(rows, item->row, true, item->spent);
        keep_better(rows, item->row, &call.result);
        const bool is_vain = result->status != OQ_OK && size > 0;
        const double left = size_of_miss(options, result);
        if (is_vain && (vain->least_miss == 0 || size < vain->least_miss))
            vain->least_miss = size;
        vain->most_gain = oq_max(vain->most_gain, left > 0 ? size / left : 1);
        vain->thorough_in_a_row = is_vain ? vain->thorough_in_a_row + 1 : 0;
    }
    if (item->size > 0 && (is_tried || item->is_called))
        vain->in_a_row = result->status == OQ_OK ? 0 : vain->in_a_row + 1;
}

static double seconds_now(void) {
    struct timespec now = {0};
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Steps 2 and 3. */
static void make_calls(batch self) {
    oq_sweeper *sweep = self.rows->sweep;
    const size_t calls = choose_calls(&self);
    oq_sweep_run_tasks(sweep, call_briefly, &self, self.count,
                       calls > 1 && sweep->sum->is_thread_safe);
    for (size_t j = 0; j < self.count; j++)
        call_thoroughly(self.rows, &self.items[j]);
}

size_t oq_mend_batch(const oq_rows *rows, size_t from, size_t to) {
    oq_sweeper *sweep = rows->sweep;
    const size_t least = sweep->plan_count > 0 ? LESSON : FIRST_BATCH;
    const size_t most = sweep->batch > least ? sweep->batch : least;
    const double start = seconds_now();
    miss items[MOST_MISSES];
    size_t count = 0;
    for (; from < to && count < most; from++)
        if (rows->results[from].status != OQ_OK)
            items[count++].row = from;
    if (oq_has_driver(sweep))
        oq_sweep_run_tasks(sweep, drive_chunk, &(batch){rows, count, items},
                           (count + DRIVER_CHUNK - 1) / DRIVER_CHUNK, true);
    const size_t step = sweep->plan_count > 0 ? LESSON : count;
    for (size_t j = 0; sweep->sum && j < count; j += step)
        make_calls((batch){rows, count - j < step ? count - j : step, items + j});
    sweep->batch = seconds_now() - start > batch_seconds ? 0 : most < MOST_MISSES ? 2 * most : most;
    return from;
}

void oq_mend_probe(const oq_rows *row) {
    oq_sweeper *sweep = row->sweep;
    if (oq_has_driver(sweep))
        oq_answer_by_driver(row, 0);
    if (!sweep->sum || isfinite(row->results->estimate))
        return;
    const oq_single_call call = call_alone(row, 0, false, 0);
    sweep->probes[sweep->probe_count++] = call;
    *row->results = call.result;
}
