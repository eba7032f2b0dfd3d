#ifndef CLI_SWEEP_H
#define CLI_SWEEP_H

#include "cli/result_rows.h"

/* Prints a row for each of the job's frequencies, as they come. With --out and no parameter,
 * also draws. */
exit_code integrate_sweep(result_rows *rows, const job *problem);

#endif
