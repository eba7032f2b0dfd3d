/* Whether the rows of a baseline still hold. Each function says how, if not. */
#ifndef EXPERIMENTS_REGRESSION_H
#define EXPERIMENTS_REGRESSION_H

#include "experiments/compare/baseline.h"
#include "experiments/compare/known.h"
#include "experiments/compare/point.h"
#include "problem/condition.h"

/* Typing pi to 16 digits, at w = 1e6, is a respelling. */
#define SAME_VALUE 1e-9

/* Of one problem's rows, the record that pins the truth down best; or NULL. */
const truth_record *best_record(const baseline_row *rows, size_t count);

/* Whether every change of one part in a million would show. */
bool is_sharp(const truth_record *record);

/* Whether the problem has the value that it had. */
bool truth_holds(const truth_record *record, const truth *known, failure *how);

/* A problem, and what is allowed of those who compute it again. Set the first five. */
typedef struct {
    const known_integral *exact;
    double time_limit; /* as time_limit_for takes it */
    study_point point; /* for the settings; each row has its own n */
    double growth;
    bool is_version_1; /* its baseline is */
    /* These cost a survey, and are made when they are first needed. */
    bool is_posed, has_rounding;
    posed_integral posed;
    double rounding;
} rerun_subject;

/* Before any row is run again. Clear it in either case. */
bool rerun_pose(rerun_subject *at, failure *why);
void rerun_clear(rerun_subject *at);

/* Runs the row again, and compares its status, its error and its evaluations. */
bool rerun_holds(const baseline_row *row, const rerun_subject *at, double *error, failure *how);

/* Whether someone else's error has grown no more than is allowed, but for rounding. */
bool reported_error_holds(const baseline_row *row, rerun_subject *at, double error, failure *how);

/* Whether the value is surely within the tolerance of the truth. */
bool is_within_tolerance(oq_complex value, const truth *known, double rtol, double atol,
                         failure *how);

#endif
