/* Work on formulas, on every core. No thread outlasts it, so a fork may follow. */
#ifndef EXPERIMENTS_PARALLEL_H
#define EXPERIMENTS_PARALLEL_H

#include <stddef.h>

typedef void parallel_task(void *context, size_t k);

/* Runs task(context, k) for each k < count. OMP_NUM_THREADS limits the threads. */
void run_in_parallel(parallel_task *task, void *context, size_t count);

#endif
