#include "experiments/compare/replay.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 64 };

/* Records `out`, or replaces it by what was recorded. Nonzero cancels. */
static int exchange(replay *self, void *out, size_t bytes) {
    if (self->recording && self->count + bytes > self->capacity) {
        const size_t capacity = 2 * (self->count + bytes);
        char *grown = realloc(self->recorded, capacity);
        self->out_of_memory |= !grown;
        if (!grown)
            return 1;
        self->recorded = grown;
        self->capacity = capacity;
    }
    if (self->recording) {
        memcpy(self->recorded + self->count, out, bytes);
        self->count += bytes;
    } else {
        memcpy(out, self->recorded + self->next, bytes);
        self->next += bytes;
    }
    return 0;
}

/* The cost of the formula in doubles, at points that lie `stride` bytes apart. */
static int evaluate_plainly(const formula *expression, size_t count, const void *x, size_t stride) {
    double points[BATCH];
    double complex values[BATCH];
    for (size_t done = 0; done < count; done += BATCH) {
        const size_t width = count - done < BATCH ? count - done : BATCH;
        for (size_t j = 0; j < width; j++)
            memcpy(&points[j], (const char *)x + (done + j) * stride, sizeof(double));
        if (!formula_evaluate(expression, width, points, values))
            return 1;
    }
    return 0;
}

/* A method that does not repeat itself can outrun the recording. */
#define DEFINE_REPLAYED(name, part, accurate_fn, point_type, value_type)                           \
    static int name(size_t count, const point_type x[], value_type out[], void *data) {            \
        replay *self = data;                                                                       \
        if (!self->recording && self->next + count * sizeof *out > self->count)                    \
            return self->accurate.accurate_fn(count, x, out, self->accurate.data);                 \
        return (self->recording                                                                    \
                    ? self->accurate.accurate_fn(count, x, out, self->accurate.data)               \
                    : evaluate_plainly(self->bound->typed->part, count, x, sizeof *x)) ||          \
               exchange(self, out, count * sizeof *out);                                           \
    }

DEFINE_REPLAYED(uncounted_f, f, f, double, oq_complex)
DEFINE_REPLAYED(replayed_g, g, g, double, double)
DEFINE_REPLAYED(replayed_dg, dg, dg, double, double)
DEFINE_REPLAYED(replayed_precise_f, f, precise->f, oq_split, oq_complex)
DEFINE_REPLAYED(replayed_precise_g, g, precise->g, oq_split, oq_split)
DEFINE_REPLAYED(replayed_precise_dg, dg, precise->dg, oq_split, double)

static int replayed_f(size_t count, const double *x, oq_complex *out, void *data) {
    replay *self = data;
    self->evaluations += count;
    return uncounted_f(count, x, out, data);
}

static void interpose(replay *self) {
    oq_problem *problem = &self->call.problem;
    self->accurate = *problem;
    problem->data = self;
    problem->f = replayed_f;
    problem->g = problem->g ? replayed_g : NULL;
    problem->dg = problem->dg ? replayed_dg : NULL;
    if (!problem->precise)
        return;
    self->precise = *problem->precise;
    self->precise.f = replayed_precise_f;
    self->precise.g = self->precise.g ? replayed_precise_g : NULL;
    self->precise.dg = self->precise.dg ? replayed_precise_dg : NULL;
    problem->precise = &self->precise;
}

bool replay_record(replay *self, const binding *bound, const oq_method *method, oq_split w,
                   oq_options options) {
    *self = (replay){.call = {method, binding_problem(bound, method, w), options},
                     .bound = bound,
                     .recording = true};
    if (!bound->compiled)
        interpose(self);
    method_call_run(&self->call);
    binding_explain(bound, &self->call.problem, &self->call.result);
    self->recording = false;
    if (self->call.result.evaluations < self->evaluations) /* a plug-in may not count */
        self->call.result.evaluations = self->evaluations;
    return !self->out_of_memory;
}

void replay_clear(replay *self) {
    free(self->recorded);
}

void replay_run(void *self) {
    replay *again = self;
    again->next = 0;
    method_call_run(&again->call);
}
