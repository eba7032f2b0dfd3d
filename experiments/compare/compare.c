#include "experiments/compare/compare.h"

#include <math.h>
#include <string.h>

#include "experiments/compare/replay.h"
#include "experiments/peers/gsl.h"
#include "io/array.h"

const double targets[TARGET_COUNT] = {1e-6, 1e-10, 1e-13};

/* A ladder ends by accuracy or by work, never by time, so a rerun has the same rungs. */
enum { MOST_EVALUATIONS = 500000, MANY_EVALUATIONS = 50000, RUNGS_PAST_LAST_TARGET = 2 };
static const double tolerances[] = {1e-2, 1e-3, 1e-4,  1e-5,  1e-6,  1e-7,
                                    1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13};

oq_options options_for(const truth *known, size_t n, double rtol) {
    return n ? (oq_options){.n = n} : (oq_options){.rtol = rtol, .atol = known->is_zero ? rtol : 0};
}

double relative_error(const truth *known, oq_complex value) {
    if (isnan(value.re) || isnan(value.im))
        return NAN;
    return truth_relative_distance(known, complex_of(value));
}

/* Small steps at small n, where spectral methods converge; always through the default. */
static size_t next_size(const oq_method *method, size_t n, bool is_brief) {
    const size_t growth = is_brief ? (n < 32    ? 4
                                      : n < 128 ? n / 2
                                                : n)
                                   : (n < 32    ? 2
                                      : n < 128 ? n / 4
                                                : n / 2);
    const size_t next = n + (n < 4 ? 1 : growth);
    if (n < method->default_n && next > method->default_n)
        return method->default_n;
    return n < method->max_n && next > method->max_n ? method->max_n : next;
}

/* A slow call is timed by one run. Recording a typed problem does not count as that run. */
static timing time_call(replay *again, double first_seconds) {
    double seconds = first_seconds;
    if (!again->is_compiled) {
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

static trial *add_trial(ladder *climb, const compare_subject *subject, size_t n, double rtol,
                        bool is_brief) {
    trial *trials = array_grow(climb->trials, climb->count, sizeof *trials);
    if (!trials)
        return NULL;
    climb->trials = trials;
    replay again;
    const double start = seconds_now();
    const bool recorded =
        replay_record(&again, posed_for(subject->posed, climb->method), climb->method, subject->w,
                      options_for(subject->known, n, rtol));
    const oq_result result = again.call.result;
    const double seconds = seconds_now() - start,
                 error = relative_error(subject->known, result.value);
    const bool is_timed = recorded && !(is_brief && error > targets[0]);
    const timing taken = is_timed ? time_call(&again, seconds) : (timing){NAN, NAN};
    replay_clear(&again);
    if (!recorded)
        return NULL;
    trials[climb->count] = (trial){
        .n = n,
        .rtol = rtol,
        .usual = n ? n == climb->method->default_n : rtol == targets[USUAL_TARGET],
        .result = result,
        .error = error,
        .taken = taken,
        .reported_seconds = NAN,
    };
    return &trials[climb->count++];
}

static bool climb_sizes(ladder *climb, const compare_subject *subject, bool is_brief) {
    const oq_method *method = climb->method;
    size_t converged = 0;
    for (size_t n = method->min_n; n <= method->max_n; n = next_size(method, n, is_brief)) {
        const trial *rung = add_trial(climb, subject, n, NAN, is_brief);
        if (!rung)
            return false;
        if (rung->result.status == OQ_INVALID && n < method->default_n) {
            climb->count--; /* n is too small for this problem */
            continue;
        }
        converged += rung->error <= targets[TARGET_COUNT - 1];
        if (rung->result.status != OQ_OK ||
            rung->result.evaluations > (is_brief ? MANY_EVALUATIONS : MOST_EVALUATIONS) ||
            (converged > RUNGS_PAST_LAST_TARGET && n >= method->default_n))
            break;
    }
    return true;
}

static bool add_refusal(ladder *climb, const char *reason) {
    const oq_result refusal = {{NAN, NAN}, NAN, 0, OQ_UNSUPPORTED, reason, NAN};
    climb->trials = malloc(sizeof *climb->trials);
    if (climb->trials)
        climb->trials[climb->count++] =
            (trial){0, targets[USUAL_TARGET], true, refusal, NAN, {NAN, NAN}, NAN};
    return climb->trials != NULL;
}

static bool climb_tolerances(ladder *climb, const compare_subject *subject, bool is_brief) {
    sum_call call;
    sum_call_init(&call, posed_for(subject->posed, climb->method), climb->method, subject->w,
                  (oq_options){0});
    const char *declined = gsl_peer_declines(climb->method, call.count, call.problems);
    if (declined)
        return add_refusal(climb, declined);
    bool dear = is_brief; /* then only the targets are worth a run */
    for (size_t k = 0; k < COUNT(tolerances); k++) {
        if (dear && tolerances[k] != targets[0] && tolerances[k] != targets[1] &&
            tolerances[k] != targets[2])
            continue;
        const trial *rung = add_trial(climb, subject, 0, tolerances[k], is_brief);
        if (!rung)
            return false;
        if ((isnan(rung->error) && rung->result.status != OQ_OK) ||
            rung->result.status == OQ_BUDGET)
            break;
        if (is_brief && rung->result.status != OQ_OK && rung->error > targets[0])
            break;
        dear |= rung->result.evaluations > MANY_EVALUATIONS;
    }
    return true;
}

static int by_size(const void *left, const void *right) {
    const trial *a = left, *b = right;
    if (a->n != b->n)
        return a->n < b->n ? -1 : 1;
    return (a->result.evaluations > b->result.evaluations) -
           (a->result.evaluations < b->result.evaluations);
}

static bool add_reported(ladder *climb, const compare_subject *subject, const reported_row *row) {
    trial *trials = array_grow(climb->trials, climb->count, sizeof *trials);
    if (!trials)
        return false;
    climb->trials = trials;
    oq_result result = {row->value, NAN, row->evaluations, OQ_OK, "ok", NAN};
    if (!isfinite(row->value.re) || !isfinite(row->value.im)) {
        result.value = (oq_complex){NAN, NAN};
        result.status = row->name ? OQ_NOT_FINITE : OQ_UNSUPPORTED;
        result.message =
            row->name ? "its value is NaN or infinite" : "its results have no such row";
    }
    trials[climb->count++] = (trial){
        row->n,     NAN,         false, result, relative_error(subject->known, result.value),
        {NAN, NAN}, row->seconds};
    return true;
}

static bool gather_reported(ladder *climb, const compare_subject *subject,
                            reported_results *reported) {
    for (reported_row *row = reported->rows; row && row < reported->rows + reported->count; row++) {
        if (row->method != climb->method || !reported_matches(row, subject->name, subject->w.high))
            continue;
        row->matched = true;
        if (!add_reported(climb, subject, row))
            return false;
    }
    if (climb->count == 0)
        return add_reported(climb, subject,
                            &(const reported_row){.value = {NAN, NAN}, .seconds = NAN});
    qsort(climb->trials, climb->count, sizeof *climb->trials, by_size);
    climb->trials[climb->count - 1].usual = true;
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
    if (a->best && b->best && (is_reported(a->method) || is_reported(b->method))) {
        const int order = is_reported(a->method) - is_reported(b->method);
        return order != 0 ? order : strcmp(a->method->name, b->method->name);
    }
    if (!a->best != !b->best)
        return a->best ? -1 : 1;
    double x = a->best ? a->best->error : INFINITY, y = b->best ? b->best->error : INFINITY;
    for (size_t t = 0; t < TARGET_COUNT && (a->reached[t] || b->reached[t]); t++) {
        x = a->reached[t] ? a->reached[t]->taken.seconds : INFINITY;
        y = b->reached[t] ? b->reached[t]->taken.seconds : INFINITY;
    }
    return x == y ? strcmp(a->method->name, b->method->name) : x < y ? -1 : 1;
}

const ladder *contest_ladder(const contest *match, const oq_method *method) {
    const ladder *climb = match->ladders;
    while (climb->method != method)
        climb++;
    return climb;
}

static void contest_clear(contest *match) {
    for (size_t k = 0; k < match->count; k++)
        free(match->ladders[k].trials);
    free(match->name);
}

bool compare_run(comparison *all, const compare_subject *subject, failure *why) {
    contest *contests = array_grow(all->contests, all->count, sizeof *contests);
    if (!contests)
        return out_of_memory(why);
    all->contests = contests;
    contest *match = &contests[all->count++];
    *match = (contest){.problem = subject->problem,
                       .name = strdup(subject->name),
                       .family = subject->family ? subject->family : "",
                       .w = subject->w.high};
    if (!match->name) {
        all->count--;
        return out_of_memory(why);
    }
    while (match->count < all->methods.count) {
        ladder *climb = &match->ladders[match->count];
        climb->method = all->methods.items[match->count++];
        const bool ok = is_reported(climb->method) ? gather_reported(climb, subject, all->reported)
                        : climb->method->n_means   ? climb_sizes(climb, subject, all->is_brief)
                                                 : climb_tolerances(climb, subject, all->is_brief);
        if (!ok) {
            contest_clear(&contests[--all->count]);
            return out_of_memory(why);
        }
        score(climb);
    }
    qsort(match->ladders, match->count, sizeof *match->ladders, by_rank);
    return true;
}

void comparison_clear(comparison *all) {
    for (size_t c = 0; c < all->count; c++)
        contest_clear(&all->contests[c]);
    free(all->contests);
    *all = (comparison){0};
}
