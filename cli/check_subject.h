/* Checks one problem at one frequency: its value, its rows of the baseline, and its results. */
#ifndef CLI_CHECK_SUBJECT_H
#define CLI_CHECK_SUBJECT_H

#include "cli/check_report.h"
#include "cli/job_truths.h"
#include "experiments/compare/regression.h"

typedef struct {
    const arguments *given;
    check_report *report;
    job_source source;
    baseline earlier; /* empty if none was given */
    reported_results reported;
    bool is_recorded[MOST_METHODS];          /* the baseline has rows of this reported method */
    size_t rows_held, results, results_held; /* a missing result counts as one */
    size_t unrecorded;                       /* problems and results that the baseline lacks */
} checker;

/* A baseline's reported rows can only be compared with new results. */
static inline bool can_check(const checker *self, const baseline_row *row) {
    return !row->is_reported || self->given->results.count > 0;
}

size_t count_checkable(const checker *self, const baseline_row *rows, size_t count);

/* The relative tolerance of a result. */
static inline double rtol_of(const arguments *given) {
    return given->tolerance_given ? given->options.rtol : targets[USUAL_TARGET];
}

check_row describe_recorded(const checker *self, const baseline_row *row);
check_row describe_result(const reported_row *row);

typedef struct {
    const known_job *at;
    const char *name;
    study_point point;
    bool is_only_one_named;
    baseline_row *rows; /* its own; NULL if there are none */
    size_t count;
    rerun_subject again;
} subject;

extern const failure unrecorded;

/* The row under its problem's own w and parameter. */
check_row under_problem(const subject *now, check_row row);

void check_recorded(checker *self, subject *now);
void check_results(checker *self, subject *now, const entrant *by);

/* A truth_visitor's `visit`, with a checker. */
exit_code check_subject(const known_job *at, void *context);

#endif
