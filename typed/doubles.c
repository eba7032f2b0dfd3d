/* For a caller who has the integrand in doubles as well: its true values, and where to sample it.
 */
#include "problem/sampler.h"
#include "problem/survey.h"
#include "typed/integral.h"

/* What is analytic so far about a cell shows in its samples, and "auto" can then judge it. */
static const survey_settings for_callbacks = {
    .degree = 32,
    .bits = 20,
    .negligible_bits = 64,
    .divide_at = 0.5,
    .only_smooth = true,
    .in_doubles = true,
    .least_radians = -INFINITY,
    .most_cells = 30,
    .most_work = 1e4,
};

static const double most_work_for_values = 5e4;

/* Where in a cell the callback is compared: at the first, or in a lone, cheap cell at all three. */
static const double shares[] = {0.3817, 0.0557, 0.9443};

/* Of the mass: a callback may err by some hundred ulps. */
static const double most_difference = 0x1p-44;

static oq_status evaluate(const formula *integrand, size_t count, const double *x,
                          oq_complex *out) {
    sampler source;
    const bool is_made = sampler_init(&source, integrand);
    sampling samples = sampling_begin(&source, TO_FOUR_ULPS);
    work_limit(most_work_for_values);
    for (size_t done = 0; done < count && is_made; done += SAMPLE_BATCH) {
        const size_t width = FLINT_MIN(count - done, SAMPLE_BATCH);
        compensated values[SAMPLE_BATCH];
        for (size_t j = 0; j < width; j++)
            values[j] = (compensated){x[done + j]};
        sample_at(&samples, width, values);
        for (size_t j = 0; j < width; j++)
            out[done + j] = (oq_complex){values[j].re, values[j].im};
    }
    sampling_end(&samples);
    sampler_clear(&source);
    return is_made ? OQ_OK : OQ_NO_MEMORY;
}

oq_status oq_integral_values(const oq_integral *subject, size_t count, const double *x,
                             oq_complex *out) {
    if (!subject || !subject->typed.is_whole || (count > 0 && !(x && out)))
        return OQ_INVALID;
    const work_call outer = work_enter((oq_stop){0});
    const oq_status status = evaluate(subject->typed.f, count, x, out);
    work_leave(outer);
    return status;
}

/* A test in doubles spares the survey a walk along a tail that falls like a power. */
static bool has_slow_tail(const integral *typed, double limit) {
    const double x = copysign(0x1p40, limit);
    double complex far = 0;
    return isinf(limit) && formula_evaluate(typed->f, 1, &x, &far) && cabs(far) > 0;
}

/* A special function's true values cost a hundred times as much as others'. */
static bool is_costly(const formula *integrand) {
    for (size_t k = 0; k < integrand->count; k++)
        if (integrand->steps[k].varies && is_special(integrand->steps[k].op))
            return true;
    return false;
}

static oq_status find_cuts(const integral *typed, oq_cuts *out) {
    if (has_slow_tail(typed, typed->from.value) || has_slow_tail(typed, typed->to.value))
        return OQ_UNRESOLVED;
    survey found;
    survey_settings settings = for_callbacks;
    if (is_costly(typed->f)) { /* it then pays to close in on a singular point */
        settings.only_smooth = false;
        settings.most_cells = OQ_MOST_CUTS - 2;
        settings.most_work = 1e5;
    }
    survey_make(&found, typed, &settings);
    const bool is_found = found.proved && found.count < OQ_MOST_CUTS;
    out->unseen = from_log2(found.rough.amplitude);
    for (; is_found && out->count <= found.count; out->count++)
        out->at[out->count] = arf_get_d(found.cells[out->count].low, ARF_RND_NEAR);
    survey_clear(&found);
    return is_found ? OQ_OK : OQ_UNRESOLVED;
}

oq_status oq_integral_confirm(const oq_integral *subject, oq_complex_fn f, void *data,
                              oq_cuts *out) {
    if (!subject || !subject->typed.is_whole || !f || !out)
        return OQ_INVALID;
    *out = (oq_cuts){0};
    double x[OQ_MOST_CUTS];
    oq_complex exact[OQ_MOST_CUTS], given[OQ_MOST_CUTS];
    const work_call outer = work_enter((oq_stop){0});
    oq_status status = find_cuts(&subject->typed, out);
    const size_t cells = out->count > 0 ? out->count - 1 : 0;
    const size_t each = cells == 1 && !is_costly(subject->typed.f) ? 3 : 1, count = cells * each;
    for (size_t j = 0; j < count; j++)
        x[j] = probe_between(out->at[j / each], out->at[j / each + 1], shares[j % each]);
    status = status == OQ_OK ? evaluate(subject->typed.f, count, x, exact) : status;
    work_leave(outer);
    if (status != OQ_OK || f(count, x, given, data))
        return status == OQ_OK ? OQ_CANCELLED : status;
    double mass = 0, difference = 0;
    for (size_t j = 0; j < count; j++) {
        const double width = out->at[j / each + 1] - out->at[j / each];
        mass += width * hypot(exact[j].re, exact[j].im);
        difference += width * hypot(exact[j].re - given[j].re, exact[j].im - given[j].im);
    }
    return difference <= most_difference * mass ? OQ_OK : OQ_ROUNDING;
}
