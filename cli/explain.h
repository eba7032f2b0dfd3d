/* Tells the user how a problem was read. */
#ifndef CLI_EXPLAIN_H
#define CLI_EXPLAIN_H

#include <stdio.h>

#include "cli/jobs.h"

/* Its terms, factors and cuts, as oq_problems; at the largest w. */
void explain_job(FILE *file, const job *problem, const oq_method *method);

/* Notes on standard error of what seems to be given twice, or in vain. */
void note_repeats(const job *problem);

#endif
