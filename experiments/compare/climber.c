#include "experiments/compare/climber.h"

#include "experiments/compare/replay.h"
#include "io/array.h"
#include "problem/messages.h"

static timing_effort effort_of(const comparison *all) {
    return (timing_effort){.samples = all->sizes ? 15 : 5,
                           .sample_seconds = fmax(all->sample_seconds, 2e-4)};
}

/* A slow call is timed by one run. Recording does not count as that run. */
static timing time_call(replay *again, double first_seconds, timing_effort effort) {
    double seconds = first_seconds;
    worker_restart_clock();
    if (again->count > 0) {
        const double start = seconds_now();
        replay_run(again);
        seconds = seconds_now() - start;
    }
    timing taken = {seconds, NAN};
    if (seconds < 0.02 && !isnan(again->call.result.value.re))
        timing_measure(&(const timed_task){replay_run, again}, 1, effort, &taken);
    return taken;
}

static settings_state tune(const climber *self, size_t row_n, double rtol, tuned_options *out,
                           failure *why) {
    const study_point at = point_of(self->all, self->match, row_n);
    return options_for(out, self->climb->by, self->subject->known, &at, rtol, why);
}

typedef struct {
    trial rung;
    double timed_within; /* a larger error is not worth timing */
} trial_call;

/* A worker_task. */
static void run_trial(const void *context, void *call) {
    const climber *self = context;
    const compare_subject *subject = self->subject;
    const oq_method *method = self->climb->by->method;
    trial *rung = &((trial_call *)call)->rung;
    tuned_options tuned;
    failure ignored;
    tune(self, rung->row_n, rung->rtol, &tuned, &ignored);
    replay again;
    const double start = seconds_now();
    const bool recorded =
        replay_record(&again, posed_for(subject->posed, method, self->climb->has_marks), method,
                      subject->w, tuned.options);
    const double seconds = seconds_now() - start;
    rung->result = recorded ? again.call.result : oq_no_value(OQ_NO_MEMORY, "out of memory");
    rung->error = relative_error(subject->known, rung->result.value);
    if (recorded && !(rung->error > ((trial_call *)call)->timed_within))
        rung->taken = time_call(&again, seconds, effort_of(self->all));
    replay_clear(&again);
}

void climber_start(climber *self, const comparison *all, const contest *match,
                   const compare_subject *subject, ladder *climb) {
    *self = (climber){all,
                      match,
                      subject,
                      climb,
                      {run_trial, self, sizeof(trial_call),
                       time_limit_for(climb->by->method, all->time_limit, DEFAULT_TIME_LIMIT)}};
}

void climber_stop(climber *self) {
    worker_stop(&self->runner);
}

trial trial_of(size_t n, double rtol, oq_result result) {
    return (trial){result, n, n, rtol, false, NAN, {NAN, NAN}, NAN};
}

trial *ladder_add(ladder *climb, trial rung) {
    trial *trials = array_grow(climb->trials, climb->count, sizeof *trials);
    if (!trials)
        return NULL;
    climb->trials = trials;
    trials[climb->count] = rung;
    return &trials[climb->count++];
}

bool has_failed(const trial *rung) {
    return rung->result.status != OQ_OK && !is_lost(&rung->result);
}

bool is_given_up(const ladder *climb) {
    enum { MOST_CRASHES = 3 };
    size_t crashes = 0, hangs = 0;
    for (size_t k = 0; k < climb->count; k++) {
        crashes += climb->trials[k].result.status == STATUS_CRASHED;
        hangs += climb->trials[k].result.status == STATUS_TIMEOUT;
    }
    return hangs > 0 || crashes >= MOST_CRASHES;
}

trial climber_plan(const climber *self, size_t row_n, double rtol) {
    const entrant *by = self->climb->by;
    tuned_options tuned;
    failure why;
    const bool is_tuned = tune(self, row_n, rtol, &tuned, &why) == SETTINGS_OK;
    trial rung =
        trial_of(tuned.options.n, is_adaptive(by) ? tuned.options.rtol : NAN,
                 is_tuned ? (oq_result){0} : oq_no_value(OQ_INVALID, keep_message(why.message)));
    rung.row_n = row_n;
    rung.usual =
        is_adaptive(by) ? rung.rtol == targets[USUAL_TARGET] : rung.n == by->method->default_n;
    return rung;
}

/* In a brief comparison a rung must reach a target, and a fixed rule's one that no smaller n has.
 */
static double error_worth_timing(const climber *self, size_t n) {
    const ladder *climb = self->climb;
    size_t t = 0;
    for (const trial *rung = climb->trials; rung && rung < climb->trials + climb->count; rung++)
        while (rung->n < n && t < TARGET_COUNT && rung->error <= targets[t])
            t++;
    return self->all->is_untimed  ? -1
           : !self->all->is_brief ? INFINITY
           : t < TARGET_COUNT     ? targets[t]
                                  : -1;
}

const trial *climber_step(climber *self, trial rung) {
    trial_call call = {rung, error_worth_timing(self, rung.n)};
    if (rung.result.status == OQ_OK)
        worker_run(&self->runner, &call);
    if (is_lost(&call.rung.result) && self->all->on_lost)
        self->all->on_lost(self->match, self->climb->by, &call.rung);
    return ladder_add(self->climb, call.rung);
}
