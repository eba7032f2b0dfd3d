/* Values that were computed elsewhere, from results files. */
#ifndef EXPERIMENTS_REPORTED_H
#define EXPERIMENTS_REPORTED_H

#include "experiments/compare/contenders.h"
#include "io/sheet.h"

typedef struct {
    const char *path;
    size_t line;
    char *name; /* of the problem */
    double w;
    const oq_method *method;
    size_t n, evaluations; /* 0 if not given */
    oq_complex value;
    double seconds; /* on another machine; NaN if not given */
    bool matched;
} reported_row;

/* Start from zero. Its methods have a name and no functions. */
typedef struct {
    reported_row *rows;
    size_t count, method_count;
    oq_method methods[MOST_METHODS];
    char names[MOST_METHODS][4 * MOST_METHOD_NAME + 16];
} reported_results;

static inline bool is_reported(const oq_method *method) {
    return !method->integrate;
}

/* What compare.csv has as their status. */
#define REPORTED_STATUS "reported"

bool reported_read(sheet *out, text_source source, failure *why);

/* Adds a row of such a sheet, or says what is wrong with it. `path` must outlive `self`. */
bool reported_add(reported_results *self, const sheet_row *row, const char *path, failure *why);
void reported_clear(reported_results *self);

bool reported_matches(const reported_row *row, const char *name, double w);

#endif
