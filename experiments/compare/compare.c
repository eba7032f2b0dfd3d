#include "experiments/compare/compare.h"

#include <math.h>
#include <string.h>

#include "experiments/compare/contenders.h"
#include "experiments/compare/replay.h"
#include "io/array.h"

const double targets[TARGET_COUNT] = {1e-6, 1e-10, 1e-13};

/* A ladder ends by accuracy or by work, never by time, so a rerun has the same rungs. */
enum { MOST_EVALUATIONS = 500000, RUNGS_PAST_LAST_TARGET = 2 };
static const double tolerances[] = {1e-2, 1e-3, 1e-4,  1e-5,  1e-6,  1e-7,
                                    1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13};
static const double usual_tolerance = 1e-10;

double relative_error(const truth *known, oq_complex value) {
    if (isnan(value.re) || isnan(value.im))
        return NAN;
    return truth_relative_distance(known, complex_of(value));
}

/* Small steps at small n, where spectral methods converge; always through the default. */
static size_t next_size(const oq_method *method, size_t n) {
    const size_t next = n < 4 ? n + 1 : n < 32 ? n + 2 : n < 128 ? n + n / 4 : n + n / 2;
    if (n < method->default_n && next > method->default_n)
        return method->default_n;
    return n < method->max_n && next > method->max_n ? method->max_n : next;
}

/* A slow call is timed by one run. Recording a typed problem does not count as that run. */
static timing time_call(replay *again, double first_seconds) {
    double seconds = first_seconds;
    if (!again->bound->compiled) {
        const double start = seconds_now();
        replay_run(again);
        seconds = seconds_now() - start;
    }
    timing taken = {seconds, NAN};
    if (seconds < 0.02 && !isnan(again->call.result.value.re))
        timing_measure(&(const timed_task){replay_run, again}, 1,
                       (timing_effort){.samples = 5, .sample_seconds = 2e-4}, &taken);
    return taken;
}

static trial *add_trial(ladder *climb, const compare_subject *subject, size_t n, double rtol) {
    trial *trials = array_grow(climb->trials, climb->count, sizeof *trials);
    if (!trials)
        return NULL;
    climb->trials = trials;
    replay again;
    const double start = seconds_now();
    const bool recorded = replay_record(&again, subject->bound, climb->method, subject->w,
                                        (oq_options){.n = n, .rtol = n ? 0 : rtol});
    const oq_result result = again.call.result;
    const timing taken = recorded ? time_call(&again, seconds_now() - start) : (timing){0};
    replay_clear(&again);
    if (!recorded)
        return NULL;
    trials[climb->count] = (trial){
        .n = n,
        .rtol = rtol,
        .usual = n ? n == climb->method->default_n : rtol == usual_tolerance,
        .result = result,
        .error = relative_error(subject->known, result.value),
        .taken = taken,
    };
    return &trials[climb->count++];
}

static bool climb_sizes(ladder *climb, const compare_subject *subject) {
    const oq_method *method = climb->method;
    size_t converged = 0;
    for (size_t n = method->min_n; n <= method->max_n; n = next_size(method, n)) {
        const trial *rung = add_trial(climb, subject, n, NAN);
        if (!rung)
            return false;
        if (rung->result.status == OQ_INVALID && n < method->default_n) {
            climb->count--; /* n is too small for this problem */
            continue;
        }
        converged += rung->error <= targets[TARGET_COUNT - 1];
        if (rung->result.status != OQ_OK || rung->result.evaluations > MOST_EVALUATIONS ||
            (converged > RUNGS_PAST_LAST_TARGET && n >= method->default_n))
            break;
    }
    return true;
}

static bool climb_tolerances(ladder *climb, const compare_subject *subject) {
    bool dear = false; /* then only the targets are worth a run */
    for (size_t k = 0; k < COUNT(tolerances); k++) {
        if (dear && tolerances[k] != targets[0] && tolerances[k] != targets[1] &&
            tolerances[k] != targets[2])
            continue;
        const trial *rung = add_trial(climb, subject, 0, tolerances[k]);
        if (!rung)
            return false;
        if (isnan(rung->error) || rung->result.status == OQ_BUDGET)
            break;
        dear = rung->result.evaluations > MOST_EVALUATIONS;
    }
    return true;
}

static void score(ladder *climb) {
    for (const trial *rung = climb->trials; rung < climb->trials + climb->count; rung++) {
        if (!isnan(rung->error) && (!climb->best || rung->error < climb->best->error))
            climb->best = rung;
        for (size_t t = 0; t < TARGET_COUNT; t++)
            if (rung->error <= targets[t] &&
                (!climb->reached[t] || rung->taken.seconds < climb->reached[t]->taken.seconds))
                climb->reached[t] = rung;
    }
}

/* By the tightest target reached, then the time to it; failing all, by the least error. */
static int by_rank(const void *left, const void *right) {
    const ladder *a = left, *b = right;
    double x = a->best ? a->best->error : INFINITY, y = b->best ? b->best->error : INFINITY;
    for (size_t t = 0; t < TARGET_COUNT && (a->reached[t] || b->reached[t]); t++) {
        x = a->reached[t] ? a->reached[t]->taken.seconds : INFINITY;
        y = b->reached[t] ? b->reached[t]->taken.seconds : INFINITY;
    }
    return x == y ? strcmp(a->method->name, b->method->name) : x < y ? -1 : 1;
}

bool compare_run(comparison *all, const compare_subject *subject, const method_list *methods,
                 failure *why) {
    contest *contests = array_grow(all->contests, all->count, sizeof *contests);
    if (!contests)
        return out_of_memory(why);
    all->contests = contests;
    contest *match = &contests[all->count++];
    *match =
        (contest){.problem = subject->problem, .name = strdup(subject->name), .w = subject->w.high};
    if (!match->name)
        return out_of_memory(why);
    while (match->count < methods->count) {
        ladder *climb = &match->ladders[match->count];
        climb->method = methods->items[match->count++];
        if (!(climb->method->n_means ? climb_sizes : climb_tolerances)(climb, subject))
            return out_of_memory(why);
        score(climb);
    }
    qsort(match->ladders, match->count, sizeof *match->ladders, by_rank);
    return true;
}

void comparison_clear(comparison *all) {
    for (size_t c = 0; c < all->count; c++) {
        for (size_t k = 0; k < all->contests[c].count; k++)
            free(all->contests[c].ladders[k].trials);
        free(all->contests[c].name);
    }
    free(all->contests);
    *all = (comparison){0};
}
