#include "cli/check_subject.h"

const failure unrecorded = {"not checked: the baseline has no value for it"};

size_t count_checkable(const checker *self, const baseline_row *rows, size_t count) {
    size_t checkable = 0;
    for (size_t k = 0; k < count; k++)
        checkable += can_check(self, &rows[k]);
    return checkable;
}

static parameter unnamed_parameter(double value) {
    return isnan(value) ? (parameter){""} : (parameter){"parameter", value};
}

check_row describe_recorded(const checker *self, const baseline_row *row) {
    return (check_row){"baseline",
                       row->name,
                       row->method,
                       self->given->baseline,
                       unnamed_parameter(row->parameter_value),
                       .w = row->w,
                       .rtol = row->rtol,
                       .n = row->n,
                       .line = row->line,
                       .error = NAN,
                       .recorded_error = row->error};
}

check_row describe_result(const reported_row *row) {
    return (check_row){"results",
                       row->name,
                       row->by->name,
                       row->path,
                       unnamed_parameter(row->parameter_value),
                       .w = row->w,
                       .rtol = NAN,
                       .n = row->n,
                       .line = row->line,
                       .error = NAN,
                       .recorded_error = NAN};
}

check_row under_problem(const subject *now, check_row row) {
    row.w = now->point.w;
    row.varied = now->point.varied;
    return row;
}

exit_code check_subject(const known_job *at, void *context) {
    checker *self = context;
    const job *problem = at->problem;
    char spare[JOB_NAME_SIZE];
    subject now = {at, job_name(&self->source, problem->index, spare),
                   job_point(problem, at->w_index),
                   self->reported.count > 0 && job_is_only_one_named(problem)};
    now.again = (rerun_subject){&at->exact, self->given->time_limit, now.point, self->given->growth,
                                self->earlier.is_version_1};
    const double varied = parameter_value(&now.point.varied);
    now.rows = baseline_find(&self->earlier, now.name, now.point.w, &varied, &now.count);
    /* Which column is a row's parameter depends on the other rows. */
    if (!now.rows && self->given->baseline && job_is_only_one_named(problem))
        now.rows = baseline_find(&self->earlier, now.name, now.point.w, NULL, &now.count);
    if (now.rows && now.rows->is_found) {
        const failure why = {"an earlier problem has the same name and w: rename one of them"};
        job_complain(&self->source, problem->index, why.message);
        report_bad_input(self->report, self->given->problems,
                         job_line(&self->source, problem->index), &why);
        return EXIT_BAD_INPUT;
    }
    for (size_t k = 0; now.rows && k < now.count; k++)
        now.rows[k].is_found = true;
    const check_row whole = under_problem(&now, check_row_of("input", now.name));
    if (at->exact.given_off > SAME_VALUE)
        report_add(self->report, &whole, TEST_FAILED, at->exact.warning.message);
    else if (at->exact.warning.message[0])
        job_warn(&self->source, problem->index, at->exact.warning.message);
    if (self->given->baseline)
        check_recorded(self, &now);
    for (size_t k = 0; k < self->reported.method_count; k++)
        check_results(self, &now, &self->reported.methods[k]);
    rerun_clear(&now.again);
    return EXIT_OK;
}
