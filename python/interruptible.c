#include "interruptible.h"

#include <time.h>

/* The calling thread takes the interpreter back so often, to run the signal handlers. Each time it
 * may have to wait for another Python thread, so after a callback it keeps it for as long. */
static const double seconds_between_looks = 0.05;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool watch_hold(signal_watch *watch) {
    if (watch->released) {
        PyEval_RestoreThread(watch->released);
        watch->is_needed = true;
    }
    watch->released = NULL;
    return !PyErr_Occurred();
}

static int has_raised(void *data) {
    signal_watch *watch = data;
    if (watch->has_raised || !pthread_equal(pthread_self(), watch->caller))
        return watch->has_raised;
    if (seconds_now() >= watch->next_look) {
        watch->has_raised = !watch_hold(watch) || PyErr_CheckSignals() != 0;
        watch->is_needed = false;
        watch->next_look = seconds_now() + seconds_between_looks;
    }
    if (!watch->released && !watch->is_needed)
        watch->released = PyEval_SaveThread();
    return watch->has_raised;
}

oq_stop watch_begin(signal_watch *watch) {
    *watch = (signal_watch){pthread_self(), .next_look = seconds_now() + seconds_between_looks};
    return (oq_stop){has_raised, watch};
}
