#include "cli/check_subject.h"

typedef struct {
    const judged_job *at;
    const char *name;
    study_point point;
    bool is_only_one_named;
    baseline_row *rows;
    size_t count;
    double rounding; /* NaN until an error has grown, since it costs a survey */
} subject;

static const failure unrecorded = {"not checked: the baseline has no value for it"};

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

/* The row under its problem's own w and parameter. */
static check_row under_problem(const subject *now, check_row row) {
    row.w = now->point.w;
    row.varied = now->point.varied;
    return row;
}

static void conclude_row(checker *self, const subject *now, baseline_row *row, check_row found,
                         const failure *fault) {
    row->checked = true;
    self->rows_held += !fault;
    found = under_problem(now, found);
    report_add(self->report, &found, fault ? TEST_FAILED : TEST_PASSED,
               fault ? fault->message : "");
}

/* One line of text speaks for all its rows. */
static void fail_problem(checker *self, const subject *now, const failure *how) {
    const check_row whole = under_problem(now, check_row_of("baseline", now->name));
    report_add(self->report, &whole, TEST_FAILED, how->message);
    for (size_t k = 0; k < now->count; k++) {
        check_row found = describe_recorded(self, &now->rows[k]);
        found.is_printed = true;
        if (can_check(self, &now->rows[k]))
            conclude_row(self, now, &now->rows[k], found, how);
    }
}

static bool holds_unsplit(const baseline_row *row, const fixed_job *fixed, rerun_subject again,
                          double *error) {
    posed_integral unsplit;
    formula_error cause;
    failure how;
    if (!again.posed->adaptive.terms.found ||
        !posed_init(&unsplit, &fixed->typed, fixed->w, FIND_NOTHING, &cause))
        return false;
    again.posed = &unsplit;
    double own;
    const bool holds = rerun_holds(row, &again, &own, &how);
    *error = holds ? own : *error;
    posed_clear(&unsplit);
    return holds;
}

static bool rerun_rows(checker *self, const subject *now, failure *why) {
    const fixed_job *fixed = &now->at->fixed;
    size_t first = 0;
    while (first < now->count && now->rows[first].is_reported)
        first++;
    if (first == now->count)
        return true;
    posed_integral posed;
    formula_error cause;
    if (!posed_init(&posed, &fixed->typed, fixed->w, FIND_ALL, &cause))
        return FAIL(why, "%s", cause.message);
    const rerun_subject again = {&posed,          fixed->w,
                                 &now->at->known, self->given->time_limit,
                                 now->point,      self->given->growth};
    for (baseline_row *row = now->rows + first; row < now->rows + now->count; row++) {
        if (row->is_reported)
            continue;
        failure how;
        check_row found = describe_recorded(self, row);
        const bool holds =
            rerun_holds(row, &again, &found.error, &how) ||
            (self->earlier.is_version_1 && holds_unsplit(row, fixed, again, &found.error));
        conclude_row(self, now, row, found, holds ? NULL : &how);
    }
    posed_clear(&posed);
    return true;
}

static void check_recorded(checker *self, const subject *now) {
    const job *problem = now->at->problem;
    size_t due = 0;
    for (size_t k = 0; k < now->count; k++)
        due += can_check(self, &now->rows[k]);
    if (due == 0) {
        self->unrecorded++;
        fail_problem(self, now,
                     now->count > 0 ? &(const failure){"not checked: its rows need --results"}
                                    : &unrecorded);
        return;
    }
    check_row lacking = under_problem(now, check_row_of("baseline", now->name));
    lacking.method = baseline_lacks_method(&self->earlier, now->rows, now->count);
    self->unrecorded += lacking.method != NULL;
    if (lacking.method)
        report_add(self->report, &lacking, TEST_FAILED, unrecorded.message);
    const truth_record *best = best_record(now->rows, now->count);
    if (!is_sharp(best))
        job_warn(problem->source, problem->index,
                 "the baseline's value is missing or too rough, so a change may go unseen: record "
                 "it anew");
    failure how;
    if (!job_can_judge(now->at, LEAST_DIGITS, &how) ||
        (best && !truth_holds(best, &now->at->known, &how)) || !rerun_rows(self, now, &how))
        fail_problem(self, now, &how);
}

static bool is_error_allowed(const checker *self, subject *now, const baseline_row *row,
                             double error, failure *how) {
    const double growth = self->given->growth;
    if (error_holds(row, error, growth, 0, how))
        return true;
    const fixed_job *fixed = &now->at->fixed;
    bound_terms sum;
    formula_error cause;
    if (isnan(now->rounding) &&
        bound_terms_init(&sum, &fixed->typed, fixed->w.high == 0 ? FOR_W_ZERO : FOR_ANY_METHOD,
                         &cause)) {
        now->rounding = rounding_error_of(&sum, fixed->w);
        bound_terms_clear(&sum);
    }
    return error_holds(row, error, growth, rounding_for(row, now->rounding, &now->at->known), how);
}

static bool is_row_of(const baseline_row *row, const reported_row *result) {
    return row->is_reported && row->n == result->n && is_reported_as(result->by, row->method);
}

/* Takes the baseline's row of the same method and n; or NULL. Of several, it takes the strictest
 * that holds, which leaves the looser ones for the rest. */
static const baseline_row *take_row(const checker *self, subject *now, const reported_row *result,
                                    double error) {
    baseline_row *loosest = NULL, *strictest = NULL;
    failure how;
    for (size_t k = 0; k < now->count; k++) {
        baseline_row *row = &now->rows[k];
        if (row->checked || !is_row_of(row, result))
            continue;
        loosest = !loosest || row->error > loosest->error ? row : loosest;
        if ((!strictest || row->error < strictest->error) &&
            is_error_allowed(self, now, row, error, &how))
            strictest = row;
    }
    baseline_row *taken = strictest ? strictest : loosest;
    if (taken)
        taken->checked = true;
    return taken;
}

static bool is_within_tolerance(const arguments *given, const truth *known, oq_complex value,
                                failure *how) {
    const bool is_absolute = is_error_absolute(known);
    const double error = relative_error(known, value), doubt = truth_uncertainty(known);
    const double atol = given->options.atol / (is_absolute ? 1 : truth_size(known));
    const double allowed = fmax(rtol_of(given), atol);
    if (error + doubt <= allowed)
        return true;
    char exact[VALUE_TEXT_SIZE];
    const char *whose = known->is_given ? "given " : "";
    if (error - doubt <= allowed)
        return FAIL(how, "cannot tell: the %struth is good only to %.0e", whose, doubt);
    return FAIL(how, "%.15g%+.15gi misses the %struth %s by %s error of %.2e", value.re, value.im,
                whose, truth_brief(known, exact), is_absolute ? "an absolute" : "a relative",
                error);
}

/* Whether the baseline has its problem and its method, but not this result. */
static bool is_unrecorded(const checker *self, const subject *now, const reported_row *result) {
    size_t recorded = 0;
    for (size_t k = 0; k < now->count; k++)
        recorded += is_row_of(&now->rows[k], result);
    return now->count > 0 && recorded == 0 &&
           self->is_recorded[result->by - self->reported.methods];
}

static bool result_holds(checker *self, subject *now, const reported_row *result, check_row *found,
                         failure *how) {
    const truth *known = &now->at->known;
    if (!truth_has(known, 1))
        return FAIL(how, "there is no truth to judge it by: %s. A column `truth` may give one",
                    known->problem);
    const double error = found->error = relative_error(known, result->result.value);
    const baseline_row *earlier = take_row(self, now, result, error);
    const bool has_grown = earlier && !is_error_allowed(self, now, earlier, error, how);
    found->recorded_error = earlier ? earlier->error : NAN;
    self->rows_held += earlier && !has_grown;
    if (isnan(error) || (result->result.status != OQ_OK && !result->is_status_unclear))
        return FAIL(how, "%s", result->message);
    if (is_unrecorded(self, now, result)) {
        self->unrecorded++;
        return FAIL(how, "%s", unrecorded.message);
    }
    return !has_grown && ((earlier && !self->given->tolerance_given) ||
                          is_within_tolerance(self->given, known, result->result.value, how));
}

static void check_results(checker *self, subject *now, const entrant *by) {
    const size_t before = self->results;
    const reported_range near =
        reported_candidates(&self->reported, now->name, now->point.w, now->is_only_one_named);
    for (reported_row *const *next = near.first; next < near.end; next++) {
        reported_row *row = *next;
        if (row->by != by || !reported_matches(row, now->name, now->point.w, &now->point.varied,
                                               now->is_only_one_named))
            continue;
        row->matched = true;
        failure how = {""};
        check_row found = under_problem(now, describe_result(row));
        const bool holds = result_holds(self, now, row, &found, &how);
        self->results++;
        self->results_held += holds;
        report_add(self->report, &found, holds ? TEST_PASSED : TEST_FAILED, how.message);
    }
    if (self->results > before)
        return;
    self->results++;
    check_row missing = under_problem(now, check_row_of("results", now->name));
    missing.method = by->name;
    report_add(self->report, &missing, TEST_FAILED, "missing: the results have no row for it");
}

exit_code check_subject(const judged_job *at, void *context) {
    checker *self = context;
    const job *problem = at->problem;
    char spare[JOB_NAME_SIZE];
    subject now = {at, job_name(&self->source, problem->index, spare),
                   job_point(problem, at->w_index),
                   self->reported.count > 0 && job_is_only_one_named(problem), .rounding = NAN};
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
    if (at->given_off > SAME_VALUE)
        report_add(self->report, &whole, TEST_FAILED, at->warning.message);
    else if (at->warning.message[0])
        job_warn(&self->source, problem->index, at->warning.message);
    if (self->given->baseline)
        check_recorded(self, &now);
    for (size_t k = 0; k < self->reported.method_count; k++)
        check_results(self, &now, &self->reported.methods[k]);
    return EXIT_OK;
}
