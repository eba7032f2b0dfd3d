#include "cli/result_rows.h"

#include <math.h>
#include <string.h>

#include "cli/advice.h"
#include "cli/progress.h"
#include "experiments/compare/worker.h"
#include "io/csv_write.h"

/* A sweep can miss its tolerance a million times for one reason. */
enum { MOST_SWEEP_COMPLAINTS = 3 };

/* These may come with a best value. */
static bool is_miss(oq_status status) {
    return status == OQ_ROUNDING || status == OQ_BUDGET || status == OQ_UNRESOLVED;
}

result_rows rows_begin(const job_source *source, const oq_method *method, bool several) {
    const row_style style = source->given->csv ? AS_CSV : several ? AS_TABLE : AS_LINES;
    if (style == AS_CSV)
        fputs("name,w,re,im,estimate,evaluations,status,method,message,parameter,parameter_value\n",
              output);
    if (style == AS_TABLE)
        fprintf(output, "%-20s %s%12s %24s %24s %9s %11s  %s\n", "name",
                has_parameters(source) ? "parameter            " : "", "w", "re", "im", "estimate",
                "evaluations", "status");
    return (result_rows){.source = source,
                         .method = method,
                         .style = style,
                         .has_parameters = has_parameters(source),
                         .picture = parameter_picture_begin(source)};
}

static void print_lines(const result_rows *self, const oq_result *result) {
    if (isnan(result->value.re)) {
        if (result->status == OQ_DIVERGENT || is_miss(result->status))
            fprintf(output, "status       %s\n", status_name(result->status));
        return;
    }
    fprintf(output, "value        %.17g %c %.17gi\n", result->value.re + 0.0,
            result->value.im < 0 ? '-' : '+', fabs(result->value.im));
    if (isnan(result->estimate))
        fprintf(output, "estimate     none: %s is a fixed rule\n", self->method->name);
    else
        fprintf(output, "estimate     %.2e\n", result->estimate);
    fprintf(output, "evaluations  %zu\nstatus       %s\n", result->evaluations,
            status_name(result->status));
}

static void print_row(result_rows *self, size_t job_index, const parameter *varied, double w,
                      const oq_result *result) {
    char spare[JOB_NAME_SIZE], advice[ADVICE_SIZE], value[PARAMETER_TEXT_SIZE];
    const char *name = job_name(self->source, job_index, spare);
    progress_clear();
    self->rows++;
    if (self->style == AS_LINES) {
        print_lines(self, result);
    } else if (self->style == AS_TABLE) {
        fprintf(output, "%-20s %-*s%12.7g %24.16e %24.16e %9.2e %11zu  %s\n", name,
                self->has_parameters ? 21 : 0, format_parameter("", varied, value), w,
                result->value.re + 0.0, result->value.im + 0.0, result->estimate,
                result->evaluations, status_name(result->status));
    } else {
        csv_put_text(output, name, ',');
        csv_put_number(output, w, ',');
        csv_put_number(output, result->value.re, ',');
        csv_put_number(output, result->value.im, ',');
        csv_put_number(output, result->estimate, ',');
        fprintf(output, "%zu,%s,", result->evaluations, status_name(result->status));
        const char *typed = self->source->given->options.method; /* with its settings */
        csv_put_text(output, typed ? typed : self->method->name, ',');
        if (result->status != OQ_OK)
            advice[strcspn(advice_for(result, advice), "\n")] = '\0';
        csv_put_text(output, result->status == OQ_OK ? "" : advice, ',');
        csv_put_parameter(output, varied, '\n');
    }
}

static void complain(const result_rows *self, size_t job_index, double w, const oq_result *result) {
    char where[48] = "", advice[ADVICE_SIZE];
    failure why;
    const size_t n = self->source->given->options.n;
    advice_for(result, advice);
    if (!isnan(result->where))
        snprintf(where, sizeof where, " (x = %.15g)", result->where);
    if (result->status == OQ_UNSUPPORTED)
        failure_set(&why, "%s cannot do this problem: %s%s", self->method->name, advice, where);
    else if (is_lost(result) && self->method->n_means)
        failure_set(&why, "%s at w = %g, n = %zu: %s", self->method->name, w,
                    n ? n : self->method->default_n, advice);
    else
        failure_set(&why, "%s at w = %g: %s%s", self->method->name, w, advice, where);
    fflush(output);
    job_complain(self->source, job_index, why.message);
}

void rows_add(result_rows *self, const job *problem, double w, const oq_result *result) {
    print_row(self, problem->index, &problem->names.varied, w, result);
    parameter_picture_add(&self->picture, problem, w, hypot(result->value.re, result->value.im));
    if (result->status == OQ_OK)
        return;
    /* Short of a missed tolerance, whatever stops a fixed rule is the input's doing. */
    const bool refused = (self->method->n_means && !is_miss(result->status)) ||
                         result->status == OQ_INVALID || result->status == OQ_UNSUPPORTED ||
                         result->status == OQ_NO_MEMORY;
    self->code = worse(self->code, refused && !is_lost(result) ? EXIT_BAD_INPUT : EXIT_MISSED);
    if (self->misses++ < MOST_SWEEP_COMPLAINTS || self->source->given->problems)
        complain(self, problem->index, w, result);
}

void rows_add_bad(result_rows *self, size_t job_index, const char *fault) {
    const parameter varied = given_value(&self->source->names, job_index);
    print_row(self, job_index, &varied, NAN,
              &(const oq_result){{NAN, NAN}, NAN, 0, OQ_INVALID, OQ_CAUSE_NONE, fault, NAN});
    fflush(output);
    job_complain(self->source, job_index, fault);
    self->misses++;
    self->code = EXIT_BAD_INPUT;
}

exit_code rows_end(result_rows *self) {
    fflush(output);
    if (self->misses > 0 && self->rows > 1)
        fprintf(stderr, "oscquad: %zu of %zu rows are not ok\n", self->misses, self->rows);
    return worse(self->code, parameter_picture_end(&self->picture));
}
