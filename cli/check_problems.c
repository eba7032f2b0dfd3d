#include "cli/check_problems.h"

#include <string.h>

#include "cli/check_subject.h"
#include "cli/entrants.h"
#include "cli/record_advice.h"

static bool is_same_problem(const baseline_row *a, const baseline_row *b) {
    return b && baseline_order(a->name, a->w, &a->parameter_value, b) == 0;
}

/* One line of text speaks for all the rows of a problem that is gone. */
static void report_unchecked_rows(checker *self) {
    const baseline_row *gone = NULL;
    for (size_t k = 0; k < self->earlier.count; k++) {
        const baseline_row *row = &self->earlier.rows[k];
        check_row left = describe_recorded(self, row);
        if (!can_check(self, row)) {
            report_add(self->report, &left, TEST_SKIPPED, "it is checked only with --results");
        } else if (!row->is_found && row->has_bad_problem) {
            report_add(self->report, &left, TEST_SKIPPED, "its problem could not be read");
        } else if (!row->is_found) {
            left.is_printed = is_same_problem(row, gone);
            gone = row;
            report_add(self->report, &left, TEST_FAILED,
                       isnan(row->parameter_value)
                           ? "missing: no problem has this name and w"
                           : "missing: no problem has this name, w and parameter");
        } else if (!row->checked) {
            report_add(self->report, &left, TEST_FAILED, "missing: the results have no such row");
        }
    }
}

static void report_unmatched_results(checker *self) {
    for (size_t k = 0; k < self->reported.count; k++) {
        const reported_row *row = &self->reported.rows[k];
        if (row->matched)
            continue;
        const check_row left = describe_result(row);
        failure cause, how;
        reported_explain_unmatched(row, &cause);
        failure_set(&how, "not checked: %.900s", cause.message);
        report_add(self->report, &left, TEST_FAILED, how.message);
        self->results++;
    }
}

static void report_idle_plugins(checker *self) {
    bool is_run = false;
    for (size_t k = 0; k < self->earlier.method_count; k++) {
        failure ignored;
        const entrant *by = entrant_named(self->earlier.methods[k], &ignored);
        is_run |= by && is_from_plugin(by->method);
    }
    if (is_run || self->given->plugins.count == 0 || !self->given->baseline)
        return;
    const check_row plugin = check_row_of("baseline", self->given->plugins.items[0]);
    report_add(
        self->report, &plugin, TEST_FAILED,
        "not checked: the baseline has none of its methods. Record them with `oscquad compare`");
}

static void conclude(checker *self) {
    report_idle_plugins(self);
    report_unchecked_rows(self);
    report_unmatched_results(self);
    const size_t due = count_checkable(self, self->earlier.rows, self->earlier.count);
    FILE *summary = report_summary(self->report);
    if (self->given->results.count > 0)
        fprintf(summary, "%zu of %zu results hold\n", self->results_held, self->results);
    if (self->given->baseline)
        fprintf(summary, "%zu of %zu baseline rows hold", self->rows_held, due);
    if (due < self->earlier.count)
        fprintf(summary, ", and %zu were skipped", self->earlier.count - due);
    if (self->unrecorded > 0)
        fprintf(summary, ", but it lacks %zu that should be checked", self->unrecorded);
    fputs(self->given->baseline ? "\n" : "", summary);
    fflush(output);
    if ((self->rows_held < due || self->unrecorded > 0) && self->report->code != EXIT_BAD_INPUT)
        advise_recording(self->given, &self->earlier,
                         self->rows_held < due ? "if the change is meant" : "to check them all");
}

static bool read_baseline(checker *self, failure *why) {
    const char *path = self->given->baseline;
    if (!baseline_read(&self->earlier, path, why))
        return false;
    for (const baseline_row *row = self->earlier.rows;
         row < self->earlier.rows + self->earlier.count; row++)
        for (size_t k = 0; row->is_reported && k < self->reported.method_count; k++)
            self->is_recorded[k] |= is_reported_as(&self->reported.methods[k], row->method);
    const size_t due = count_checkable(self, self->earlier.rows, self->earlier.count);
    if (due == 0)
        return FAIL(why,
                    "%s: all its rows came from a results file: give the new one with --results",
                    path);
    if (due < self->earlier.count)
        fprintf(
            stderr,
            "oscquad: warning: %s: its rows from a results file are checked only with --results\n",
            path);
    return true;
}

/* Its error speaks for its results and its rows of the baseline. */
static void note_bad_problem(size_t index, const failure *why, void *context) {
    checker *self = context;
    report_bad_input(self->report, self->given->problems, job_line(&self->source, index), why);
    char spare[JOB_NAME_SIZE];
    const char *name = job_name(&self->source, index, spare);
    reported_pass_over(&self->reported, name);
    for (size_t k = 0; k < self->earlier.count; k++)
        self->earlier.rows[k].has_bad_problem |= strcmp(self->earlier.rows[k].name, name) == 0;
}

static void note_bad_result(const char *path, size_t line, const failure *why, void *report) {
    report_bad_input(report, path, line, why);
}

/* A baseline needs each error itself; a tolerance, only on which side of it the error lies. */
static truth_visitor visitor_for(checker *self) {
    const double rtol = self->given->baseline ? 0 : rtol_of(self->given);
    return (truth_visitor){need_for_tolerance(rtol), check_subject, note_bad_problem, self};
}

bool check_problems(const arguments *given, check_report *report, failure *why) {
    checker self = {given, report};
    const bool ok = jobs_open(&self.source, given, why) &&
                    entrants_read(&self.reported, given, note_bad_result, report, why) &&
                    (!given->baseline || read_baseline(&self, why));
    if (ok) {
        const truth_visitor visitor = visitor_for(&self);
        const exit_code code = jobs_visit(&self.source, &visitor);
        report->code = worse(report->code, code);
        conclude(&self);
    }
    baseline_clear(&self.earlier);
    reported_clear(&self.reported);
    jobs_close(&self.source);
    return ok;
}
