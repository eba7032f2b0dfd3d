#include "experiments/compare/replay.h"

#include <stdlib.h>
#include <string.h>

#include "problem/verdict.h"

enum { BATCH = 64 };

/* Points at which a formula is still to be evaluated in doubles. They go in batches, so that a
 * method that asks for one point at a time does not pay for the interpreter's start each time. */
typedef struct {
    const formula *expression;
    size_t count;
    double points[BATCH];
} backlog;

struct replayed_term {
    replay *owner;
    backlog f, g, dg;
    oq_problem accurate;
    oq_precise precise;
    oq_analytic analytic;
};

/* The recording is one thread's. A plug-in's other threads get the accurate samples every time. */
static _Thread_local bool is_replaying_thread;

/* A method that does not repeat itself can also outrun the recording. */
static bool bypasses(const replay *self, size_t bytes) {
    return !is_replaying_thread || (!self->recording && self->next + bytes > self->count);
}

static void count_evaluations(replay *self, size_t count) {
    if (is_replaying_thread)
        self->evaluations += count;
    else
        self->evaluations_elsewhere += count;
}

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

static bool work_off(backlog *due) {
    double complex values[BATCH];
    const size_t count = due->count;
    due->count = 0;
    return count == 0 || formula_evaluate(due->expression, count, due->points, values);
}

/* The cost of the formula in doubles, at points that lie `stride` bytes apart. */
static int evaluate_plainly(backlog *due, size_t count, const void *x, size_t stride) {
    for (size_t j = 0; j < count; j++) {
        memcpy(&due->points[due->count++], (const char *)x + j * stride, sizeof(double));
        if (due->count == BATCH && !work_off(due))
            return 1;
    }
    return 0;
}

#define DEFINE_REPLAYED(name, part, accurate_fn, point_type, value_type)                           \
    static int name(size_t count, const point_type x[], value_type out[], void *data) {            \
        replayed_term *own = data;                                                                 \
        replay *self = own->owner;                                                                 \
        if (bypasses(self, count * sizeof *out))                                                   \
            return own->accurate.accurate_fn(count, x, out, own->accurate.data);                   \
        return (self->recording ? own->accurate.accurate_fn(count, x, out, own->accurate.data)     \
                                : evaluate_plainly(&own->part, count, x, sizeof *x)) ||            \
               exchange(self, out, count * sizeof *out);                                           \
    }

DEFINE_REPLAYED(uncounted_f, f, f, double, oq_complex)
DEFINE_REPLAYED(replayed_g, g, g, double, double)
DEFINE_REPLAYED(replayed_dg, dg, dg, double, double)
DEFINE_REPLAYED(replayed_precise_f, f, precise->f, oq_split, oq_complex)
DEFINE_REPLAYED(replayed_precise_g, g, precise->g, oq_split, oq_split)
DEFINE_REPLAYED(replayed_precise_dg, dg, precise->dg, oq_split, double)

static int replayed_f(size_t count, const double *x, oq_complex *out, void *data) {
    count_evaluations(((const replayed_term *)data)->owner, count);
    return uncounted_f(count, x, out, data);
}

/* Each Taylor coefficient costs one evaluation of the formula in complex doubles. */
static int replay_taylor(const replayed_term *own, bool is_f, size_t count, const oq_complex *z,
                         size_t terms, oq_complex *out) {
    replay *self = own->owner;
    const oq_analytic *accurate = own->accurate.analytic;
    const size_t bytes = count * terms * sizeof *out;
    if (bypasses(self, bytes) || self->recording)
        return (is_f ? accurate->f : accurate->g)(count, z, terms, out, accurate->data) ||
               (!bypasses(self, bytes) && exchange(self, out, bytes));
    for (size_t k = 0; k < terms; k++)
        if (!formula_evaluate_complex(is_f ? own->f.expression : own->g.expression, count,
                                      (const double complex *)z, (double complex *)out))
            return 1;
    return exchange(self, out, bytes);
}

static int replayed_taylor_f(size_t count, const oq_complex *z, size_t terms, oq_complex *out,
                             void *data) {
    count_evaluations(((const replayed_term *)data)->owner, count * terms);
    return replay_taylor(data, true, count, z, terms, out);
}

static int replayed_taylor_g(size_t count, const oq_complex *z, size_t terms, oq_complex *out,
                             void *data) {
    return replay_taylor(data, false, count, z, terms, out);
}

/* A bound is what an expert knows of f beforehand, and costs nothing, like the survey. */
static double replayed_bound(oq_complex low, oq_complex high, void *data) {
    const replayed_term *own = data;
    replay *self = own->owner;
    double bound = INFINITY;
    if (bypasses(self, sizeof bound) || self->recording)
        bound = own->accurate.analytic->bound(low, high, own->accurate.analytic->data);
    if (!bypasses(self, sizeof bound))
        exchange(self, &bound, sizeof bound);
    return bound;
}

static void interpose(replayed_term *self, oq_problem *problem) {
    self->accurate = *problem;
    if (problem->analytic) {
        self->analytic = (oq_analytic){replayed_taylor_f, problem->g ? replayed_taylor_g : NULL,
                                       replayed_bound, self, problem->analytic->f_is_real};
        problem->analytic = &self->analytic;
    }
    if (self->owner->is_compiled)
        return;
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

bool replay_record(replay *self, const bound_terms *sum, const oq_method *method, oq_split w,
                   oq_options options) {
    *self = (replay){.terms = calloc(sum->count, sizeof *self->terms),
                     .is_compiled = sum->bindings->compiled,
                     .recording = true};
    if (!self->terms)
        return false;
    is_replaying_thread = true;
    sum_call_init(&self->call, sum, method, w, options);
    for (size_t k = 0; k < sum->count; k++) {
        const integral *typed = sum->bindings[k].typed;
        self->terms[k] = (replayed_term){self, {typed->f}, {typed->g}, {typed->dg}};
        interpose(&self->terms[k], &self->call.problems[k]);
    }
    sum_call_run(&self->call);
    self->call.result = verdict_on(sum, method, w, &self->call.result);
    self->recording = false;
    self->evaluations += self->evaluations_elsewhere;
    if (self->call.result.evaluations < self->evaluations) /* a plug-in may not count */
        self->call.result.evaluations = self->evaluations;
    return !self->out_of_memory;
}

void replay_clear(replay *self) {
    free(self->recorded);
    free(self->terms);
}

void replay_run(void *self) {
    replay *again = self;
    again->next = 0;
    sum_call_run(&again->call);
    for (replayed_term *own = again->terms; own < again->terms + again->call.count; own++) {
        work_off(&own->f);
        work_off(&own->g);
        work_off(&own->dg);
    }
}
