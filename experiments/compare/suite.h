/* The standard suite: the integrals of standard_suite.csv, which is built in. */
#ifndef EXPERIMENTS_SUITE_H
#define EXPERIMENTS_SUITE_H

#include "experiments/compare/compare.h"
#include "io/sheet.h"

typedef struct {
    sheet problems;
    truth *truths; /* one for each, once they are computed */
} suite;

/* Computes the truths, and adds a contest to `all` for each integral. `progress` may be NULL.
 * Clear `self` whether or not this succeeds. */
bool suite_run(suite *self, comparison *all, progress_fn *progress, failure *why);
void suite_clear(suite *self);

/* A stage_writer for a suite that has run: a problem file, with the truths. */
void suite_write_csv(FILE *file, const void *content);

#endif
