#include "cli/progress.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#include "experiments/compare/timing.h"

/* In seconds: before the first line, and between lines. */
static const double terminal_waits[] = {0.5, 0.1}, log_waits[] = {2, 10};

static double next_time; /* 0 until progress is first reported */
static bool shown, is_log;

void progress_also_in_logs(void) {
    is_log = !isatty(STDERR_FILENO);
    next_time = seconds_now() + (is_log ? log_waits : terminal_waits)[0];
}

void progress_show(const char *stage, size_t done, size_t total) {
    const double now = seconds_now();
    if (next_time == 0)
        next_time = isatty(STDERR_FILENO) ? now + terminal_waits[0] : INFINITY;
    if (now < next_time)
        return;
    next_time = now + (is_log ? log_waits : terminal_waits)[1];
    shown = !is_log;
    char of[32] = "";
    if (total > 0)
        snprintf(of, sizeof of, " of %zu", total);
    fprintf(stderr, is_log ? "  %zu%s %s\n" : "\r  %zu%s %s\033[K", done, of, stage);
}

void progress_clear(void) {
    if (shown)
        fputs("\r\033[K", stderr);
    shown = false;
}
