#include "experiments/compare/parallel.h"

#include "formula/work.h"
#include "methods/threads.h"

typedef struct {
    parallel_task *task;
    void *context;
} errand;

static void run_one(void *data, size_t k) {
    const errand *self = data;
    const work_call outer = work_enter((oq_stop){0});
    self->task(self->context, k);
    work_leave(outer);
}

void run_in_parallel(parallel_task *task, void *context, size_t count) {
    oq_run_tasks(run_one, &(errand){task, context}, count, 0, (oq_stop){0});
}
