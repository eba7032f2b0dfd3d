#include "problem/cell.h"

enum { SAMPLES = 2, SIZE_BITS = 24, THOROUGH_CELLS = 64 };
static const double sample_shares[SAMPLES] = {0.2113, 0.7321};

/* A value that cancels below this is not pursued. */
static const log2_size least_value = -4000;

/* Where the judge cannot tell, the best value leaves out so much of the interval. */
static const log2_size undecided_share = -10;

void cell_point(const cell *here, double share, arf_t x) {
    /* On a grid of 2^-12 of the stride, so that a point has few more bits than it needs. */
    const bool from_low = share <= 0.5;
    arf_t stride;
    arf_init(stride);
    arf_set_d(stride, from_low ? share : share - 1);
    arf_sub(x, here->next->low, here->low, 64, ARF_RND_NEAR);
    arf_mul(stride, stride, x, 64, ARF_RND_NEAR);
    arf_add(x, from_low ? here->low : here->next->low, stride, ARF_PREC_EXACT, ARF_RND_NEAR);
    const slong grid = (slong)log2_of_arf(stride) - 12;
    arf_mul_2exp_si(x, x, -grid);
    arf_floor(x, x);
    arf_mul_2exp_si(x, x, grid);
    arf_clear(stride);
}

/* The width below which points near x are not told apart. */
static log2_size resolution_at(const surveyor *self, const arf_t x) {
    if (!self->settings->in_doubles)
        return arf_is_zero(x) ? -INFINITY : log2_of_arf(x) - SAME_BITS + 100;
    double high, low;
    split_arf(x, &high, &low);
    return fmax(log2(fabs(low)) - 43, -1015);
}

/* Whether a singular point lies off an end, but too close for the two to be told apart. */
static bool blurs_singular_point(const surveyor *self, const arf_t end) {
    for (size_t k = 0; self->settings->in_doubles && k < self->points->count; k++) {
        const log2_size distance = log2_distance(end, self->points->points[k].at);
        if (distance > -INFINITY && distance < fmax(log2_of_arf(end) - 90, -1000) &&
            distance < resolution_at(self, end))
            return true;
    }
    return false;
}

typedef struct {
    log2_size size, variation; /* from below */
    log2_size weighted;        /* the size times |s| */
    slong precision;
    bool undefined, inaccurate, complex_valued;
} samples;

static samples take_samples(surveyor *self, const cell *here, function_index which, slong bits,
                            log2_size enough) {
    formula_ball *point = &self->functions[which].point;
    samples found = {-INFINITY, -INFINITY, -INFINITY, 0, .undefined = true};
    arf_t x;
    acb_t change;
    arf_init(x);
    acb_init(change);
    for (size_t j = 0; j < SAMPLES; j++) {
        cell_point(here, sample_shares[j], x);
        found.inaccurate |= !formula_ball_accurate(point, x, bits, fmax(enough, least_value));
        acb_srcptr value = formula_ball_result(point);
        acb_sub(change, value, change, point->precision);
        found.size = fmax(found.size, ball_lower(value));
        if (which == OF_F)
            found.weighted =
                fmax(found.weighted, log2_product(ball_lower(value), weight_at(self->points, x)));
        found.precision = FLINT_MAX(found.precision, point->precision);
        found.undefined &= !acb_is_finite(value);
        found.complex_valued |= !arb_contains_zero(acb_imagref(value));
    }
    found.variation = ball_lower(change);
    arf_clear(x);
    acb_clear(change);
    return found;
}

static arf_srcptr end_point(const cell *here, size_t end) {
    return end ? here->next->low : here->low;
}

static void give_verdict(surveyor *self, survey_verdict verdict, const arf_t x) {
    if (verdict > self->verdict && !work_is_spent()) {
        self->verdict = verdict;
        self->where = arf_get_d(x, ARF_RND_NEAR);
    }
}

static approximation approximate_on(surveyor *self, cell *here, function_index which,
                                    const samples *seen, log2_size smooth_aim,
                                    log2_size rough_aim) {
    const size_t end = here->ends[1].breakpoint;
    bool *singular = &here->ends[end].singular[which];
    const bool expands = here->ends[0].breakpoint != here->ends[1].breakpoint && !*singular;
    const double shared_bits =
        fmax(log2_of_arf(here->low), log2_of_arf(here->next->low)) - here->width;
    const slong least = (slong)(self->settings->negligible_bits + 16 + fmax(shared_bits - 8, 0));
    const approximation_request request = {
        .low = here->low,
        .high = here->next->low,
        .breakpoint = expands ? 1 - 2 * (int)end : 0,
        .thorough = self->examined < THOROUGH_CELLS,
        .degree = self->settings->degree,
        .precision = FLINT_MAX(seen->precision, least),
        .smooth_aim = smooth_aim,
        .rough_aim = rough_aim,
    };
    const approximation found = approximate(&self->functions[which], &request);
    *singular |= found.singular;
    if (found.singular && self->settings->only_smooth)
        give_verdict(self, SURVEY_TOO_STEEP, end_point(here, end));
    here->obstruction[which] = found.obstruction;
    here->analytic &= found.analytic;
    here->cancels |= found.cancels || seen->inaccurate || found.bound > seen->size + 16;
    /* An enclosure takes 0 times anything for 0. */
    if ((seen->undefined &&
         (found.bound == INFINITY || formula_ball_is_undefined(&self->functions[which].point))) ||
        (which == OF_G && seen->complex_valued))
        give_verdict(self, which == OF_F ? SURVEY_F_UNDEFINED : SURVEY_G_UNDEFINED, here->low);
    return found;
}

/* Where no enclosure bounds f next to a breakpoint. */
static void judge_tip(surveyor *self, cell *here) {
    const size_t end = here->ends[1].breakpoint;
    cell_end *tip = &here->ends[end];
    if (here->ends[0].breakpoint == here->ends[1].breakpoint || !tip->singular[OF_F])
        return;
    if (!tip->judged) {
        tip->judged = term_end_create(self->typed, end_point(here, end), 1 - 2 * (int)end,
                                      self->settings->with_phase);
        work_add(2000); /* it holds 100 kB until the survey ends, and so this bounds memory */
    }
    const end_verdict verdict = tip->judged->own.verdict;
    if (verdict == END_DIVERGES || verdict == END_OSCILLATES)
        give_verdict(self, verdict == END_DIVERGES ? SURVEY_DIVERGES : SURVEY_NOT_ABSOLUTELY,
                     end_point(here, end));
    here->is_judged = true;
    here->is_undecided = verdict == END_UNDECIDED;
    here->mass_bound = judge_mass(&tip->judged->own, here->width);
}

static void examine_f(surveyor *self, cell *here) {
    const log2_size weight = weight_mass(self->points, here->low, here->next->low);
    const log2_size rough_aim = weight < INFINITY ? self->negligible - weight : -INFINITY;
    const samples seen = take_samples(self, here, OF_F, SIZE_BITS, rough_aim - 8);
    const approximation found =
        approximate_on(self, here, OF_F, &seen, seen.size - self->settings->bits, rough_aim);
    self->f_vanishes |=
        seen.size == -INFINITY && formula_ball_cancels(&self->functions[OF_F].point);
    here->size = seen.size;
    here->mass_seen = log2_product(seen.weighted, here->width);
    here->mass_bound = log2_product(found.bound, weight);
    here->smooth.amplitude = log2_product(found.smooth_error, weight);
    here->rough.amplitude = weight < INFINITY ? log2_product(found.rough_error, weight) : INFINITY;
    if (found.bound == INFINITY)
        judge_tip(self, here);
}

static void examine_g(surveyor *self, cell *here) {
    const survey_settings *settings = self->settings;
    const samples seen = take_samples(self, here, OF_G, (slong)settings->negligible_bits,
                                      self->phase_size - 4 * settings->negligible_bits);
    self->phase_size = fmax(self->phase_size, seen.size);
    const approximation found =
        approximate_on(self, here, OF_G, &seen,
                       fmax(seen.variation - settings->phase_bits,
                            seen.size - fmax(settings->negligible_bits, settings->phase_bits)),
                       phase_allowance(self, self->negligible - here->mass_bound));
    here->smooth.phase = log2_product(found.smooth_error, here->mass_bound);
    here->rough.phase = log2_product(found.rough_error, here->mass_bound);
}

void cell_examine(surveyor *self, cell *here) {
    here->width = log2_distance(here->low, here->next->low);
    self->examined++;
    here->analytic = true;
    here->is_judged = here->is_undecided = here->cancels = false;
    here->obstruction[OF_G] = SIZE_MAX;
    examine_f(self, here);
    /* There is no use in looking at g on a cell that f is going to divide or drop. */
    const bool has_phase = self->settings->with_phase;
    here->smooth.phase = -INFINITY;
    here->rough.phase = has_phase ? INFINITY : -INFINITY;
    if (has_phase && here->mass_bound > self->negligible &&
        here->rough.amplitude < here->mass_bound - 4)
        examine_g(self, here);

    const log2_size resolution =
        fmax(resolution_at(self, here->low), resolution_at(self, here->next->low));
    const log2_size narrowest = here->is_undecided           ? self->length + undecided_share
                                : self->settings->in_doubles ? -960
                                                             : -SAME_BITS;
    here->divisible = here->width > fmax(resolution + 3, narrowest);
    if (here->width < resolution || blurs_singular_point(self, here->low) ||
        blurs_singular_point(self, here->next->low))
        here->rough.amplitude = INFINITY;
}

breakpoint_place cell_find_breakpoint(surveyor *self, cell *here, arf_t x) {
    const function_index which = here->obstruction[OF_F] != SIZE_MAX ? OF_F : OF_G;
    const size_t index = here->obstruction[which];
    if (index == SIZE_MAX || here->ends[0].breakpoint || here->ends[1].breakpoint)
        return NO_BREAKPOINT;
    formula_ball *point = &self->functions[which].point;
    for (size_t end = 0; end < 2; end++)
        here->ends[end].breakpoint = is_breakpoint(point, index, end_point(here, end));
    if (here->ends[0].breakpoint || here->ends[1].breakpoint)
        return BREAKPOINT_ON_END;
    return find_breakpoint(point, index, here->low, here->next->low, x) ? BREAKPOINT_INSIDE
                                                                        : NO_BREAKPOINT;
}
