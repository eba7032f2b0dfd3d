#include "experiments/compare/regression.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "experiments/compare/compare.h"

/* A spreadsheet may keep as few as three digits of an error. */
static const double same_error = 1e-2, least_rounding = 2e-14;
enum { JITTERED_RUNS = 6 };

const truth_record *best_record(const baseline_row *rows, size_t count) {
    const truth_record *best = NULL;
    for (size_t k = 0; k < count; k++) {
        const truth_record *own = &rows[k].truth;
        if (isfinite(own->value.re + own->value.im) && (!best || own->distance < best->distance))
            best = own;
    }
    return best;
}

/* How far the distance may differ with no change of the truth. */
static double slack_of(const truth_record *record) {
    const double rounding =
        record->value_rounding > 0 ? record->value_rounding / cabs(complex_of(record->value)) : 0;
    return record->distance_rounding + (SAME_VALUE + rounding) * (1 + record->distance);
}

/* A change at right angles to the distance shows least. */
bool is_sharp(const truth_record *record) {
    return record && hypot(record->distance, 1e-6) - record->distance > slack_of(record);
}

bool truth_holds(const truth_record *record, const truth *known, failure *how) {
    const double allowed =
        is_error_absolute(known) ? same_error * record->distance : slack_of(record);
    if (fabs(relative_error(known, record->value) - record->distance) <= allowed)
        return true;
    char within[32] = "", now[VALUE_TEXT_SIZE];
    if (record->distance > SAME_VALUE)
        snprintf(within, sizeof within, " (good to %.0e)", record->distance);
    return FAIL(how, "the value changed from %.15g%+.15gi%s to %s%s", record->value.re,
                record->value.im, within, known->is_given ? "the given " : "",
                truth_brief(known, now));
}

/* A rule that showed far less than the integral's rounding is not subject to it: luck would have
 * hidden so much of it once in ten thousand rows. */
static double rounding_for(const baseline_row *row, double of_integral, const truth *known) {
    const double relative = of_integral / error_scale(known);
    return isfinite(relative) ? fmin(relative, 1e4 * fmax(row->error, DBL_EPSILON)) : 0;
}

static bool error_holds(const baseline_row *row, double error, double growth, double rounding,
                        failure *how) {
    const double allowed = row->error * (growth + same_error) + least_rounding + rounding;
    return error <= allowed || FAIL(how, "the error grew from %.3e to %.3e, where %.3e is allowed",
                                    row->error, error, allowed);
}

/* The problem with every sample off by an ulp or none, as another maths library might give it. */
typedef struct {
    const oq_problem *exact;
    uint64_t seed;
} jitter;

static double jittered(const jitter *self, double x, double value) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = (bits ^ (bits >> 29U) ^ self->seed) * 0x9E3779B97F4A7C15U;
    return value * (1 + DBL_EPSILON * ((double)((bits >> 40U) % 3) - 1));
}

static oq_complex jittered_complex(const jitter *self, double x, oq_complex value) {
    return (oq_complex){jittered(self, x, value.re), jittered(self, x, value.im)};
}

static int jittered_f(size_t count, const double *x, oq_complex *out, void *data) {
    const jitter *self = data;
    const int cancelled = self->exact->f(count, x, out, self->exact->data);
    for (size_t j = 0; j < count && !cancelled; j++)
        out[j] = jittered_complex(self, x[j], out[j]);
    return cancelled;
}

static int jittered_g(size_t count, const double *x, double *out, void *data) {
    const jitter *self = data;
    const int cancelled = self->exact->g(count, x, out, self->exact->data);
    for (size_t j = 0; j < count && !cancelled; j++)
        out[j] = jittered(self, x[j], out[j]);
    return cancelled;
}

static int exact_dg(size_t count, const double *x, double *out, void *data) {
    const jitter *self = data;
    return self->exact->dg(count, x, out, self->exact->data);
}

static int jittered_precise_f(size_t count, const oq_split *x, oq_complex *out, void *data) {
    const jitter *self = data;
    const int cancelled = self->exact->precise->f(count, x, out, self->exact->data);
    for (size_t j = 0; j < count && !cancelled; j++)
        out[j] = jittered_complex(self, x[j].high, out[j]);
    return cancelled;
}

/* A precise g comes from balls, and is the same with any maths library. */
static int exact_precise_g(size_t count, const oq_split *x, oq_split *out, void *data) {
    const jitter *self = data;
    return self->exact->precise->g(count, x, out, self->exact->data);
}

static int jittered_precise_dg(size_t count, const oq_split *x, double *out, void *data) {
    const jitter *self = data;
    const int cancelled = self->exact->precise->dg(count, x, out, self->exact->data);
    for (size_t j = 0; j < count && !cancelled; j++)
        out[j] = jittered(self, x[j].high, out[j]);
    return cancelled;
}

/* `precise` is room for the problem's own. */
static void add_jitter(oq_problem *problem, oq_precise *precise, jitter *noise) {
    problem->data = noise;
    problem->f = jittered_f;
    problem->g = problem->g ? jittered_g : NULL;
    problem->dg = problem->dg ? exact_dg : NULL;
    if (!problem->precise)
        return;
    *precise = *problem->precise;
    precise->f = jittered_precise_f;
    precise->g = precise->g ? exact_precise_g : NULL;
    precise->dg = precise->dg ? jittered_precise_dg : NULL;
    problem->precise = precise;
}

/* What rounding alone can do to a row. */
typedef struct {
    double error; /* how far it may move the error: four times the most that was seen */
    size_t fewest_evaluations;
    bool can_be_ok;
} leeway;

static leeway measure_leeway(const sum_call *exact, const truth *known) {
    leeway found = {0, exact->result.evaluations, exact->result.status == OQ_OK};
    const double error = relative_error(known, exact->result.value);
    for (uint64_t run = 1; run <= JITTERED_RUNS; run++) {
        jitter noise[MOST_TERMS];
        oq_precise precise[MOST_TERMS];
        sum_call call = *exact;
        for (size_t k = 0; k < call.count; k++) {
            noise[k] = (jitter){&exact->problems[k], run * 0xD1B54A32D192ED03U};
            add_jitter(&call.problems[k], &precise[k], &noise[k]);
        }
        worker_restart_clock();
        sum_call_run(&call);
        if (isnan(call.result.value.re))
            continue;
        found.error = fmax(found.error, 4 * fabs(relative_error(known, call.result.value) - error));
        found.can_be_ok |= call.result.status == OQ_OK;
        if (call.result.evaluations < found.fewest_evaluations)
            found.fewest_evaluations = call.result.evaluations;
    }
    return found;
}

static bool within(const baseline_row *row, const oq_result *now, double error, double growth,
                   leeway allowed, failure *how) {
    if (isnan(error) || (row->was_ok && !allowed.can_be_ok))
        return FAIL(how, "the status is now %s: %s", oq_status_name(now->status), now->message);
    if (!error_holds(row, error, growth, allowed.error, how))
        return false;
    if ((double)allowed.fewest_evaluations > row->evaluations)
        return FAIL(how, "the evaluations grew from %.0f to %zu", row->evaluations,
                    now->evaluations);
    return true;
}

typedef struct {
    const baseline_row *row;
    const oq_method *method;
    const oq_options *options;
    const rerun_subject *at;
    const posed_integral *posed;
} rerun;

typedef struct {
    oq_result result;
    double error;
    bool holds;
    failure how;
} rerun_verdict;

/* A worker_task. */
static void run_again(const void *context, void *out) {
    const rerun *self = context;
    const baseline_row *row = self->row;
    const truth *known = &self->at->exact->known;
    const bound_terms *sum = posed_for(self->posed, self->method, row->has_marks);
    sum_call call;
    sum_call_make(&call, sum, self->method, self->at->exact->fixed.w, *self->options);
    const double error = relative_error(known, call.result.value);
    const leeway none = {0, call.result.evaluations, call.result.status == OQ_OK};
    rerun_verdict *verdict = out;
    verdict->result = call.result;
    verdict->error = error;
    verdict->holds = within(row, &call.result, error, self->at->growth, none, &verdict->how);
    if (verdict->holds)
        return;
    leeway allowed = measure_leeway(&call, known);
    /* Our own methods form their phases exactly, in any build. */
    if (is_from_plugin(self->method) || is_peer_name(self->method->name))
        allowed.error += rounding_for(
            row, rounding_error_of(&self->posed->adaptive, self->at->exact->fixed.w), known);
    verdict->holds = within(row, &call.result, error, self->at->growth, allowed, &verdict->how);
}

static bool holds_as_posed(const baseline_row *row, const rerun_subject *at,
                           const posed_integral *posed, double *error, failure *how) {
    *error = NAN;
    failure cause;
    const entrant *by = entrant_named(row->method, &cause);
    if (!by)
        return FAIL(how, "missing: %.400s", cause.message);
    study_point point = at->point;
    point.n = row->row_n;
    tuned_options tuned;
    if (options_for(&tuned, by, &at->exact->known, &point, isnan(row->rtol) ? 0 : row->rtol, how) !=
        SETTINGS_OK)
        return false;
    const oq_method *method = by->method;
    worker runner = {run_again, &(const rerun){row, method, &tuned.options, at, posed},
                     sizeof(rerun_verdict),
                     time_limit_for(method, at->time_limit, DEFAULT_TIME_LIMIT)};
    rerun_verdict verdict = {.error = NAN};
    worker_run(&runner, &verdict);
    worker_stop(&runner);
    *error = verdict.error;
    return verdict.holds ||
           FAIL(how, "%s", verdict.how.message[0] ? verdict.how.message : verdict.result.message);
}

bool rerun_pose(rerun_subject *at, failure *why) {
    const fixed_integral *fixed = &at->exact->fixed;
    formula_error cause;
    at->is_posed = posed_init(&at->posed, &fixed->typed, fixed->w, FIND_ALL, &cause);
    return at->is_posed || FAIL(why, "%s", cause.message);
}

void rerun_clear(rerun_subject *at) {
    if (at->is_posed)
        posed_clear(&at->posed);
}

/* A baseline of version 1 was recorded without terms. */
bool rerun_holds(const baseline_row *row, const rerun_subject *at, double *error, failure *how) {
    if (holds_as_posed(row, at, &at->posed, error, how))
        return true;
    const fixed_integral *fixed = &at->exact->fixed;
    posed_integral unsplit;
    formula_error cause;
    if (!at->is_version_1 || !at->posed.adaptive.terms.found ||
        !posed_init(&unsplit, &fixed->typed, fixed->w, FIND_NOTHING, &cause))
        return false;
    double own;
    const bool holds = holds_as_posed(row, at, &unsplit, &own, &(failure){0});
    *error = holds ? own : *error;
    posed_clear(&unsplit);
    return holds;
}

bool reported_error_holds(const baseline_row *row, rerun_subject *at, double error, failure *how) {
    if (error_holds(row, error, at->growth, 0, how))
        return true;
    const fixed_integral *fixed = &at->exact->fixed;
    bound_terms sum;
    formula_error cause;
    if (!at->has_rounding && bound_terms_init(&sum, &fixed->typed, scope_at(fixed->w), &cause)) {
        at->rounding = rounding_error_of(&sum, fixed->w);
        bound_terms_clear(&sum);
    }
    at->has_rounding = true;
    return error_holds(row, error, at->growth, rounding_for(row, at->rounding, &at->exact->known),
                       how);
}

bool is_within_tolerance(oq_complex value, const truth *known, double rtol, double atol,
                         failure *how) {
    const double error = relative_error(known, value), doubt = truth_uncertainty(known);
    const double allowed = fmax(rtol, atol / error_scale(known));
    if (error + doubt <= allowed)
        return true;
    char exact[VALUE_TEXT_SIZE];
    const char *whose = known->is_given ? "given " : "";
    if (error - doubt <= allowed)
        return FAIL(how, "cannot tell: the %struth is good only to %.0e", whose, doubt);
    return FAIL(how, "%.15g%+.15gi misses the %struth %s by %s error of %.2e", value.re, value.im,
                whose, truth_brief(known, exact),
                is_error_absolute(known) ? "an absolute" : "a relative", error);
}
