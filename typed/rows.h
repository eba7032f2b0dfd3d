/* Computes the rows of oq_integrals. */
#ifndef TYPED_ROWS_H
#define TYPED_ROWS_H

#include "problem/bound_terms.h"
#include "typed/integral.h"

/* One row's call of its method. It holds no pointer but the result's message. */
typedef struct {
    oq_result result;
    size_t row;
    double atol;
    size_t budget;
    bool is_thorough, may_mend; /* see oq_summands */
} row_call;

typedef void row_task(const void *context, void *call);

/* Makes each call in its own way, such as in another process, and one at a time. All that the task
 * reads is ready before the first. */
typedef struct {
    void (*run)(void *data, row_task *task, const void *context, row_call *call);
    void *data;
} row_guard;

typedef struct {
    const oq_method *method;
    const oq_options *options; /* or NULL */
    oq_rows_fn take;
    void *data;
    oq_stop stop;
    const row_guard *guard; /* or NULL */
    oq_result *results;     /* or NULL */
} row_request;

/* sweep.c and each.c: oq_integral_run and oq_integral_run_each. */
oq_status integral_sweep(const oq_integral *subject, const row_request *asked);
oq_status integrals_each(size_t count, const oq_integral *const *integrals,
                         const row_request *asked);

/* An integral's terms at its widest row, surveyed for a method; or why there are none. */
typedef struct {
    bound_terms sum;
    const char *fault; /* NULL if there are terms, and then they are to be cleared */
} first_terms;

void first_terms_find(first_terms *out, const oq_integral *subject, const oq_method *method);
void first_terms_clear(first_terms *self);

/* Makes the call by `first` if those terms hold at its row, and else by that row's own. */
void row_solve(const oq_integral *subject, const first_terms *first, const row_request *asked,
               row_call *call);

static inline void row_run(const row_request *asked, row_task *task, const void *context,
                           row_call *call) {
    if (asked->guard)
        asked->guard->run(asked->guard->data, task, context, call);
    else
        task(context, call);
}

#endif
