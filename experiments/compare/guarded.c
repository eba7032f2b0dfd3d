#include "experiments/compare/guarded.h"

#include "experiments/compare/contenders.h"
#include "experiments/compare/worker.h"
#include "typed/rows.h"

static void run_in_worker(void *data, row_task *task, const void *context, row_call *call) {
    worker *runner = data;
    runner->task = task;
    runner->context = context;
    worker_run(runner, call);
}

/* As one list of w, or else as many integrals. */
static oq_status run(bool is_sweep, size_t count, const oq_integral *const *integrals,
                     row_request asked, double time_limit) {
    worker runner = {.call_size = sizeof(row_call),
                     .time_limit = time_limit_for(asked.method, time_limit, INFINITY)};
    asked.guard = &(const row_guard){run_in_worker, &runner};
    const oq_status status =
        is_sweep ? integral_sweep(*integrals, &asked) : integrals_each(count, integrals, &asked);
    worker_stop(&runner);
    return status;
}

oq_status guarded_run(const oq_integral *subject, const oq_method *method,
                      const oq_options *options, double time_limit, oq_rows_fn take, void *data) {
    return run(true, 1, &subject, (row_request){method, options, take, data}, time_limit);
}

oq_status guarded_run_each(size_t count, const oq_integral *const *integrals,
                           const oq_method *method, const oq_options *options, double time_limit,
                           oq_rows_fn take, void *data) {
    return run(false, count, integrals, (row_request){method, options, take, data}, time_limit);
}
