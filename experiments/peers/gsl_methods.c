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

static oq_status check_linear(const oq_problem *problem, const oq_options *options,
                              oq_result *result) {
    (void)options;
    if (!problem->g || problem->w == 0)
        return OQ_OK;
    const double a = problem->from, b = problem->to;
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

static oq_status split(const oq_problem *problem, const oq_options *options, oq_result *result) {
    enum { MOST_MARKS = 640 };
    oq_factor marks[MOST_MARKS];
    oq_problem marked = *problem;
    if (problem->g && problem->w != 0) {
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
    {"gsl-qags", "GSL's QAGS: adaptive Gauss-Kronrod with extrapolation", .integrate = qags},
    {"gsl-qag", "GSL's QAG: adaptive Gauss-Kronrod of 15, 31 or 61 points", .integrate = qag},
    {"gsl-split",
     "GSL's QAWS or QAG by each singular or stationary point, and QAWO in u = g(x) beyond",
     .check = check_slope, .integrate = split},
};

const oq_method *gsl_peer_at(size_t index) {
    return index < sizeof peers / sizeof *peers ? &peers[index] : NULL;
}
#else
const oq_method *gsl_peer_at(size_t index) {
    (void)index;
    return NULL;
}
#endif
