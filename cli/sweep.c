#include "cli/sweep.h"

#include <math.h>
#include <stdlib.h>

#include "cli/progress.h"
#include "experiments/compare/contenders.h"
#include "experiments/compare/guarded.h"
#include "io/envelope.h"

typedef struct {
    result_rows *rows;
    const job *problem;
    envelope curve;
} printer;

/* An oq_rows_fn. */
static int print_rows(size_t first, size_t count, const oq_result *results, void *data) {
    printer *self = data;
    for (size_t k = 0; k < count && !ferror(output); k++) {
        const double w = oq_integral_w(self->problem->integral, first + k);
        rows_add(self->rows, self->problem, w, &results[k]);
        envelope_add(&self->curve, w, hypot(results[k].value.re, results[k].value.im));
    }
    fflush(output);
    if (first + count < self->problem->w_count)
        progress_show("frequencies", first + count, self->problem->w_count);
    return ferror(output);
}

exit_code integrate_sweep(result_rows *rows, const job *problem) {
    const arguments *given = rows->source->given;
    printer self = {rows, problem, {.expected = problem->w_count}};
    const size_t before = rows->rows;
    const oq_status status = is_from_plugin(rows->method)
                                 ? guarded_run(problem->integral, rows->method, &given->options,
                                               given->time_limit, print_rows, &self)
                                 : oq_integral_run(problem->integral, rows->method, &given->options,
                                                   print_rows, &self, (oq_stop){0});
    if (status == OQ_NO_MEMORY && rows->rows - before < problem->w_count)
        return refuse(&(const failure){"out of memory"});
    if (rows->has_parameters || !given->out)
        return EXIT_OK;
    char spare[JOB_NAME_SIZE];
    failure why;
    if (!envelope_draw(&self.curve, job_name(rows->source, 0, spare), given->out, &why))
        return refuse(&why);
    fprintf(stderr, "Drew sweep.png and sweep.svg in %s\n", given->out);
    return EXIT_OK;
}
