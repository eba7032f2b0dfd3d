/* Times short computations: warm up, repeat until the clock resolves them, take the median. */
#ifndef EXPERIMENTS_TIMING_H
#define EXPERIMENTS_TIMING_H

#include <stddef.h>

enum { TIMING_MAX_SAMPLES = 41, TIMING_MAX_TASKS = 4 };

typedef struct {
    void (*run)(void *context);
    void *context;
} timed_task;

typedef struct {
    double seconds; /* median of the samples, for one run */
    double spread;  /* their interquartile range, over the median */
} timing;

typedef struct {
    size_t samples;
    double sample_seconds; /* each sample repeats the task for at least this long */
    double settle_seconds; /* and is preceded by this long of it, untimed */
} timing_effort;

/* The tasks take turns, so that a change in the machine's speed meets them all alike. */
void timing_measure(const timed_task *tasks, size_t count, timing_effort effort, timing *out);

double seconds_now(void);

#endif
