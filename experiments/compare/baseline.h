/* Reads an earlier compare.csv, for regression checks. */
#ifndef EXPERIMENTS_BASELINE_H
#define EXPERIMENTS_BASELINE_H

#include <oscquad/oscquad.h>

#include "experiments/compare/contenders.h"
#include "io/sheet.h"

/* What a row shows of the truth of its day: that it lay at this relative distance from this value.
 */
typedef struct {
    oq_complex value; /* NaN if its cells were spoiled or cut away */
    double distance;
    double value_rounding, distance_rounding; /* what a spreadsheet may have rounded off them */
} truth_record;

typedef struct {
    size_t line;
    const char *name, *method;
    double w, rtol;
    double parameter_value; /* NaN if it has none */
    size_t n, row_n;
    double error, evaluations;
    truth_record truth;
    bool was_ok, has_marks;
    bool is_reported;     /* from a results file, so that it cannot be rerun */
    bool is_found;        /* its problem is */
    bool has_bad_problem; /* one of its name could not be read */
    bool checked;
} baseline_row;

/* The rows that hold a value, sorted by name, w and parameter. */
typedef struct {
    sheet source;
    baseline_row *rows;
    size_t count;
    baseline_row *blanks; /* likewise, those that hold none */
    size_t blank_count;
    const char *methods[MOST_METHODS]; /* of the rows that can be run again */
    size_t method_count;
    bool is_version_1; /* its methods were given f as it was typed, with no factors taken out */
} baseline;

bool baseline_read(baseline *out, const char *path, failure *why);
void baseline_clear(baseline *self);

/* How a problem sorts against a row. With NULL for `varied`, any value of the parameter is equal.
 */
int baseline_order(const char *name, double w, const double *varied, const baseline_row *row);

/* The first row of a problem, and in *count how many there are; or NULL. `varied` is its
 * parameter's value, or NaN; or NULL for any, if the baseline has only one. */
baseline_row *baseline_find(const baseline *self, const char *name, double w, const double *varied,
                            size_t *count);

/* One of `methods` of which these rows' problem has no row at all, not even a refusal; or NULL. */
const char *baseline_lacks_method(const baseline *self, const baseline_row *rows, size_t count);

#endif
