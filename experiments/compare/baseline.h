/* Regression checks: reruns the rows of an earlier compare.csv. */
#ifndef EXPERIMENTS_BASELINE_H
#define EXPERIMENTS_BASELINE_H

#include "io/sheet.h"
#include "problem/bound_terms.h"
#include "reference/reference.h"

typedef struct {
    size_t line;
    const char *name, *method;
    double w, rtol;
    size_t n;
    double error, evaluations;
    bool was_ok;
    bool checked;
} baseline_row;

/* The rows that hold a value, sorted by name and w. */
typedef struct {
    sheet source;
    baseline_row *rows;
    size_t count;
    bool is_version_1; /* its methods were given f as it was typed, with no factors taken out */
} baseline;

bool baseline_read(baseline *out, text_source source, failure *why);
void baseline_clear(baseline *self);

/* The first row of a problem, and in *count how many there are; or NULL. */
baseline_row *baseline_find(const baseline *self, const char *name, double w, size_t *count);

/* Reruns a row. If it got worse beyond rounding, returns false and says how. */
bool baseline_row_holds(const baseline_row *row, const posed_integral *posed, oq_split w,
                        const truth *known, failure *how);

#endif
