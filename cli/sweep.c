#include "cli/sweep.h"

#include <math.h>
#include <stdlib.h>

#include "cli/progress.h"
#include "cli/result_rows.h"
#include "experiments/compare/contenders.h"
#include "io/envelope.h"
#include "io/gnuplot.h"

enum { BLOCK = 4096, UNPLANNED_BLOCK = 64 };

typedef struct {
    double w[BLOCK], w_low[BLOCK];
    oq_result results[BLOCK];
    envelope curve;
} workspace;

/* A plan's mesh must serve every frequency, so a single call's can be the more accurate; but not by
 * much, and not where the survey is at fault. */
static bool is_worth_a_single_call(const job *problem, const oq_options *options,
                                   const oq_result *planned) {
    const double rtol = options->rtol + options->atol > 0 ? options->rtol : 1e-10;
    const double allowed = fmax(options->atol, rtol * hypot(planned->value.re, planned->value.im));
    return planned->status != OQ_OK && survey_has_value(&problem->bound.cells) &&
           (planned->status != OQ_ROUNDING || planned->estimate < 1e4 * allowed);
}

static void compute_block(const result_rows *rows, const job *problem, const oq_plan *plan,
                          size_t first, size_t count, workspace *space) {
    const oq_options *options = &rows->source->given->options;
#pragma omp parallel for if (count > 64)
    for (size_t k = 0; k < count; k++) {
        const oq_split w = frequency_split(&problem->w, first + k);
        space->w[k] = w.high;
        space->w_low[k] = w.low;
    }
    if (plan)
        oq_plan_evaluate_precise(plan, count, space->w, space->w_low, space->results);
#pragma omp parallel for schedule(dynamic, 16) if (count > 1 && !is_from_plugin(rows->method))
    for (size_t k = 0; k < count; k++) {
        const oq_split w = {space->w[k], space->w_low[k]};
        oq_result *result = &space->results[k];
        if (plan) {
            const oq_problem posed = binding_problem(&problem->bound, rows->method, w);
            binding_explain(&problem->bound, &posed, result);
        }
        if (plan && !is_worth_a_single_call(problem, options, result))
            continue;
        const oq_result single = binding_call(&problem->bound, rows->method, w, *options).result;
        if (!plan || single.status == OQ_OK)
            *result = single;
    }
}

static void print_rows(result_rows *rows, const job *problem, workspace *space) {
    const size_t total = problem->w.count;
    oq_plan *plan = NULL;
    if (total > 1 && rows->method == oq_method_find("auto")) {
        oq_result planned;
        const oq_problem posed = binding_problem(&problem->bound, rows->method, (oq_split){0});
        oq_plan_create(&posed, &rows->source->given->options, frequencies_largest(&problem->w),
                       &plan, &planned);
    }
    const size_t block = plan ? BLOCK : UNPLANNED_BLOCK;
    for (size_t first = 0; first < total && !ferror(stdout); first += block) {
        const size_t count = total - first < block ? total - first : block;
        progress_show("frequencies", first, total);
        compute_block(rows, problem, plan, first, count, space);
        for (size_t k = 0; k < count; k++) {
            const oq_result *result = &space->results[k];
            rows_add(rows, 0, space->w[k], result);
            envelope_add(&space->curve, space->w[k], hypot(result->value.re, result->value.im));
        }
    }
    oq_plan_destroy(plan);
}

exit_code integrate_sweep(const job_source *source, const job *problem, const oq_method *method) {
    const char *folder = source->given->out;
    failure why;
    if (folder && !(gnuplot_check(NULL, 0, &why) && stage_check(folder, &why)))
        return refuse(&why);
    workspace *space = calloc(1, sizeof *space);
    if (!space)
        return refuse(&(const failure){"out of memory"});
    space->curve.expected = problem->w.count;
    result_rows rows = rows_begin(source, method, problem->w.count > 1);
    print_rows(&rows, problem, space);
    exit_code code = rows_end(&rows);

    char spare[JOB_NAME_SIZE];
    if (folder && !envelope_draw(&space->curve, job_name(source, 0, spare), folder, &why))
        code = refuse(&why);
    else if (folder)
        fprintf(stderr, "Drew sweep.png and sweep.svg in %s\n", folder);
    free(space);
    return code;
}
