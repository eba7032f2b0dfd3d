/* Threads that last for one call. So none is left to be missed after a fork, and one that cannot be
 * created only leaves more work to the others. */
#ifndef OQ_THREADS_H
#define OQ_THREADS_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

static inline bool oq_stop_is_wanted(oq_stop stop) {
    return stop.is_wanted && stop.is_wanted(stop.data);
}

typedef void oq_task(void *context, size_t k);

/* Runs task(context, k) for each k < count, on at most so many threads, the caller's among them.
 * With threads = 0, that is OMP_NUM_THREADS if it is set, and else the processors that it may use.
 * While it waits for the others, the caller's thread goes on asking `stop`: in Python, only that
 * thread can see a Ctrl-C. */
void oq_run_tasks(oq_task *task, void *context, size_t count, size_t threads, oq_stop stop);

#endif
