/* Values that were computed elsewhere, from results files. */
#ifndef EXPERIMENTS_REPORTED_H
#define EXPERIMENTS_REPORTED_H

#include "experiments/compare/entrant.h"
#include "io/sheet.h"

typedef struct {
    const char *path;
    size_t line;
    char *name; /* of the problem */
    double w;   /* NaN if not given */
    bool w_is_omega;
    double parameter_rounding; /* relative */
    double parameter_value;    /* NaN if not given */
    const entrant *by;
    size_t n;         /* 0 if not given */
    oq_result result; /* its message is reported_result's to give */
    bool is_status_unclear;
    char message[96]; /* for a status that is not ok */
    double seconds;   /* on another machine; NaN if not given */
    bool matched;
} reported_row;

/* Start from zero. */
typedef struct {
    reported_row *rows;
    reported_row **in_order; /* by name, w and place */
    size_t count, method_count;
    bool has_one_file; /* a row without a method is then of "results", and not named after its file
                        */
    entrant methods[MOST_METHODS];
} reported_results;

/* What compare.csv has as their status. */
#define REPORTED_STATUS "reported"

bool reported_read(sheet *out, text_source source, failure *why);

/* Adds a row of such a sheet, or says what is wrong with it. `path` must outlive `self`. */
bool reported_add(reported_results *self, const sheet *file, const sheet_row *row, const char *path,
                  failure *why);
/* Call it once all rows have been added. False if memory ran out. */
bool reported_sort(reported_results *self);
void reported_clear(reported_results *self);

/* The rows of one method for one problem. A row without a w belongs to the problem at w = 0, or to
 * the only one of its name. That one also takes a w that has been rounded, and a row without its
 * parameter. */
typedef struct {
    const entrant *by;
    const char *name;
    double w;
    const parameter *varied;
    bool is_only_one_named;
    reported_row *const *next, *const *end; /* start from NULL */
} reported_search;

/* The next of them, which it marks as matched; or NULL. */
reported_row *reported_next(const reported_results *self, reported_search *search);

void reported_explain_unmatched(const reported_row *row, failure *why);

/* Takes the rows of a problem that is not run as matched. `self` may be NULL. */
void reported_pass_over(reported_results *self, const char *name);

/* A status that we do not know may mean success or failure. It is read in its author's favour: as
 * success if the value is right. */
oq_result reported_result(const reported_row *row, bool is_right);

/* Whether a baseline's `name` is this method's, with or without the mark of a name that we use. */
bool is_reported_as(const entrant *by, const char *name);

#endif
