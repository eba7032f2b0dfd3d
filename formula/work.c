#include "formula/work.h"

#include <math.h>

static _Thread_local work_mark done, limit = INT64_MAX;

/* A limit this far off is none. */
static const double endless = 1e12;

void work_add(double microseconds) {
    done += (work_mark)(1000 * fmin(microseconds, 1e8));
}

bool work_is_spent(void) {
    return done > limit;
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
