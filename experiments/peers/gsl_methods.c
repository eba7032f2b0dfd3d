/* The recipes that compete as methods, and what each must refuse. */
#include <float.h>
#include <math.h>

#include "experiments/peers/gsl.h"
#include "experiments/peers/gsl_integrand.h"
#include "experiments/peers/gsl_stationary.h"

#ifdef OSCQUAD_HAVE_GSL
enum { PROBES = 33 };

static double probe(double a, double b, size_t j) {
    return j + 1 == PROBES ? b : a + (b - a) * pow(sin(M_PI_2 * (double)j / (PROBES - 1)), 2);
}

/* In place of an infinite limit, a point far enough out to show what g is like. */
static double finite_end(double end, double other) {
    const double start = isinf(other) ? 0 : other;
    return isinf(end) ? start + copysign(100 * fmax(1, fabs(start)), end) : end;
}

static bool has_tail(const oq_problem *problem) {
    return isinf(problem->from) || isinf(problem->to);
}

static oq_status check_linear(const oq_problem *problem, const oq_options *options,
                              oq_result *result) {
    (void)options;
    if (!problem->g || problem->w == 0)
        return OQ_OK;
    const double a = finite_end(problem->from, problem->to),
                 b = finite_end(problem->to, problem->from);
    const double g_a = gsl_phase_at(problem, a, result), g_b = gsl_phase_at(problem, b, result);
    const double slope = (g_b - g_a) / (b - a);
    const double rounding =
        8 * DBL_EPSILON * (fmax(fabs(g_a), fabs(g_b)) + fabs(slope) * fmax(fabs(a), fabs(b)));
    for (size_t j = 1; j + 1 < PROBES && result->status == OQ_OK; j++) {
        const double x = probe(a, b, j);
        if (fabs(gsl_phase_at(problem, x, result) - g_a - slope * (x - a)) > rounding)
            return gsl_fail(result, OQ_UNSUPPORTED,
                            "its moments need a linear phase, and g is curved");
    }
    return result->status;
}

static oq_status check_slope(const oq_problem *problem, const oq_options *options,
                             oq_result *result) {
    (void)options;
    return !problem->g || problem->w == 0 || problem->dg
               ? OQ_OK
               : gsl_fail(result, OQ_UNSUPPORTED, "it needs g' to invert g");
}

static oq_status check_wider(const oq_problem *problem, const oq_options *options,
                             oq_result *result) {
    for (size_t k = 0; k < problem->factor_count; k++) {
        const end_weight weight = gsl_weight_at(problem, problem->factors[k].at);
        if (weight.is_pole && (weight.logs || weight.alpha != 0))
            return gsl_fail(result, OQ_UNSUPPORTED, "QAWC needs a smooth function at its pole");
    }
    return (has_tail(problem) ? check_linear : check_slope)(problem, options, result);
}

static oq_status split(const oq_problem *problem, const oq_options *options, oq_result *result) {
    enum { MOST_MARKS = 640 };
    oq_factor marks[MOST_MARKS];
    oq_problem marked = *problem;
    if (problem->g && problem->w != 0 && !has_tail(problem)) {
        marked.factors = marks;
        for (size_t k = 0; k < problem->factor_count && k < MOST_MARKS; k++)
            marks[k] = problem->factors[k];
        if (problem->factor_count > MOST_MARKS ||
            !gsl_mark_stationary(problem, marks, &marked.factor_count, MOST_MARKS))
            return gsl_fail(result, OQ_UNSUPPORTED, "g's stationary points could not be listed");
    }
    return gsl_run((gsl_recipe){BY_SPLIT, 0, 4}, &marked, options, result);
}

#define DEFINE_PEER(name, ...)                                                                     \
    static oq_status name(const oq_problem *problem, const oq_options *options,                    \
                          oq_result *result) {                                                     \
        return gsl_run((gsl_recipe){__VA_ARGS__}, problem, options, result);                       \
    }
DEFINE_PEER(qawo, BY_QAWO)
DEFINE_PEER(qaws, BY_QAWS)
DEFINE_PEER(qags, BY_QAGS)
DEFINE_PEER(qag, BY_QAG)

static const oq_method peers[] = {
    {"gsl-qawo", "GSL's QAWO: the oscillation as a weight; linear g only", .check = check_linear,
     .integrate = qawo},
    {"gsl-qaws", "GSL's QAWS: the singular factors as a weight", .integrate = qaws},
    {"gsl-qags", "GSL's QAGS or QAGI: adaptive Gauss-Kronrod with extrapolation", .integrate = qags,
     .takes = OQ_TAKES_INFINITE_LIMITS | OQ_TAKES_BESSEL_KERNELS},
    {"gsl-qag", "GSL's QAG: adaptive Gauss-Kronrod of 15, 31 or 61 points", .integrate = qag,
     .takes = OQ_TAKES_BESSEL_KERNELS},
    {"gsl-split",
     "GSL's QAWS or QAG by each singular or stationary point, and QAWO in u = g(x) beyond",
     .check = check_slope, .integrate = split},
    {"gsl-qawf", "GSL's QAWF on each tail, and gsl-split before it; linear g only",
     .check = check_wider, .integrate = split, .takes = OQ_TAKES_INFINITE_LIMITS},
    {"gsl-qawc", "GSL's QAWC about each pole, and gsl-qawf elsewhere", .check = check_wider,
     .integrate = split, .takes = OQ_TAKES_INFINITE_LIMITS | OQ_TAKES_POLES},
};

const char *gsl_peer_declines(const oq_method *method, size_t count, const oq_problem *terms) {
    if (method->check != check_wider)
        return NULL;
    const bool wants_pole = method->takes & OQ_TAKES_POLES;
    for (const oq_problem *term = terms; term < terms + count; term++) {
        bool has_pole = false;
        for (size_t k = 0; k < term->factor_count; k++)
            has_pole |= term->factors[k].kind == OQ_POLE;
        if (wants_pole ? has_pole : has_tail(term))
            return NULL;
    }
    return wants_pole ? "it is for a simple pole, and there is none"
                      : "it is for an infinite limit, and there is none";
}

const oq_method *gsl_peer_at(size_t index) {
    return index < sizeof peers / sizeof *peers ? &peers[index] : NULL;
}
#else
const oq_method *gsl_peer_at(size_t index) {
    (void)index;
    return NULL;
}

const char *gsl_peer_declines(const oq_method *method, size_t count, const oq_problem *terms) {
    (void)method, (void)count, (void)terms;
    return NULL;
}
#endif
