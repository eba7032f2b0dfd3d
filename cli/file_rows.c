/* Rows are read a block at a time, and printed as they are computed. */
#include "cli/file_rows.h"

#include <stdlib.h>

#include "cli/progress.h"
#include "cli/result_rows.h"
#include "experiments/compare/contenders.h"
#include "experiments/compare/guarded.h"
#include "experiments/compare/parallel.h"

enum { ROWS_AT_ONCE = 512 };

typedef struct {
    result_rows printed;
    size_t first;
    job jobs[ROWS_AT_ONCE];
    const oq_integral *integrals[ROWS_AT_ONCE]; /* NULL for a row that is no problem, */
    failure faults[ROWS_AT_ONCE];               /* and then why not */
} block;

/* An oq_rows_fn. */
static int print_rows(size_t first, size_t count, const oq_result *results, void *data) {
    block *self = data;
    for (size_t k = first; k < first + count; k++) {
        if (self->integrals[k])
            rows_add(&self->printed, &self->jobs[k], oq_integral_w(self->integrals[k], 0),
                     &results[k - first]);
        else
            rows_add_bad(&self->printed, self->first + k, self->faults[k].message);
    }
    progress_show("rows", self->first + first + count, self->printed.source->count);
    return 0;
}

static void parse_row(void *context, size_t k) {
    block *self = context;
    const bool ok =
        job_parse(&self->jobs[k], self->printed.source, self->first + k, &self->faults[k]);
    self->integrals[k] = ok ? self->jobs[k].integral : NULL;
}

/* False if memory ran out. */
static bool integrate_block(block *self, size_t count) {
    const job_source *source = self->printed.source;
    const oq_method *method = self->printed.method;
    run_in_parallel(parse_row, self, count);
    const oq_options *options = &source->given->options;
    if (is_from_plugin(method))
        guarded_run_each(count, self->integrals, method, options, source->given->time_limit,
                         print_rows, self);
    else
        oq_integral_run_each(count, self->integrals, method, options, print_rows, self,
                             (oq_stop){0});
    for (size_t k = 0; k < count; k++)
        if (self->integrals[k])
            job_close(&self->jobs[k]);
    return self->printed.rows == self->first + count;
}

exit_code integrate_file(const job_source *source, const oq_method *method) {
    block *self = calloc(1, sizeof *self);
    bool ok = self != NULL;
    if (ok)
        self->printed = rows_begin(source, method, true);
    for (; ok && self->first < source->count; self->first += ROWS_AT_ONCE) {
        const size_t left = source->count - self->first;
        ok = integrate_block(self, left < ROWS_AT_ONCE ? left : ROWS_AT_ONCE);
    }
    progress_clear();
    const exit_code code =
        ok ? rows_end(&self->printed) : refuse(&(const failure){"out of memory"});
    free(self);
    return code;
}
