/* A problem against its baseline: its value, and the rows that can be run again. */
#include "cli/check_subject.h"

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

static bool rerun_rows(checker *self, subject *now, failure *why) {
    size_t first = 0;
    while (first < now->count && now->rows[first].is_reported)
        first++;
    if (first == now->count)
        return true;
    if (!rerun_pose(&now->again, why))
        return false;
    for (baseline_row *row = now->rows + first; row < now->rows + now->count; row++) {
        if (row->is_reported)
            continue;
        failure how;
        check_row found = describe_recorded(self, row);
        const bool holds = rerun_holds(row, &now->again, &found.error, &how);
        conclude_row(self, now, row, found, holds ? NULL : &how);
    }
    return true;
}

void check_recorded(checker *self, subject *now) {
    const job *problem = now->at->problem;
    if (count_checkable(self, now->rows, now->count) == 0) {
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
    if (!job_can_score(now->at, &how) ||
        (best && !truth_holds(best, &now->at->exact.known, &how)) || !rerun_rows(self, now, &how))
        fail_problem(self, now, &how);
}
