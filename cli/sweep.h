#ifndef CLI_SWEEP_H
#define CLI_SWEEP_H

#include "cli/commands.h"
#include "cli/jobs.h"

/* Prints a row for each of the job's frequencies, in bounded memory. With --out, also draws. */
exit_code integrate_sweep(const job_source *source, const job *problem, const oq_method *method);

#endif
