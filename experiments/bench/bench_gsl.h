/* GSL as a user would call it for one known integral: a scalar C function with nothing between
 * it and GSL, and the workspace and tables made beforehand. */
#ifndef EXPERIMENTS_BENCH_GSL_H
#define EXPERIMENTS_BENCH_GSL_H

#include "experiments/paper/examples.h"

typedef struct bare_gsl bare_gsl;

/* `routine` is "gsl-qawo", "gsl-qaws" or "gsl-qags", over [0, 1]. NULL if this build has no GSL,
 * or memory ran out. */
bare_gsl *bare_gsl_create(const char *routine, const example *subject, double w, double rtol);
void bare_gsl_free(bare_gsl *self);

/* A timed_task: the cosine and the sine part. */
void bare_gsl_run(void *context);
oq_complex bare_gsl_value(const bare_gsl *self);

#endif
