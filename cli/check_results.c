/* A user's results for a problem, against its truth and their recorded errors. */
#include "cli/check_subject.h"

static bool is_error_allowed(const checker *self, subject *now, const baseline_row *row,
                             double error, failure *how) {
    const double growth = self->given->growth;
    if (error_holds(row, error, growth, 0, how))
        return true;
    const fixed_job *fixed = &now->at->fixed;
    bound_terms sum;
    formula_error cause;
    if (isnan(now->rounding) && bound_terms_init(&sum, &fixed->typed, scope_at(fixed->w), &cause)) {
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
    const double error = relative_error(known, value), doubt = truth_uncertainty(known);
    const double atol = given->options.atol / error_scale(known);
    const double allowed = fmax(rtol_of(given), atol);
    if (error + doubt <= allowed)
        return true;
    char exact[VALUE_TEXT_SIZE];
    const char *whose = known->is_given ? "given " : "";
    if (error - doubt <= allowed)
        return FAIL(how, "cannot tell: the %struth is good only to %.0e", whose, doubt);
    return FAIL(how, "%.15g%+.15gi misses the %struth %s by %s error of %.2e", value.re, value.im,
                whose, truth_brief(known, exact),
                is_error_absolute(known) ? "an absolute" : "a relative", error);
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
