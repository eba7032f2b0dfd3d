#include "experiments/paper/cells.h"

#include <math.h>
#include <string.h>

#include "experiments/compare/timing.h"
#include "io/csv_write.h"
#include "problem/bound_terms.h"

static const timing_effort table_effort = {.samples = 15, .sample_seconds = 2e-3};

static oq_result call_for(sum_call *call, const cell *entry, const instance *subject,
                          const oq_method *method) {
    oq_options options = entry->column->options;
    options.n = entry->rule_n;
    const bound_terms sum = view_of(&subject->bound);
    sum_call_make(call, &sum, method, (oq_split){entry->w}, options);
    return call->result;
}

/* Table 1's truth, Re(a + b), to be cleared. */
static void real_sum(truth *out, const truth *a, const truth *b) {
    mpc_init2(out->value, mpfr_get_prec(mpc_realref(a->value)));
    mpc_add(out->value, a->value, b->value, MPC_RNDNN);
    mpfr_set_zero(mpc_imagref(out->value), 1);
}

static void set_error(cell *entry, quantity measured, const truth *known, double complex value) {
    entry->value = entry->abs_error = truth_distance(known, value);
    if (measured == REL_ERROR)
        entry->value /= truth_size(known);
    entry->judged = judge_error(entry->value, entry->paper);
    if (measured == SCALED_ERROR) {
        /* The figure is lost, but two of each curve's points are cells of Table 4. */
        const double scale = entry->w * entry->w / (1 + log(entry->w));
        const series *column = entry->column;
        entry->value *= scale;
        entry->paper = published_cell(4, column->method, column->label, entry->n, entry->w);
        entry->paper.value *= scale;
    }
}

static bool compute_cell(cell *entry, quantity measured, instance_cache *truths,
                         const oq_method *method, failure *why) {
    const instance *subject = instance_get(truths, entry->column->subject, entry->w, why);
    if (!subject)
        return false;
    sum_call call;
    const oq_result result = call_for(&call, entry, subject, method);
    entry->evaluations = result.evaluations;
    if (measured == SECONDS) {
        entry->judged = VERDICT_TIMING;
    } else if (entry->column->plus) {
        const instance *second = instance_get(truths, entry->column->plus, entry->w, why);
        if (!second)
            return false;
        truth sum;
        real_sum(&sum, &subject->known, &second->known);
        set_error(entry, measured, &sum,
                  result.value.re + call_for(&call, entry, second, method).value.re);
        truth_clear(&sum);
    } else {
        set_error(entry, measured, &subject->known, complex_of(result.value));
    }
    return true;
}

/* The methods of one row take turns, so that their ratios survive a change in the machine's speed.
 */
static bool time_rows(cell_table *out, instance_cache *truths, method_finder find, failure *why) {
    const size_t methods = out->source->column_count;
    if (methods == 0 || methods > TIMING_MAX_TASKS)
        return FAIL(why, "%s has no columns to time, or too many", out->source->name);
    const size_t rows = out->count / methods;
    for (size_t row = 0; row < rows; row++) {
        sum_call calls[TIMING_MAX_TASKS];
        timed_task tasks[TIMING_MAX_TASKS];
        timing taken[TIMING_MAX_TASKS];
        for (size_t k = 0; k < methods; k++) {
            const cell *entry = &out->cells[k * rows + row];
            const instance *subject = instance_get(truths, entry->column->subject, entry->w, why);
            if (!subject)
                return false;
            call_for(&calls[k], entry, subject, find(entry->column->method));
            tasks[k] = (timed_task){sum_call_run, &calls[k]};
        }
        timing_measure(tasks, methods, table_effort, taken);
        for (size_t k = 0; k < methods; k++) {
            cell *entry = &out->cells[k * rows + row];
            entry->value = calls[k].result.status == OQ_OK ? taken[k].seconds : NAN;
            entry->spread = taken[k].spread;
        }
    }
    return true;
}

bool cells_compute(cell_table *out, const table *source, instance_cache *truths, method_finder find,
                   failure *why) {
    out->source = source;
    out->count = 0;
    for (size_t k = 0; k < source->column_count; k++) {
        const series *column = &source->columns[k];
        for (const double *w = column->w; *w != 0; w++) {
            for (const size_t *n = column->n; *n != 0; n++) {
                if (out->count == MOST_CELLS)
                    return FAIL(why, "%s has too many cells", source->name);
                cell *entry = &out->cells[out->count++];
                *entry = (cell){
                    .column = column,
                    .n = *n,
                    .rule_n = column->rule_size ? column->rule_size(*n) : *n,
                    .w = *w,
                    .abs_error = NAN,
                    .spread = NAN,
                    .paper = published_cell(source->number, column->method, column->label, *n, *w),
                };
                if (!compute_cell(entry, source->measured, truths, find(column->method), why))
                    return false;
            }
        }
    }
    return source->measured != SECONDS || time_rows(out, truths, find, why);
}

const cell *cells_find(const cell_table *computed, const char *method, size_t n, double w) {
    for (const cell *entry = computed->cells; entry < computed->cells + computed->count; entry++)
        if (entry->n == n && entry->w == w && strcmp(entry->column->method, method) == 0)
            return entry;
    return NULL;
}

void cells_tally(const cell_table *computed, size_t tally[VERDICT_COUNT]) {
    for (size_t k = 0; k < computed->count; k++)
        tally[computed->cells[k].judged]++;
}

const char *quantity_name(quantity measured) {
    static const char *const names[] = {"rel_error", "abs_error", "seconds", "scaled_error"};
    return names[measured];
}

void cells_write_csv(FILE *file, const void *content) {
    const cell_table *computed = content;
    const table *source = computed->source;
    fputs(
        "table,method,case,n,w,quantity,value,paper,verdict,rule_n,evaluations,abs_error,spread\n",
        file);
    for (const cell *entry = computed->cells; entry < computed->cells + computed->count; entry++) {
        if (source->number > 0)
            fprintf(file, "%zu,", source->number);
        else
            csv_put_text(file, source->name, ',');
        fprintf(file, "%s,%s,%zu,%.17g,%s,", entry->column->method, entry->column->label, entry->n,
                entry->w, quantity_name(source->measured));
        csv_put_number(file, entry->value, ',');
        if (!isnan(entry->paper.value))
            fprintf(file, "%.7g", entry->paper.value);
        fprintf(file, ",%s,%zu,%zu,", verdict_name(entry->judged), entry->rule_n,
                entry->evaluations);
        csv_put_number(file, entry->abs_error, ',');
        csv_put_measured(file, entry->spread, '\n');
    }
}
