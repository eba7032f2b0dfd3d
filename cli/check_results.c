/* A user's results for a problem, against its truth and their recorded errors. */
#include "cli/check_subject.h"

static bool is_row_of(const baseline_row *row, const reported_row *result) {
    return row->is_reported && row->n == result->n && is_reported_as(result->by, row->method);
}

/* Takes the baseline's row of the same method and n; or NULL. Of several, it takes the strictest
 * that holds, which leaves the looser ones for the rest. */
static const baseline_row *take_row(subject *now, const reported_row *result, double error) {
    baseline_row *loosest = NULL, *strictest = NULL;
    failure how;
    for (size_t k = 0; k < now->count; k++) {
        baseline_row *row = &now->rows[k];
        if (row->checked || !is_row_of(row, result))
            continue;
        loosest = !loosest || row->error > loosest->error ? row : loosest;
        if ((!strictest || row->error < strictest->error) &&
            reported_error_holds(row, &now->again, error, &how))
            strictest = row;
    }
    baseline_row *taken = strictest ? strictest : loosest;
    if (taken)
        taken->checked = true;
    return taken;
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
    const truth *known = &now->at->exact.known;
    if (!truth_has(known, 1))
        return FAIL(how, "there is no truth to check it by: %s. A column `truth` may give one",
                    known->problem);
    const double error = found->error = relative_error(known, result->result.value);
    const baseline_row *earlier = take_row(now, result, error);
    const bool has_grown = earlier && !reported_error_holds(earlier, &now->again, error, how);
    found->recorded_error = earlier ? earlier->error : NAN;
    self->rows_held += earlier && !has_grown;
    if (isnan(error) || (result->result.status != OQ_OK && !result->is_status_unclear))
        return FAIL(how, "%s", result->message);
    if (is_unrecorded(self, now, result)) {
        self->unrecorded++;
        return FAIL(how, "%s", unrecorded.message);
    }
    return !has_grown && ((earlier && !self->given->tolerance_given) ||
                          is_within_tolerance(result->result.value, known, rtol_of(self->given),
                                              self->given->options.atol, how));
}

void check_results(checker *self, subject *now, const entrant *by) {
    const size_t before = self->results;
    reported_search search = {by, now->name, now->point.w, &now->point.varied,
                              now->is_only_one_named};
    for (const reported_row *row; (row = reported_next(&self->reported, &search));) {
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
