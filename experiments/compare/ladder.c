#include "experiments/compare/ladder.h"

#include "experiments/compare/replay.h"
#include "experiments/peers/gsl.h"
#include "io/array.h"

/* A ladder ends by accuracy or by work, never by time, so a rerun has the same rungs. */
enum { MOST_EVALUATIONS = 500000, MANY_EVALUATIONS = 50000, RUNGS_PAST_LAST_TARGET = 2 };
enum { MOST_CRASHES = 3 };
static const double tolerances[] = {1e-2, 1e-3, 1e-4,  1e-5,  1e-6,  1e-7,
                                    1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13};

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

/* A slow call is timed by one run. Recording does not count as that run. */
static timing time_call(replay *again, double first_seconds) {
    double seconds = first_seconds;
    worker_restart_clock();
    if (again->count > 0) {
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

/* One method on its way up one ladder. */
typedef struct {
    const comparison *all;
    const contest *match;
    const compare_subject *subject;
    ladder *climb;
    worker runner;
    size_t crashes;
} climber;

typedef struct {
    trial rung;
    double timed_within; /* a larger error is not worth timing */
} trial_call;

/* A worker_task. */
static void run_trial(const void *context, void *call) {
    const climber *self = context;
    const compare_subject *subject = self->subject;
    const oq_method *method = self->climb->method;
    trial *rung = &((trial_call *)call)->rung;
    replay again;
    const double start = seconds_now();
    const bool recorded =
        replay_record(&again, posed_for(subject->posed, method), method, subject->w,
                      options_for(method, subject->known, rung->n, rung->rtol));
    const double seconds = seconds_now() - start;
    rung->result = recorded ? again.call.result : no_value(OQ_NO_MEMORY, "out of memory");
    rung->error = relative_error(subject->known, rung->result.value);
    if (recorded && !(rung->error > ((trial_call *)call)->timed_within))
        rung->taken = time_call(&again, seconds);
    replay_clear(&again);
}

/* It has no error and no time yet. NULL if memory ran out. */
static trial *add_trial(ladder *climb, size_t n, double rtol, oq_result result) {
    trial *trials = array_grow(climb->trials, climb->count, sizeof *trials);
    if (!trials)
        return NULL;
    climb->trials = trials;
    const bool usual = n ? n == climb->method->default_n : rtol == targets[USUAL_TARGET];
    trials[climb->count] = (trial){result, n, rtol, usual, NAN, {NAN, NAN}, NAN};
    return &trials[climb->count++];
}

/* In a brief comparison a rung must reach a target, and a fixed rule's one that no smaller n has.
 */
static double error_worth_timing(const climber *self) {
    const ladder *climb = self->climb;
    size_t t = 0;
    for (size_t k = 0; climb->method->n_means && k < climb->count; k++)
        while (t < TARGET_COUNT && climb->trials[k].error <= targets[t])
            t++;
    return !self->all->is_brief ? INFINITY : t < TARGET_COUNT ? targets[t] : -1;
}

static const trial *take_step(climber *self, size_t n, double rtol) {
    trial *rung = add_trial(self->climb, n, rtol, (oq_result){0});
    if (!rung)
        return NULL;
    trial_call call = {*rung, error_worth_timing(self)};
    worker_run(&self->runner, &call);
    *rung = call.rung;
    if (is_lost(&rung->result) && self->all->on_lost)
        self->all->on_lost(self->match, self->climb->method, rung);
    return rung;
}

/* A bug may show at one size only. A hang is too dear to meet twice. */
static bool forgives(climber *self, const trial *rung) {
    return rung->result.status == STATUS_CRASHED && ++self->crashes < MOST_CRASHES;
}

static bool climb_sizes(climber *self) {
    const oq_method *method = self->climb->method;
    const bool is_brief = self->all->is_brief;
    size_t converged = 0;
    for (size_t n = method->min_n; n <= method->max_n; n = next_size(method, n, is_brief)) {
        const trial *rung = take_step(self, n, NAN);
        if (!rung)
            return false;
        if (rung->result.status == OQ_INVALID && n < method->default_n) {
            self->climb->count--; /* n is too small for this problem */
            continue;
        }
        converged += rung->error <= targets[TARGET_COUNT - 1];
        if ((rung->result.status != OQ_OK && !forgives(self, rung)) ||
            rung->result.evaluations > (is_brief ? MANY_EVALUATIONS : MOST_EVALUATIONS) ||
            (converged > RUNGS_PAST_LAST_TARGET && n >= method->default_n))
            break;
    }
    return true;
}

static bool climb_tolerances(climber *self) {
    const oq_method *method = self->climb->method;
    const bool is_brief = self->all->is_brief;
    sum_call call;
    sum_call_init(&call, posed_for(self->subject->posed, method), method, self->subject->w,
                  (oq_options){0});
    const char *declined = gsl_peer_declines(method, call.count, call.problems);
    if (declined)
        return add_trial(self->climb, 0, targets[USUAL_TARGET], no_value(OQ_UNSUPPORTED, declined));
    bool dear = is_brief; /* then only the targets are worth a run */
    for (size_t k = 0; k < COUNT(tolerances); k++) {
        if (dear && tolerances[k] != targets[0] && tolerances[k] != targets[1] &&
            tolerances[k] != targets[2])
            continue;
        const trial *rung = take_step(self, 0, tolerances[k]);
        if (!rung)
            return false;
        if ((isnan(rung->error) && rung->result.status != OQ_OK && !forgives(self, rung)) ||
            rung->result.status == OQ_BUDGET || rung->result.status == OQ_UNRESOLVED)
            break;
        if (is_brief && rung->result.status != OQ_OK && rung->error > targets[0])
            break;
        dear |= rung->result.evaluations > MANY_EVALUATIONS;
    }
    return true;
}

static bool run_here(const comparison *all, const contest *match, const compare_subject *subject,
                     ladder *climb) {
    climber self = {all, match, subject, climb};
    self.runner = (worker){run_trial, &self, sizeof(trial_call),
                           time_limit_for(climb->method, all->time_limit, DEFAULT_TIME_LIMIT)};
    const bool ok = climb->method->n_means ? climb_sizes(&self) : climb_tolerances(&self);
    worker_stop(&self.runner);
    return ok;
}

static int by_size(const void *left, const void *right) {
    const trial *a = left, *b = right;
    if (a->n != b->n)
        return a->n < b->n ? -1 : 1;
    return (a->result.evaluations > b->result.evaluations) -
           (a->result.evaluations < b->result.evaluations);
}

static bool gather_reported(ladder *climb, const compare_subject *subject,
                            reported_results *reported) {
    for (reported_row *row = reported->rows; row && row < reported->rows + reported->count; row++) {
        if (row->method != climb->method ||
            !reported_matches(row, subject->name, subject->w.high, subject->is_only_one_named))
            continue;
        row->matched = true;
        const double error = relative_error(subject->known, row->result.value);
        trial *rung =
            add_trial(climb, row->n, NAN, reported_result(row, error <= targets[USUAL_TARGET]));
        if (!rung)
            return false;
        rung->error = error;
        rung->reported_seconds = row->seconds;
    }
    if (climb->count == 0 &&
        !add_trial(climb, 0, NAN, no_value(OQ_UNSUPPORTED, "its results have no such row")))
        return false;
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

bool ladder_climb(ladder *climb, const comparison *all, const contest *match,
                  const compare_subject *subject) {
    const bool ok = is_reported(climb->method) ? gather_reported(climb, subject, all->reported)
                                               : run_here(all, match, subject, climb);
    if (ok)
        score(climb);
    return ok;
}
