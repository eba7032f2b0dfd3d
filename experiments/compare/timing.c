#include "experiments/compare/timing.h"

#include <stdlib.h>
#include <time.h>

#include "io/array.h"

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double time_repeats(const timed_task *task, size_t repeats) {
    const double start = seconds_now();
    for (size_t k = 0; k < repeats; k++)
        task->run(task->context);
    return seconds_now() - start;
}

void timing_measure(const timed_task *tasks, size_t count, timing_effort effort, timing *out) {
    size_t repeats[TIMING_MAX_TASKS];
    double samples[TIMING_MAX_TASKS][TIMING_MAX_SAMPLES];
    for (size_t t = 0; t < count; t++) /* this is also the warm-up */
        for (repeats[t] = 1; time_repeats(&tasks[t], repeats[t]) < effort.sample_seconds;)
            repeats[t] *= 2;
    const size_t n = effort.samples;
    for (size_t k = 0; k < n; k++) {
        for (size_t t = 0; t < count; t++) {
            for (const double end = seconds_now() + effort.settle_seconds; seconds_now() < end;)
                tasks[t].run(tasks[t].context);
            samples[t][k] = time_repeats(&tasks[t], repeats[t]) / (double)repeats[t];
        }
    }
    for (size_t t = 0; t < count; t++) {
        qsort(samples[t], n, sizeof(double), ascending_doubles);
        out[t].seconds = samples[t][n / 2];
        out[t].spread = (samples[t][n - 1 - n / 4] - samples[t][n / 4]) / out[t].seconds;
    }
}
