/* Take a cell with the mass m of |integrand|, on which the phase turns by r radians and is as large
 * as t. Its integral is about m / (1 + r). An ulp of f moves that by up to m, and an ulp of w by
 * t m / (1 + r). A rule with about r samples, each off by t ulps, is off by t m / sqrt(1 + r).
 * Its nodes are off by an ulp of the larger limit X, which makes t at least (1 + r) X / width. */
#include "problem/condition.h"

#include <float.h>

/* Nobody samples a tail for longer. */
static const double most_tail_radians = 1e4;
/* The rounding of a plain sum of a million samples, in ulps of the sum. */
static const double long_sum = 1e3;

/* A rule that resolves a cell narrower than X over this has nodes of its own there. */
static const double most_zoom = 1e3;

/* In ulps. Each of the two builds that are compared has the noise of sampling. */
static double cell_rounding(const term *item, const survey_cell *here, double w) {
    const double low = arf_get_d(here->low, ARF_RND_NEAR),
                 high = arf_get_d(here[1].low, ARF_RND_NEAR), x[] = {low, (low + high) / 2, high};
    double g[] = {0, 0, 0};
    if (w != 0)
        formula_evaluate_real(item->typed.g, 3, x, g);
    const bool has_tail = integral_is_unbounded(&item->typed);
    const double most = has_tail ? most_tail_radians : INFINITY;
    const double reach = has_tail ? fmax(fabs(low), fabs(high))
                                  : fmax(fabs(item->typed.from.value), fabs(item->typed.to.value));
    const double size = fabs(w) * fmax(fabs(g[0]), fmax(fabs(g[1]), fabs(g[2])));
    const double turn = fabs(w) * (fabs(g[1] - g[0]) + fabs(g[2] - g[1]));
    const double phase = fmin(size, most), radians = fmin(turn, most);
    const double mass = exp2(here->mass_seen) / (item->kernel >= OQ_BESSEL_J ? sqrt(1 + size) : 1);
    const double slip = fmax(phase, (1 + radians) * fmin(reach / (high - low), most_zoom));
    const double inherent = 1 + phase / (1 + radians),
                 sampled = slip / sqrt(1 + radians) + long_sum / (1 + radians);
    return isfinite(mass + size + turn) ? mass * (inherent + 2 * sampled) : 0;
}

double rounding_error_of(const bound_terms *sum, oq_split w) {
    double ulps = 0;
    for (size_t k = 0; k < sum->count; k++) {
        const term *item = &sum->terms.items[k];
        const survey *cells = &sum->bindings[k].cells;
        for (size_t j = 0; j < cells->count; j++)
            if (!cells->cells[j].dropped)
                ulps += cell_rounding(item, &cells->cells[j], term_frequency(item, w).high);
    }
    return DBL_EPSILON * ulps;
}
