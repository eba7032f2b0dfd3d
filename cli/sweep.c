#include "cli/sweep.h"

#include <math.h>
#include <stdlib.h>

#include "cli/result_rows.h"
#include "experiments/envelope.h"
#include "io/gnuplot.h"

enum { BLOCK = 4096 };

typedef struct {
    double w[BLOCK];
    oq_result results[BLOCK];
    envelope curve;
} workspace;

static void print_rows(result_rows *rows, const job *problem, workspace *space) {
    const oq_options *options = &rows->source->given->options;
    const size_t total = problem->w.count;
    oq_plan *plan = NULL;
    oq_result planned = {0};
    if (total > 1 && rows->method == oq_method_find("auto")) {
        const oq_problem posed = binding_problem(&problem->bound, rows->method, 0);
        oq_plan_create(&posed, options, frequencies_largest(&problem->w), &plan, &planned);
    }
    for (size_t first = 0; first < total && !ferror(stdout); first += BLOCK) {
        const size_t count = total - first < BLOCK ? total - first : BLOCK;
        for (size_t k = 0; k < count; k++)
            space->w[k] = frequency_at(&problem->w, first + k);
        if (plan)
            oq_plan_evaluate(plan, count, space->w, space->results);
        for (size_t k = 0; k < count; k++) {
            oq_result *result = &space->results[k];
            if (!plan)
                *result =
                    planned.status != OQ_OK
                        ? planned
                        : binding_call(&problem->bound, rows->method, space->w[k], *options).result;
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
