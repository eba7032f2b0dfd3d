/* Beside a point where the amplitudes of the waves grow like 1 / t or faster, as in sin(wx) / x,
 * the waves would diverge or cancel. There the integrand is kept whole for a few radians. */
#include "problem/terms/steps.h"

static const double window_radians = 4;

double quiet_width(const vicinity *near, node angle, double most) {
    formula *phase = node_formula(near->nodes, angle);
    const double at = arf_get_d(near->at, ARF_RND_NEAR), least = fmax(fabs(at) * 0x1p-50, 1e-290);
    double width = most, angles[3] = {NAN};
    while (phase && width > least) {
        const double x[] = {at, at + near->direction * width * 0.618, at + near->direction * width};
        if (!formula_evaluate_real(phase, 3, x, angles) || !isfinite(angles[0]) ||
            fabs(angles[1] - angles[0]) + fabs(angles[2] - angles[1]) <= window_radians)
            break;
        width /= 2;
    }
    formula_free(phase);
    return isfinite(angles[0]) && width > least ? width : 0;
}

/* t |A| is the mass in an e-fold of distance. Is there a t at which it stops falling? */
static bool mass_persists(const vicinity *near, node amplitude, double width) {
    enum { COUNT = 8 };
    static const double octaves[COUNT] = {0, 8, 16, 28, 44, 64, 200, 216};
    const double least_rate = 0.02;
    log2_size log_t[COUNT], sizes[COUNT];
    for (size_t j = 0; j < COUNT; j++)
        log_t[j] = floor(log2(width)) - octaves[j];
    sizes_near(near, amplitude, COUNT, log_t, sizes);
    for (size_t j = 1; j < COUNT; j++)
        if (sizes[j - 1] > -INFINITY &&
            sizes[j] - sizes[j - 1] >= (1 - least_rate) * (octaves[j] - octaves[j - 1]))
            return true;
    return false;
}

double slow_width(const vicinity *near, const wave_sum *waves, double most) {
    for (const wave *item = waves->items; item < waves->items + waves->count && most > 0; item++)
        if (item->phase.count > 0)
            most = quiet_width(near, linear_form_node(near->nodes, &item->phase), most);
    return most;
}

double window_width(const vicinity *near, const wave_sum *waves, double most) {
    if (waves->count == 1 && waves->items[0].kernel == OQ_EXP)
        return 0;
    const double width = slow_width(near, waves, most);
    for (const wave *item = waves->items; item < waves->items + waves->count && width > 0; item++)
        if (step_of(near->nodes, item->amplitude)->varies &&
            mass_persists(near, item->amplitude, width))
            return width;
    return 0;
}

double where_waves_end(const wave_search *search, const vicinity *far, const wave_sum *waves) {
    const double other = far->direction > 0 ? search->high : search->low;
    const end_place place = {far->nodes, far->at, far->direction};
    for (const wave *item = waves->items; item < waves->items + waves->count; item++) {
        const node phase = linear_form_node(far->nodes, &item->phase);
        const end_law law = item->phase.count > 0 ? law_near(far, phase) : (end_law){NAN};
        if (!(law.power > 0 || (law.power == 0 && law.log_power <= 0)) ||
            end_verdict_of(place, item->amplitude) == END_ABSOLUTE)
            continue;
        wave_search rest = *search;
        double *start = far->direction > 0 ? &rest.high : &rest.low;
        for (int octave = isinf(other) ? 0 : ilogb(fmax(fabs(other), 0.5)) + 1; octave < 900;
             octave++) {
            *start = ldexp(-far->direction, octave);
            if (radians_of(&rest, phase) < search->least_with_w / 2)
                return *start;
        }
    }
    return NAN;
}
