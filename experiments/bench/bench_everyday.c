#include "experiments/bench/bench_everyday.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "experiments/bench/plain_peers.h"
#include "io/array.h"

static const double frequencies[] = {0, 3, 10, 40, 400};

static const timing_effort effort = {.samples = 9, .sample_seconds = 4e-4};

typedef struct {
    oq_problem problem;
    oq_options options;
    oq_result result;
} our_call;

static void run_ours(void *context) {
    our_call *call = context;
    oq_integrate(&call->problem, &call->options, &call->result);
}

static bool find_truth(const everyday_integral *subject, double w, double *value, failure *why) {
    char text[EVERYDAY_TEXT_SIZE], from[32], to[32];
    everyday_text(subject, text);
    snprintf(from, sizeof from, "%g", subject->shape->from);
    snprintf(to, sizeof to, "%g", subject->shape->to);
    const example source = {text,
                            {.integrand = text, .from = from, .to = to, .principal_value = true},
                            .posed = {subject->f}};
    instance_cache one = {.digits = 15};
    const instance *found = instance_get(&one, &source, w, why);
    *value = found ? mpfr_get_d(mpc_realref(found->known.value), MPFR_RNDN) : NAN;
    instance_cache_clear(&one);
    return !isnan(*value);
}

/* The baseline's time stays 0 where no routine is accurate. */
static bool time_one(const benchmark *self, const everyday_integral *subject, double w,
                     bench_result *out, failure *why) {
    double exact;
    if (!find_truth(subject, w, &exact, why))
        return false;
    oq_factor factors[EVERYDAY_MOST_FACTORS];
    our_call ours = {everyday_problem(subject, w, factors), self->options};
    run_ours(&ours);
    *out = bench_result_empty();
    out->w = w;
    out->ours_error = hypot(ours.result.value.re - exact, ours.result.value.im) / fabs(exact);
    if (!(out->ours_error <= self->accuracy))
        return FAIL(why, "%s: f = %s is off by %.1e at w = %g", self->name, subject->f_text,
                    out->ours_error, w);
    plain_call peer = {subject, w, self->accuracy};
    if (!plain_call_choose(&peer, exact))
        return true;
    timing taken[2];
    timing_measure((const timed_task[]){{run_ours, &ours}, {plain_call_run, &peer}}, 2, effort,
                   taken);
    out->ours = taken[0];
    out->baseline = taken[1];
    out->baseline_error = fabs(peer.value / exact - 1);
    snprintf(out->best_baseline, sizeof out->best_baseline, "%s, on f = %s%s%s",
             plain_call_name(&peer), subject->f_text,
             ours.result.status == OQ_OK ? "" : "; ours says ",
             ours.result.status == OQ_OK ? "" : oq_status_name(ours.result.status));
    return true;
}

typedef struct {
    size_t count;
    double log_ours, log_theirs;
    bench_result worst;
} summary;

static void add_to(summary *self, const bench_result *one) {
    self->log_ours += log(one->ours.seconds);
    self->log_theirs += log(one->baseline.seconds);
    if (self->count++ == 0 || speedup_of(one) < speedup_of(&self->worst))
        self->worst = *one;
}

/* The best of the peers is where it gains most on us. */
static bench_result mean_of(const summary *self, double w) {
    bench_result mean = bench_result_empty();
    mean.w = w;
    mean.ours.seconds = exp(self->log_ours / (double)self->count);
    mean.baseline.seconds = exp(self->log_theirs / (double)self->count);
    memcpy(mean.best_baseline, self->worst.best_baseline, sizeof mean.best_baseline);
    mean.best_w = self->worst.w;
    mean.best_seconds = self->worst.baseline.seconds;
    mean.best_speedup = speedup_of(&self->worst);
    return mean;
}

static void show(const benchmark *self, const bench_session *session, const char *part,
                 bench_result result) {
    char name[64];
    snprintf(name, sizeof name, "%s%s%s", self->name, *part ? ":" : "", part);
    if (session->show_detail)
        session->show_detail(&(const benchmark){name, NAN}, &result);
}

static bool has_frequency(const everyday_shape *shape, double w) {
    return w == 0 ? shape->kernel == OQ_EXP : shape->most_w == 0 || w <= shape->most_w;
}

static bool time_set(const benchmark *self, bench_session *session, bool is_held_back,
                     bench_result *out, failure *why) {
    summary all = {0}, family = {0}, at_w[COUNT(frequencies)] = {{0}};
    for (size_t k = 0; everyday_at(k); k++) {
        const everyday_integral *subject = everyday_at(k), *next = everyday_at(k + 1);
        for (size_t j = 0; j < COUNT(frequencies) && subject->is_held_back == is_held_back; j++) {
            bench_result one = {0};
            if (has_frequency(subject->shape, frequencies[j]) &&
                !time_one(self, subject, frequencies[j], &one, why))
                return false;
            if (one.baseline.seconds == 0)
                continue;
            show(self, session, "one", one);
            add_to(&all, &one);
            add_to(&family, &one);
            add_to(&at_w[j], &one);
        }
        if (family.count > 0 && (!next || strcmp(next->family, subject->family) != 0)) {
            show(self, session, subject->family, mean_of(&family, NAN));
            family = (summary){0};
        }
    }
    for (size_t j = 0; j < COUNT(frequencies); j++)
        show(self, session, "all", mean_of(&at_w[j], frequencies[j]));
    *out = mean_of(&all, NAN);
    return true;
}

bool bench_everyday(const benchmark *self, bench_session *session, bench_result *out,
                    failure *why) {
    return time_set(self, session, false, out, why);
}

bool bench_held_back(const benchmark *self, bench_session *session, bench_result *out,
                     failure *why) {
    return time_set(self, session, true, out, why);
}
