/* What `check` found, row by row: as text or CSV at once, and as JUnit XML at the end. */
#ifndef CLI_CHECK_REPORT_H
#define CLI_CHECK_REPORT_H

#include "cli/commands.h"
#include "io/junit.h"

/* What does not apply is empty, NaN or 0. */
typedef struct {
    const char *kind; /* paper, baseline, results or input */
    const char *name, *method, *path;
    parameter varied;
    double w, rtol;
    size_t n, line;
    double error, recorded_error;
    bool is_printed; /* its fault has had a line of text already */
} check_row;

check_row check_row_of(const char *kind, const char *name);

typedef struct {
    const arguments *given;
    test_suite cases;
    double start;
    bool is_out_of_memory;
    exit_code code; /* the worst so far */
} check_report;

/* Fails, before any work, if the JUnit file could not be written. Then it is not to be closed. */
bool report_open(check_report *self, const arguments *given, failure *why);

/* An error has been named on standard error already. */
void report_add(check_report *self, const check_row *row, test_outcome outcome,
                const char *message);

/* Adds an error in a file, or in its line if that is not 0. */
void report_bad_input(check_report *self, const char *path, size_t line, const failure *why);

/* Where the closing counts go: they would spoil CSV. */
FILE *report_summary(const check_report *self);

exit_code report_close(check_report *self);

/* Adds each error cell that the paper prints, and then says how many were reproduced. */
void report_paper(check_report *self, const cell_table *computed, size_t count);

#endif
