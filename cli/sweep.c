#include "cli/sweep.h"

#include <math.h>
#include <stdlib.h>

#include "cli/progress.h"
#include "cli/sweep_plan.h"
#include "experiments/compare/contenders.h"
#include "experiments/compare/timing.h"
#include "experiments/compare/worker.h"
#include "io/envelope.h"
#include "methods/numerics/verdict.h"
#include "problem/verdict.h"

/* Rows are printed a block at a time. A block grows while it takes less than this. Its size is a
 * multiple of every vector's, so that no result depends on it. */
enum { FIRST_BLOCK = 16 };
static const double block_seconds = 0.1;

enum { PEAK_PROBES = 16 };

/* One row, by a call of its own. */
typedef struct {
    solution found;        /* a worker_task's call begins with a result */
    size_t w_index, spent; /* evaluations, on this row already */
    double hopeless_miss;
    double peak; /* of the curve, as far as it is known */
} row_call;

typedef struct {
    const job *problem;
    const oq_method *method;
    bound_terms sum; /* at the largest |w| */
    sweep_plan *plan;
    double peak; /* with --peak-rtol: the largest |I| at a few frequencies */
    worker runner;
    oq_split w[SWEEP_BLOCK];
    oq_result results[SWEEP_BLOCK];
    double misses[SWEEP_BLOCK], hopeless_miss; /* see bound_terms_solve_unless */
    envelope curve;
} workspace;

static oq_options options_at(const workspace *self, double peak) {
    oq_options options = self->problem->source->given->options;
    oq_fill_defaults(&options);
    oq_allow_for_peak(&options, peak);
    return options;
}

/* A plan's mesh must serve every frequency, so a single call's can be the more accurate; but not by
 * much, and not where the survey is at fault. Terms may be better chosen for one frequency. */
static bool is_worth_a_single_call(const workspace *self, oq_split w, const oq_result *planned) {
    const oq_options options = options_at(self, self->peak);
    const double allowed = oq_allowed_error(&options, planned);
    return planned->status != OQ_OK &&
           (self->sum.terms.found || w.high == 0 ||
            (survey_has_value(&self->sum.bindings->cells) &&
             (planned->status != OQ_ROUNDING || planned->estimate < 1e4 * allowed)));
}

/* A worker_task. */
static void run_row(const void *context, void *data) {
    const workspace *self = context;
    row_call *call = data;
    const job *problem = self->problem;
    oq_options options = options_at(self, call->peak);
    if (options.max_evaluations / 2 < call->spent)
        return;
    options.max_evaluations -= call->spent;
    const oq_split w = number_split(&problem->w, call->w_index);
    /* At w = 0 a problem cannot be faulted for its g. */
    const binding_scope scope =
        w.high == 0 && self->sum.scope == FOR_ANY_METHOD ? FOR_W_ZERO : self->sum.scope;
    if (scope == self->sum.scope &&
        (!integral_uses_w(&problem->typed) || call->w_index == number_list_widest(&problem->w))) {
        call->found =
            bound_terms_solve_unless(&self->sum, self->method, w, options, call->hopeless_miss);
        return;
    }
    call->found.result = (oq_result){
        {NAN, NAN}, NAN, 0, OQ_INVALID, OQ_CAUSE_NONE, "the problem has no value at this w", NAN};
    fixed_job fixed;
    failure why;
    if (!job_fix(&fixed, problem, call->w_index, &why))
        return;
    bound_terms own;
    formula_error error;
    if (bound_terms_init(&own, &fixed.typed, scope, &error)) {
        call->found = bound_terms_solve_unless(&own, self->method, w, options, call->hopeless_miss);
        bound_terms_clear(&own);
    }
    fixed_job_clear(&fixed);
}

/* Leaves every miss by rounding as it is, unless this is the only row. */
static void compute_block(workspace *self, size_t first, size_t count) {
#pragma omp parallel for if (count > 64)
    for (size_t k = 0; k < count; k++)
        self->w[k] = number_split(&self->problem->w, first + k);
    if (self->plan)
        sweep_plan_evaluate(self->plan, self->peak, count, self->w, self->results);
    const bool is_sweep = self->problem->w.count > 1;
#pragma omp parallel for schedule(dynamic, 8) if (count > 1 && !is_from_plugin(self->method))
    for (size_t k = 0; k < count; k++) {
        oq_result *result = &self->results[k];
        self->misses[k] = 0;
        if (self->plan)
            *result = verdict_on(self->plan->sum, self->method, self->w[k], result);
        if (self->plan && !is_worth_a_single_call(self, self->w[k], result))
            continue;
        row_call call = {
            .w_index = first + k, .hopeless_miss = is_sweep ? 1 : INFINITY, .peak = self->peak};
        worker_run(&self->runner, &call);
        const oq_result *single = &call.found.result;
        if (!self->plan || self->sum.terms.found || single->status == OQ_OK ||
            (isfinite(single->estimate) && !(result->estimate <= single->estimate)))
            *result = *single;
        self->misses[k] = is_sweep && self->sum.terms.found ? call.found.miss : 0;
    }
}

/* Other terms take some tenths of a second to try. Once they have failed to mend a miss by
 * rounding, they are tried only on one of less than half its size. */
static void try_other_terms(workspace *self, size_t w_index, double miss, oq_result *result) {
    if (!(miss >= 1 && miss < self->hopeless_miss))
        return;
    row_call call = {{*result}, w_index, result->evaluations, INFINITY, self->peak};
    call.found.result.evaluations = 0;
    worker_run(&self->runner, &call);
    *result = call.found.result;
    result->evaluations += call.spent;
    if (result->status != OQ_OK)
        self->hopeless_miss = miss / 2;
}

/* So that no row chases a value that is negligible in the curve. The lowest |w| goes first, since a
 * transform is usually largest there. */
static void probe_for_peak(workspace *self) {
    const size_t last = self->problem->w.count - 1, stride = last / PEAK_PROBES + 1;
    const bool descends = number_list_widest(&self->problem->w) == 0;
    for (size_t j = 0; j <= last; j += stride) {
        compute_block(self, descends ? last - j : j, 1);
        self->peak = fmax(self->peak, oq_peak_of(1, self->results));
    }
}

static void print_row(result_rows *rows, workspace *self, double w, const oq_result *result) {
    rows_add(rows, self->problem, w, result);
    envelope_add(&self->curve, w, hypot(result->value.re, result->value.im));
}

/* Prints them as they come; or puts them into `held`, if that is not NULL. */
static void compute_rows(result_rows *rows, workspace *self, oq_result *held) {
    const number_list *list = &self->problem->w;
    for (size_t first = 0, block = FIRST_BLOCK; first < list->count && !ferror(output);) {
        const size_t count = list->count - first < block ? list->count - first : block;
        const double start = seconds_now();
        progress_show("frequencies", first, list->count);
        compute_block(self, first, count);
        for (size_t k = 0; k < count; k++, first++) {
            try_other_terms(self, first, self->misses[k], &self->results[k]);
            if (held)
                held[first] = self->results[k];
            else
                print_row(rows, self, self->w[k].high, &self->results[k]);
        }
        fflush(output);
        block = seconds_now() - start > block_seconds ? FIRST_BLOCK
                : block < SWEEP_BLOCK                 ? 2 * block
                                                      : block;
    }
}

/* With --peak-rtol a row's status waits for the last row. False if memory ran out. */
static bool print_rows(result_rows *rows, workspace *self) {
    const number_list *list = &self->problem->w;
    const oq_options *given = &rows->source->given->options;
    if (list->count > 1 && self->method == oq_method_auto())
        self->plan = sweep_plan_create(&self->sum, *given, list);
    if (list->count <= 1 || given->peak_rtol == 0) {
        compute_rows(rows, self, NULL);
        return true;
    }
    oq_result *held = calloc(list->count, sizeof *held);
    if (!held)
        return false;
    probe_for_peak(self);
    compute_rows(rows, self, held);
    const oq_options options = options_at(self, oq_peak_of(list->count, held));
    for (size_t k = 0; k < list->count && !ferror(output); k++) {
        if (oq_is_miss(held[k].status))
            oq_judge(&options, NULL, &held[k]);
        print_row(rows, self, number_at(list, k), &held[k]);
    }
    free(held);
    return true;
}

exit_code integrate_sweep(result_rows *rows, const job *problem) {
    const job_source *source = rows->source;
    const oq_method *method = rows->method;
    const char *folder = rows->has_parameters ? NULL : source->given->out;
    failure why;
    workspace *space = calloc(1, sizeof *space);
    if (!space)
        return refuse(&(const failure){"out of memory"});
    formula_error error;
    if (!bound_terms_init(&space->sum, &problem->typed, job_scope(problem, method), &error)) {
        free(space);
        job_complain(source, problem->index, error.message);
        return EXIT_BAD_INPUT;
    }
    space->problem = problem;
    space->method = method;
    space->hopeless_miss = INFINITY;
    space->curve.expected = problem->w.count;
    space->runner = (worker){run_row, space, sizeof(row_call),
                             time_limit_for(method, source->given->time_limit, INFINITY)};
    const bool is_printed = print_rows(rows, space);
    sweep_plan_destroy(space->plan);
    worker_stop(&space->runner);
    bound_terms_clear(&space->sum);
    exit_code code = EXIT_OK;

    char spare[JOB_NAME_SIZE];
    if (!is_printed)
        code = refuse(&(const failure){"out of memory"});
    else if (folder && !envelope_draw(&space->curve, job_name(source, 0, spare), folder, &why))
        code = refuse(&why);
    else if (folder)
        fprintf(stderr, "Drew sweep.png and sweep.svg in %s\n", folder);
    free(space);
    return code;
}
