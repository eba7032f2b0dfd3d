/* Counts what a typed integral costs, so that a call ends at the same point on every machine. Each
 * costly operation adds about the microseconds that it takes on a processor of 3 GHz. The count and
 * its limit belong to the thread. Loops ask whether the work is spent; and once it is, a special
 * function gives no value, and no precision is raised. */
#ifndef FORMULA_WORK_H
#define FORMULA_WORK_H

#include <locale.h>
#include <oscquad/oscquad.h>
#include <stdbool.h>
#include <stdint.h>

/* In nanoseconds, so that the sums are exact. */
typedef int64_t work_mark;

void work_add(double microseconds);
bool work_is_spent(void);
double work_left(void);

work_mark work_now(void);
double work_since(work_mark start);

/* Allows at most so much more, within the present limit. Hand the result to work_restore. */
work_mark work_limit(double microseconds);
/* Allows so much more, whatever the present limit. */
work_mark work_grant(double microseconds);
void work_restore(work_mark outer);

typedef struct {
    work_mark limit;
    oq_stop stop;
    locale_t locale;
    bool is_cancelled;
} work_call;

/* Begins a call of the library on this thread: with no limit, and in the C locale, whose decimal
 * point formulas have. Once the stop is wanted, all work is spent. Arb's caches are freed when the
 * thread ends. Hand the result to work_leave; and that one's, to come back. */
work_call work_enter(oq_stop wanted);
work_call work_leave(work_call outer);
oq_stop work_stop(void);
/* Asks the stop now, for a loop that counts no work. */
bool work_is_cancelled(void);

#endif
