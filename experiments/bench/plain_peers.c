#include "experiments/bench/plain_peers.h"

#include <math.h>

#include "experiments/compare/timing.h"
#include "experiments/peers/boost_rules.h"
#include "io/array.h"

struct plain_routine {
    const char *name;
    double (*integrate)(plain_call *call); /* NaN if it does not apply */
    int points;
};

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_integration.h>

enum { INTERVALS = 1000, LEVELS = 25 };

static struct {
    gsl_integration_workspace *intervals, *cycles;
    gsl_integration_qawo_table *waves;
    gsl_integration_qaws_table *weight;
} kept;

static const everyday_shape *shape_of(const plain_call *call) {
    return call->subject->shape;
}

static bool is_finite(const plain_call *call) {
    return isfinite(shape_of(call)->to) && !shape_of(call)->has_pole;
}

static bool is_fourier(const plain_call *call) {
    return call->w != 0 && everyday_is_linear(call->subject) &&
           shape_of(call)->kernel != OQ_BESSEL_J && !shape_of(call)->has_pole;
}

/* QAWF sets its own length of the table at each call. */
static bool make_tables(const plain_call *call) {
    const everyday_shape *shape = shape_of(call);
    kept.intervals = kept.intervals ? kept.intervals : gsl_integration_workspace_alloc(INTERVALS);
    kept.cycles = kept.cycles ? kept.cycles : gsl_integration_workspace_alloc(INTERVALS);
    gsl_integration_qawo_table_free(kept.waves);
    gsl_integration_qaws_table_free(kept.weight);
    kept.waves = gsl_integration_qawo_table_alloc(
        call->w, is_finite(call) ? shape->to - shape->from : 1,
        shape->kernel == OQ_SIN ? GSL_INTEG_SINE : GSL_INTEG_COSINE, is_finite(call) ? LEVELS : 10);
    kept.weight = gsl_integration_qaws_table_alloc(shape->alpha, shape->beta, shape->has_log, 0);
    return kept.intervals && kept.cycles && kept.waves && kept.weight;
}

static double by_qng(plain_call *call) {
    double value = NAN, error;
    size_t count;
    if (is_finite(call))
        gsl_integration_qng(&(gsl_function){call->subject->whole, &call->w}, shape_of(call)->from,
                            shape_of(call)->to, 0, call->rtol, &value, &error, &count);
    return value;
}

static double by_qag(plain_call *call) {
    double value = NAN, error;
    if (is_finite(call))
        gsl_integration_qag(&(gsl_function){call->subject->whole, &call->w}, shape_of(call)->from,
                            shape_of(call)->to, 0, call->rtol, INTERVALS,
                            call->routine->points / 10, kept.intervals, &value, &error);
    return value;
}

static double by_qags(plain_call *call) {
    const everyday_shape *shape = shape_of(call);
    gsl_function f = {call->subject->whole, &call->w};
    double value = NAN, error;
    if (is_finite(call))
        gsl_integration_qags(&f, shape->from, shape->to, 0, call->rtol, INTERVALS, kept.intervals,
                             &value, &error);
    else if (isinf(shape->from))
        gsl_integration_qagi(&f, 0, call->rtol, INTERVALS, kept.intervals, &value, &error);
    else if (!shape->has_pole)
        gsl_integration_qagiu(&f, shape->from, 0, call->rtol, INTERVALS, kept.intervals, &value,
                              &error);
    return value;
}

/* The infinite intervals all begin at 0, or are folded there. */
static double by_waves(plain_call *call) {
    gsl_function f = {call->subject->without_kernel, &call->w};
    double value = NAN, error;
    if (is_fourier(call) && is_finite(call))
        gsl_integration_qawo(&f, shape_of(call)->from, 0, call->rtol, INTERVALS, kept.intervals,
                             kept.waves, &value, &error);
    else if (is_fourier(call))
        gsl_integration_qawf(&f, 0, call->rtol * call->size, INTERVALS, kept.intervals, kept.cycles,
                             kept.waves, &value, &error);
    return value;
}

static double by_weight(plain_call *call) {
    const everyday_shape *shape = shape_of(call);
    gsl_function f = {call->subject->without_s, &call->w};
    double value = NAN, error;
    if (shape->has_pole)
        gsl_integration_qawc(&f, shape->from, shape->to, shape->pole, 0, call->rtol, INTERVALS,
                             kept.intervals, &value, &error);
    else if (shape->alpha != 0 || shape->beta != 0 || shape->has_log)
        gsl_integration_qaws(&f, shape->from, shape->to, kept.weight, 0, call->rtol, INTERVALS,
                             kept.intervals, &value, &error);
    return value;
}

#ifdef OSCQUAD_HAVE_BOOST
static double by_boost(plain_call *call, boost_rule rule, everyday_function *f) {
    const plain_routine *routine = call->routine;
    const boost_call asked = {
        rule,    routine->points, 10,           shape_of(call)->from, shape_of(call)->to,
        call->w, call->rtol,      call->has_run};
    double error;
    return shape_of(call)->has_pole ? NAN : boost_real(&asked, f, &call->w, &error);
}

static double by_kronrod(plain_call *call) {
    return by_boost(call, BOOST_KRONROD, call->subject->whole);
}

static double by_double_exponential(plain_call *call) {
    return by_boost(call, BOOST_DOUBLE_EXPONENTIAL, call->subject->whole);
}

static double by_ooura(plain_call *call) {
    const boost_rule rule =
        shape_of(call)->kernel == OQ_SIN ? BOOST_OOURA_SINE : BOOST_OOURA_COSINE;
    return is_fourier(call) && !is_finite(call)
               ? by_boost(call, rule, call->subject->without_kernel)
               : NAN;
}
#endif

#define OF_EACH_SIZE(name, integrate)                                                              \
    {name " 15", integrate, 15}, {name " 21", integrate, 21}, {name " 31", integrate, 31},         \
        {name " 41", integrate, 41}, {name " 51", integrate, 51}, {                                \
        name " 61", integrate, 61                                                                  \
    }

static const plain_routine routines[] = {
    {"QNG", by_qng},
    OF_EACH_SIZE("QAG", by_qag),
    {"QAGS or QAGI", by_qags},
    {"QAWO or QAWF", by_waves},
    {"QAWS or QAWC", by_weight},
#ifdef OSCQUAD_HAVE_BOOST
    OF_EACH_SIZE("Kronrod", by_kronrod),
    {"double-exponential", by_double_exponential},
    {"Ooura", by_ooura},
#endif
};

/* An estimate is that of a coarser rule, so the default of Boost and SciPy often gives all digits.
 */
static const double usual_rtol = 0x1p-26;

static double seconds_of(plain_call *call, timing_effort effort) {
    timing taken;
    timing_measure(&(const timed_task){plain_call_run, call}, 1, effort, &taken);
    return taken.seconds;
}

bool plain_call_choose(plain_call *call, double truth) {
    double least = INFINITY;
    call->size = fabs(truth);
    plain_call tried = *call;
    const double rtol = call->rtol;
    const size_t tries = make_tables(call) ? 2 * COUNT(routines) : 0;
    for (size_t k = 0; k < tries; k++) {
        tried.routine = &routines[k / 2];
        tried.rtol = k % 2 ? rtol : usual_rtol;
        tried.has_run = false;
        plain_call_run(&tried);
        if (!(fabs(tried.value - truth) <= rtol * call->size) ||
            seconds_of(&tried, (timing_effort){1}) > 2 * least)
            continue;
        const double seconds = seconds_of(&tried, (timing_effort){5, 5e-5});
        if (seconds < least) {
            least = seconds;
            *call = tried;
        }
    }
    return least < INFINITY;
}
#else
bool plain_call_choose(plain_call *call, double truth) {
    (void)call, (void)truth;
    return false;
}
#endif

void plain_call_run(void *call) {
    plain_call *self = call;
    self->value = self->routine->integrate(self);
    self->has_run = true;
}

const char *plain_call_name(const plain_call *call) {
    return call->routine->name;
}
