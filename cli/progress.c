#include "cli/progress.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#include "experiments/compare/timing.h"

static const double first_wait = 0.5, later_wait = 0.1;

static double next_time; /* 0 until progress is first reported */
static bool shown;

void progress_show(const char *stage, size_t done, size_t total) {
    const double now = seconds_now();
    if (next_time == 0)
        next_time = isatty(STDERR_FILENO) ? now + first_wait : INFINITY;
    if (now < next_time)
        return;
    next_time = now + later_wait;
    shown = true;
    if (total > 0)
        fprintf(stderr, "\r  %zu of %zu %s\033[K", done, total, stage);
    else
        fprintf(stderr, "\r  %zu %s\033[K", done, stage);
}

void progress_clear(void) {
    if (shown)
        fputs("\r\033[K", stderr);
    shown = false;
}
