/* Runs a method's calls in a child process, so that a crash or a hang costs one call and no more.
 * The child is a fork, so it has the problem already, and times itself as its parent would. */
#ifndef EXPERIMENTS_WORKER_H
#define EXPERIMENTS_WORKER_H

#include <sys/types.h>

#include "methods/method.h"

/* The seconds that a plug-in has for one call in a comparison or a check. */
enum { DEFAULT_TIME_LIMIT = 10 };

/* The statuses of a call that did not come back. The library has no use for them. */
#define STATUS_CRASHED ((oq_status)100)
#define STATUS_TIMEOUT ((oq_status)101)

static inline bool is_lost(const oq_result *result) {
    return result->status == STATUS_CRASHED || result->status == STATUS_TIMEOUT;
}

/* oq_status_name, and those two. */
const char *status_name(oq_status status);

/* `call` is a struct that begins with an oq_result. The task sets no other pointer in it. */
typedef void worker_task(const void *context, void *call);

/* Set the first four. The child sees the context as it was at the first call. */
typedef struct {
    worker_task *task;
    const void *context;
    size_t call_size;
    double time_limit; /* in seconds; may be infinite; with 0 there is no child */
    pid_t child;
    int socket;
} worker;

/* The limit that was given, unless that is NaN. Our own methods then run in this process: they are
 * bounded by their evaluations, so that a rerun has the same rows. */
double time_limit_for(const oq_method *method, double given, double for_plugins);

/* If the call is lost, only its result is changed. With a child, not from several threads. */
void worker_run(worker *self, void *call);
void worker_stop(worker *self);

/* For a task that calls its method again: each call has the whole limit. */
void worker_restart_clock(void);

#endif
