/* What the summands' plans give together. */
#include "auto/plan/plan.h"
#include "numerics/split.h"
#include "sweep/sweep.h"

/* In pieces times frequencies: about what it costs to start a thread, four times over. A transform
 * costs as much as two pieces. */
enum { LEAST_PARALLEL_WORK = 16384, PIECES_A_TRANSFORM = 2 };

/* With room for the rounding of oq_at_rate, where it has any. */
static double most_at_rate(const oq_rate *rate, double max_w) {
    const double most = fabs(rate->multiple.high) * max_w + fabs(rate->offset.high);
    return oq_is_plain_rate(rate) ? most : most * (1 + 8 * DBL_EPSILON);
}

/* They share one budget. */
void oq_plan_summands(oq_sweeper *self, oq_plan **plans, double max_w) {
    const oq_summands *sum = self->sum;
    oq_options options = self->options;
    options.method = NULL;
    options.max_evaluations = oq_budget_for(&options, sum->count, sum->problems);
    for (size_t k = 0; k < sum->count; k++) {
        const double most = sum->rates ? most_at_rate(&sum->rates[k], max_w) : max_w;
        oq_result made;
        if (options.max_evaluations == 0)
            return;
        if (oq_plan_create(&sum->problems[k], &options, most, &plans[k], &made) != OQ_OK) {
            self->is_cancelled = made.status == OQ_CANCELLED && !sum->alone;
            return;
        }
        options.max_evaluations -= made.evaluations;
    }
    self->plans = (const oq_plan *const *)plans;
    self->plan_count = sum->count;
}

/* At most OQ_CHUNK rows, from row `first` on. */
static bool answer_summand(const oq_rows *rows, size_t summand, size_t first, size_t count,
                           oq_result *results) {
    const oq_sweeper *self = rows->sweep;
    const oq_plan *plan = self->plans[summand];
    if (!self->rates)
        return oq_plan_answer(plan, count, rows->w + first,
                              rows->w_low ? rows->w_low + first : NULL, results);
    double w[OQ_CHUNK], w_low[OQ_CHUNK];
    for (size_t j = 0; j < count; j++) {
        const oq_split own = oq_at_rate(&self->rates[summand], oq_frequency_of(rows, first + j));
        w[j] = own.high;
        w_low[j] = own.low;
    }
    return oq_plan_answer(plan, count, w, w_low, results);
}

typedef struct {
    const oq_rows *rows;
    atomic_bool has_missed;
} quick_pass;

static void answer_chunk(void *context, size_t chunk) {
    quick_pass *pass = context;
    const oq_rows *rows = pass->rows;
    oq_sweeper *self = rows->sweep;
    const size_t first = chunk * OQ_CHUNK, left = rows->count - first;
    const size_t count = left < OQ_CHUNK ? left : OQ_CHUNK;
    oq_result *results = rows->results + first, addends[OQ_CHUNK];
    bool all_ok = !oq_sweep_is_cancelled(self) && answer_summand(rows, 0, first, count, results);
    for (size_t k = 1; k < self->plan_count && !self->is_cancelled; k++) {
        answer_summand(rows, k, first, count, addends);
        all_ok = true;
        for (size_t j = 0; j < count; j++) {
            oq_add_result(&results[j], &addends[j]);
            if (k + 1 == self->plan_count)
                all_ok &= oq_give_verdict(&self->options, NULL, &results[j]) == OQ_OK;
        }
    }
    if (!all_ok)
        pass->has_missed = true;
}

bool oq_answer_quickly(const oq_rows *rows) {
    oq_sweeper *self = rows->sweep;
    if (self->plan_count == 0) {
        for (size_t k = 0; k < rows->count; k++)
            rows->results[k] = oq_no_value(OQ_UNRESOLVED, "there is no plan");
        return false;
    }
    size_t pieces = 0;
    for (size_t k = 0; k < self->plan_count; k++)
        pieces += self->plans[k]->surrogate.patches ? PIECES_A_TRANSFORM : self->plans[k]->count;
    quick_pass pass = {rows, false};
    oq_sweep_run_tasks(self, answer_chunk, &pass, (rows->count + OQ_CHUNK - 1) / OQ_CHUNK,
                       rows->count * pieces >= LEAST_PARALLEL_WORK);
    return !pass.has_missed;
}

bool oq_has_driver(const oq_sweeper *self) {
    for (size_t k = 0; k < self->plan_count; k++)
        if (self->plans[k]->surrogate.patches)
            return true;
    return false;
}

/* Each summand gets its share of what the peak allows. */
void oq_answer_by_driver(const oq_rows *rows, size_t k) {
    const oq_sweeper *self = rows->sweep;
    oq_options each = self->options;
    each.atol /= (double)self->plan_count;
    oq_result *sum = &rows->results[k];
    for (size_t j = 0; j < self->plan_count; j++) {
        oq_result own = *sum;
        if (self->plan_count > 1)
            answer_summand(rows, j, k, 1, &own);
        const oq_split w = oq_frequency_of(rows, k);
        if (self->plans[j]->surrogate.patches && oq_give_verdict(&each, NULL, &own) != OQ_OK)
            oq_plan_drive(self->plans[j], self->rates ? oq_at_rate(&self->rates[j], w) : w,
                          each.atol, &own);
        if (j == 0)
            *sum = own;
        else
            oq_add_result(sum, &own);
    }
    if (self->plan_count > 1)
        oq_give_verdict(&self->options, NULL, sum);
}
