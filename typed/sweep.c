/* Hands an integral's terms to the library's sweep, which decides all else. */
#include "methods/method.h"
#include "typed/rows.h"

/* A second survey can take a second, which a few rows would not repay. */
enum { LEAST_ROWS_FOR_OWN_TERMS = 8 };

typedef struct {
    const oq_integral *subject;
    const row_request *asked;
    work_call callers; /* in which `take` runs */
    first_terms first;
} typed_sweep;

/* A row_task. */
static void solve(const void *context, void *call) {
    const typed_sweep *self = context;
    row_solve(self->subject, &self->first, self->asked, call);
}

static int alone(size_t row, const oq_options *options, int is_thorough, oq_result *result,
                 void *data) {
    const typed_sweep *self = data;
    row_call call = {.row = row,
                     .atol = options->atol,
                     .budget = options->max_evaluations,
                     .is_thorough = is_thorough};
    row_run(self->asked, solve, self, &call);
    *result = call.result;
    return call.may_mend;
}

static void give(size_t first, size_t count, double *w, double *w_low, void *data) {
    const typed_sweep *self = data;
    for (size_t k = 0; k < count; k++) {
        const oq_split own = number_split(&self->subject->w, first + k);
        w[k] = own.high;
        w_low[k] = own.low;
    }
}

static int pass_on(size_t first, size_t count, const oq_result *results, void *data) {
    const typed_sweep *self = data;
    if (!self->asked->take)
        return 0;
    const work_call inner = work_leave(self->callers);
    const int cancels = self->asked->take(first, count, results, self->asked->data);
    work_leave(inner);
    return cancels;
}

/* Terms that hold for every w: the first, or `own`, which is then to be cleared; or NULL. Where a
 * survey has found no value, only a single call gives the verdict. */
static const bound_terms *terms_for_plans(const typed_sweep *self, bound_terms *own) {
    const bound_terms *first = &self->first.sum;
    const size_t rows = self->subject->w.count;
    if (self->first.fault || rows <= 1 || self->asked->method != oq_method_auto())
        return NULL;
    if (!first->terms.for_every_w)
        return rows >= LEAST_ROWS_FOR_OWN_TERMS && bound_terms_init_for_sweep(own, first) ? own
                                                                                          : NULL;
    for (size_t k = 0; k < first->count; k++)
        if (!survey_has_value(&first->bindings[k].cells))
            return NULL;
    return first;
}

static oq_status sweep_terms(typed_sweep *self, const bound_terms *terms) {
    const row_request *asked = self->asked;
    oq_options options = asked->options ? *asked->options : (oq_options){0};
    oq_fill_defaults(&options);
    oq_problem problems[MOST_TERMS];
    oq_rate rates[MOST_TERMS];
    oq_summands sum = {terms ? terms->count : 0, problems, rates, alone, self, !asked->guard};
    for (size_t k = 0; k < sum.count; k++) {
        problems[k] = term_problem(terms, k, asked->method, (oq_split){0});
        rates[k] = term_rate(&terms->terms.items[k]);
        sum.explains_misses |= terms->bindings[k].cells.verdict != SURVEY_COMPLETE;
    }
    const oq_curve curve = {.count = self->subject->w.count,
                            .results = asked->results,
                            .take = pass_on,
                            .give = give,
                            .max_w = fabs(number_at(&self->subject->w, self->subject->widest)),
                            .data = self,
                            .stop = asked->stop};
    if (terms) /* for the plans; each single call has its own */
        work_limit(bound_terms_work_left(terms, &options));
    return oq_sweep_sum(asked->method, &sum, &options, &curve);
}

oq_status integral_sweep(const oq_integral *subject, const row_request *asked) {
    if (!subject || !(asked->take || asked->results))
        return OQ_INVALID;
    if (!asked->method) {
        for (size_t k = 0; asked->results && k < subject->w.count; k++)
            asked->results[k] = oq_no_value(OQ_INVALID, "there is no such method");
        return OQ_INVALID;
    }
    const work_call outer = work_enter(asked->stop);
    typed_sweep self = {subject, asked, outer};
    first_terms_find(&self.first, subject, asked->method);
    bound_terms own;
    const bound_terms *terms = terms_for_plans(&self, &own);
    const oq_status status = sweep_terms(&self, terms);
    if (terms == &own)
        bound_terms_clear(&own);
    first_terms_clear(&self.first);
    work_leave(outer);
    return status;
}

oq_status oq_integral_evaluate(const oq_integral *subject, const oq_options *options,
                               oq_result *results) {
    return integral_sweep(
        subject, &(const row_request){oq_method_for(options), options, .results = results});
}

oq_status oq_integral_run(const oq_integral *subject, const oq_method *method,
                          const oq_options *options, oq_rows_fn take, void *data, oq_stop stop) {
    return integral_sweep(subject, &(const row_request){method, options, take, data, stop});
}
