#include <Python.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#include "auto/plan/stop.h"
#include "interruptible.h"

/* The calling thread takes the interpreter back so often, to run the signal handlers. Each time it
 * may have to wait for another Python thread. */
static const double seconds_between_looks = 0.05;

typedef struct {
    pthread_t caller;
    PyThreadState *waiting;
    double next_look;
    atomic_bool has_raised;
} signal_watch;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool has_handler_raised(void *data) {
    signal_watch *watch = data;
    if (!watch->has_raised && pthread_equal(pthread_self(), watch->caller) &&
        seconds_now() >= watch->next_look) {
        PyEval_RestoreThread(watch->waiting);
        watch->has_raised = PyErr_CheckSignals() != 0;
        watch->waiting = PyEval_SaveThread();
        watch->next_look = seconds_now() + seconds_between_looks;
    }
    return watch->has_raised;
}

bool evaluate_interruptibly(const oq_plan *plan, double peak, size_t count, const double *w,
                            oq_result *results) {
    signal_watch watch = {pthread_self(), PyEval_SaveThread(),
                          seconds_now() + seconds_between_looks, false};
    oq_plan_evaluate_until(plan, (oq_stop){has_handler_raised, &watch}, peak, count, w, NULL,
                           results);
    PyEval_RestoreThread(watch.waiting);
    return !watch.has_raised;
}
