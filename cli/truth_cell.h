/* A row's column `truth`. */
#ifndef CLI_TRUTH_CELL_H
#define CLI_TRUTH_CELL_H

#include "cli/jobs.h"
#include "experiments/compare/known.h"

bool job_has_truth(const job *parsed);

/* Its source is the job. */
given_reader job_given_truth;

#endif
