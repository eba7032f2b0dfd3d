/* Reads the column `truth` of a problem file. */
#ifndef CLI_TRUTH_CELL_H
#define CLI_TRUTH_CELL_H

#include "cli/jobs.h"
#include "reference/given.h"

/* Whether its row has something in the column `truth`. */
bool job_has_truth(const job *parsed);

/* That, as truth_given reads it. */
bool job_given_truth(truth *out, const job *parsed, const fixed_job *fixed, size_t digits,
                     short_decimals reading, failure *why);

#endif
