/* Whether the rows of a baseline still hold. Each function says how, if not. */
#ifndef EXPERIMENTS_REGRESSION_H
#define EXPERIMENTS_REGRESSION_H

#include "experiments/compare/baseline.h"
#include "experiments/compare/point.h"
#include "problem/condition.h"
#include "reference/reference.h"

/* Typing pi to 16 digits, at w = 1e6, is a respelling. */
#define SAME_VALUE 1e-9

/* Of one problem's rows, the record that pins the truth down best; or NULL. */
const truth_record *best_record(const baseline_row *rows, size_t count);

/* Whether every change of one part in a million would show. */
bool is_sharp(const truth_record *record);

/* Whether the problem has the value that it had. */
bool truth_holds(const truth_record *record, const truth *known, failure *how);

/* How far rounding alone may move the error of someone else's rule, which had this row's.
 * `of_integral` is from rounding_error_of. */
double rounding_for(const baseline_row *row, double of_integral, const truth *known);

/* Whether `error` is at most `growth` times the row's, but for `rounding`. */
bool error_holds(const baseline_row *row, double error, double growth, double rounding,
                 failure *how);

typedef struct {
    const posed_integral *posed;
    oq_split w;
    const truth *known;
    double time_limit; /* as time_limit_for takes it */
    study_point point; /* for the settings; each row has its own n */
    double growth;
} rerun_subject;

/* Runs the row again, and compares its status, its error and its evaluations. */
bool rerun_holds(const baseline_row *row, const rerun_subject *at, double *error, failure *how);

#endif
