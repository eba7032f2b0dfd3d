#include "formula/work.h"

#include <math.h>
#include <pthread.h>

#include "formula/balls.h"
#include "methods/threads.h"

static _Thread_local work_mark done, limit = INT64_MAX, next_look = INT64_MAX;
static _Thread_local oq_stop stop;
static _Thread_local bool is_cancelled;

enum { NANOSECONDS_BETWEEN_LOOKS = 200000 };

/* A limit this far off is none. */
static const double endless = 1e12;

void work_add(double microseconds) {
    done += (work_mark)(1000 * fmin(microseconds, 1e8));
    if (done >= next_look) {
        next_look = done + NANOSECONDS_BETWEEN_LOOKS;
        work_is_cancelled();
    }
}

bool work_is_spent(void) {
    return done > limit || is_cancelled;
}

bool work_is_cancelled(void) {
    is_cancelled = oq_stop_is_wanted(stop);
    return is_cancelled;
}

double work_left(void) {
    return limit == INT64_MAX ? INFINITY : fmax(0, (double)(limit - done) / 1000);
}

work_mark work_now(void) {
    return done;
}

double work_since(work_mark start) {
    return (double)(done - start) / 1000;
}

work_mark work_grant(double microseconds) {
    const work_mark outer = limit;
    limit = microseconds < endless ? done + (work_mark)(1000 * microseconds) : INT64_MAX;
    return outer;
}

work_mark work_limit(double microseconds) {
    const work_mark outer = work_grant(microseconds);
    limit = limit < outer ? limit : outer;
    return outer;
}

void work_restore(work_mark outer) {
    limit = outer;
}

static pthread_key_t thread_end;
static locale_t plain_locale;

static void free_caches(void *unused) {
    (void)unused;
    flint_cleanup();
}

static void set_up(void) {
    pthread_key_create(&thread_end, free_caches);
    plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

/* It does not ask the stop, which may be what made the call that is ending. */
work_call work_leave(work_call outer) {
    const work_call inner = {limit, stop, uselocale(outer.locale), is_cancelled};
    limit = outer.limit;
    stop = outer.stop;
    is_cancelled = outer.is_cancelled;
    next_look = stop.is_wanted ? done : INT64_MAX;
    return inner;
}

work_call work_enter(oq_stop wanted) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_up);
    pthread_setspecific(thread_end, &thread_end);
    return work_leave((work_call){INT64_MAX, wanted, plain_locale});
}

oq_stop work_stop(void) {
    return stop;
}
