#include "threads.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "method.h"

/* As a main thread has: formulas are walked by recursion, and musl gives only 128 kB by default. */
enum { STACK_BYTES = 8 << 20 };

/* In nanoseconds. Most waits are shorter than any sleep. */
enum { FIRST_NAP = 4, SHORTEST_SLEEP = 50000, LONGEST_NAP = 4000000 };

typedef struct {
    oq_task *task;
    void *context;
    size_t count;
    atomic_size_t next, done;
} queue;

static void *work_off(void *tasks) {
    queue *self = tasks;
    for (size_t k; (k = atomic_fetch_add(&self->next, 1)) < self->count; self->done++)
        self->task(self->context, k);
    return NULL;
}

static long processors(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
#ifdef _SC_NPROCESSORS_ONLN
    return sysconf(_SC_NPROCESSORS_ONLN);
#else
    return 1;
#endif
}

static size_t default_threads(void) {
    const char *wish = getenv("OMP_NUM_THREADS");
    const long wished = wish ? strtol(wish, NULL, 10) : 0,
               count = wished > 0 ? wished : processors();
    return count < 1 ? 1 : count > OQ_MOST_THREADS ? OQ_MOST_THREADS : (size_t)count;
}

/* Returns how many have started. They take no signals, which are the program's own business. */
static size_t start_helpers(queue *tasks, size_t wanted, pthread_t *helpers) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    size_t started = 0;
    while (started < wanted && pthread_create(&helpers[started], &attributes, work_off, tasks) == 0)
        started++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

void oq_run_tasks(oq_task *task, void *context, size_t count, size_t threads, oq_stop stop) {
    queue tasks = {task, context, count, 0, 0};
    threads = count <= 1                                  ? 1
              : threads > 0 && threads <= OQ_MOST_THREADS ? threads
                                                          : default_threads();
    threads = threads < count ? threads : count;
    pthread_t helpers[OQ_MOST_THREADS];
    const size_t started = threads > 1 ? start_helpers(&tasks, threads - 1, helpers) : 0;
    work_off(&tasks);
    for (long nap = FIRST_NAP; stop.is_wanted && tasks.done < count && !stop.is_wanted(stop.data);
         nap += nap < LONGEST_NAP ? nap / 4 : 0)
        if (nap < SHORTEST_SLEEP)
            sched_yield();
        else
            nanosleep(&(const struct timespec){0, nap}, NULL);
    for (size_t k = 0; k < started; k++)
        pthread_join(helpers[k], NULL);
}
