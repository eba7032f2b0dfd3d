/* The tail is enclosed octave by octave, until the judge shows that the rest is negligible. An
 * octave is settled if its mass is negligible, or if f and 1 / g' are analytic within 0.4 of the
 * distance from it: with 128 radians to an e-fold, what Levin's antiderivative misses there is then
 * below exp(-51) of f. A formula's features lie at the scales of its constants, so smooth octaves
 * end well beyond those; breakpoints are looked for further still. */
#include "problem/tail_survey.h"

#include "problem/ends/existence.h"
#include "problem/strip.h"
#include "problem/tail_view.h"

enum {
    QUARTERS = 4,
    SPARE_OCTAVES = 48,
    DEEPEST = 960,
    MOST_OCTAVES = 2000,
    UNSETTLED_OCTAVES = 10
};
enum { STRIDE = 16, PRECISION = 128 };

static const log2_size strip_height = -1.32;

/* Beyond this |g| no more octaves are needed, and soon none could be enclosed. */
static const log2_size exploded = 4096;

typedef struct {
    log2_size mass_bound;
    bool is_smooth, is_fast;
    log2_size deviation; /* as a mass, if it is smooth */
} octave;

typedef struct {
    tail_view view;
    const tail_settings *settings;
    judge *end;
    bool oscillates;
    double start;     /* the log_r of the first octave */
    log2_size scale;  /* the largest level that was seen */
    log2_size beyond; /* the judge's bound of the mass past the last octave */
    bool has_exploded;
    octave octaves[MOST_OCTAVES];
    size_t count;
} tail_walk;

static log2_size negligible(const tail_walk *self) {
    return self->scale - self->settings->negligible_bits;
}

/* An interval of the tail, with its ends in order. */
typedef struct {
    arf_t low, high;
    log2_size weight; /* the integral of |s| */
    slong precision;
} stretch;

static void stretch_init(stretch *out, const tail_walk *self, double from, double to) {
    arf_init(out->low);
    arf_init(out->high);
    tail_point(&self->view, self->view.direction > 0 ? from : to, out->low);
    tail_point(&self->view, self->view.direction > 0 ? to : from, out->high);
    out->weight = weight_mass(self->view.points, out->low, out->high);
    out->precision =
        PRECISION + (slong)fmax(0, log2_of_arf(out->low) - tail_length(&self->view, to));
}

static void stretch_clear(stretch *self) {
    arf_clear(self->low);
    arf_clear(self->high);
}

static log2_size mass_bound(tail_walk *self, double from, double to, bool *is_obstructed) {
    stretch whole;
    stretch_init(&whole, self, from, to);
    enclosure *plain = &self->view.f.plain, *slowness = &self->view.slowness.plain;
    const log2_size bound =
        enclose_interval(plain, whole.low, whole.high, NULL, whole.precision).bound;
    if (is_obstructed) {
        enclose_interval(slowness, whole.low, whole.high, NULL, whole.precision);
        *is_obstructed =
            enclosure_obstruction(plain) != SIZE_MAX || enclosure_obstruction(slowness) != SIZE_MAX;
    }
    stretch_clear(&whole);
    return log2_product(bound, whole.weight);
}

static void examine_quarter(tail_walk *self, double log_r, const tail_sample *seen, octave *out) {
    stretch part;
    stretch_init(&part, self, log_r, log_r + 1.0 / QUARTERS);
    const log2_size nearest =
        fmin(tail_length(&self->view, floor(log_r)), tail_length(&self->view, floor(log_r) + 1));
    const strip_bound f = bound_on_strip(&self->view.f, part.low, part.high, nearest + strip_height,
                                         seen->f, negligible(self) - part.weight, part.precision);
    out->is_smooth = f.holds;
    out->deviation = log2_sum(out->deviation, log2_product(f.deviation, part.weight));
    /* Where g explodes, as exp(x) + x does, the e-fold that counts is its own. */
    const log2_size own = seen->g + seen->slowness,
                    e_fold = own < nearest - 3 && seen->g > 8 ? own : nearest;
    log2_size slowness = 0;
    if (f.holds && !formula_is_x(self->view.typed->g)) {
        const strip_bound g = bound_on_strip(
            &self->view.slowness, part.low, part.high, e_fold + strip_height, seen->slowness,
            seen->slowness - self->settings->negligible_bits, part.precision);
        slowness = g.bound;
        /* As for exp(x^2): it is enough that f / g' is negligible. */
        out->is_smooth =
            g.holds || f.bound + part.weight + slowness - nearest - self->settings->frequency <
                           negligible(self) - 64;
    }
    out->is_fast &= self->settings->frequency + e_fold - slowness >= self->settings->least_radians;
    stretch_clear(&part);
}

static octave examine(tail_walk *self, double log_r) {
    const tail_sample seen = tail_sample_at(&self->view, log_r + 0.4142, self->oscillates);
    /* The power 1.5 also covers a Bessel kernel. A lower scale only makes less negligible. */
    const log2_size level = seen.mass - 1.5 * fmax(0, self->settings->frequency + seen.rise);
    self->scale = fmax(self->scale, level);
    self->has_exploded = seen.g > exploded;
    octave found = {mass_bound(self, log_r, log_r + 1, NULL), .is_fast = true, -INFINITY};
    found.is_smooth = self->oscillates && found.mass_bound > negligible(self);
    for (size_t k = 0; k < QUARTERS && found.is_smooth; k++)
        examine_quarter(self, log_r + (double)k / QUARTERS, &seen, &found);
    return found;
}

static bool is_negligible(const tail_walk *self, const octave *one) {
    return one->mass_bound <= negligible(self);
}

static bool is_settled(const tail_walk *self, const octave *one) {
    return is_negligible(self, one) || (one->is_smooth && one->is_fast);
}

/* The most bits by which a constant is far from 1. */
static double constant_bits(const formula *tape) {
    double bits = 0;
    for (const step *now = tape->steps; now < tape->steps + tape->count; now++)
        if (!now->varies && now->value != 0)
            bits = fmax(bits, fmin(fabs(log2(cabs(now->value))), DEEPEST));
    return bits;
}

/* Beyond every singular factor, and on the tail's side of the other limit. */
static double first_log_r(const tail_view *view) {
    const exact_points *points = view->points;
    arf_srcptr other = view->direction > 0 ? points->low : points->high;
    const bool infinite = arf_is_inf(view->end);
    double log_r = infinite || arf_is_inf(other) ? 0 : 2 - log2_distance(view->end, other);
    if (infinite && arf_sgn(other) == view->direction)
        log_r = fmax(log_r, log2_of_arf(other) + 0.01);
    for (const singular_point *point = points->points; point < points->points + points->count;
         point++) {
        if (infinite)
            log_r = fmax(log_r, log2_of_arf(point->at) + 2);
        else if (!arf_equal(point->at, view->end))
            log_r = fmax(log_r, 2 - log2_distance(point->at, view->end));
    }
    return ceil(log_r);
}

/* It moves out past any stretch on which f or 1 / g' may have a breakpoint. */
static double past_breakpoints(tail_walk *self, double horizon) {
    for (size_t k = (size_t)horizon; self->oscillates && k < DEEPEST && !work_is_spent();
         k += STRIDE) {
        bool is_obstructed;
        const log2_size mass = mass_bound(self, (double)k, (double)(k + STRIDE), &is_obstructed);
        if (mass < -4 * DEEPEST || tail_sample_at(&self->view, (double)k, true).g > exploded)
            break;
        horizon = is_obstructed ? (double)(k + STRIDE + 2) : horizon;
    }
    return fmin(horizon, DEEPEST);
}

static bool has_faded(const tail_walk *self) {
    return self->beyond <= negligible(self);
}

/* Past the horizon, it goes on only while an octave may yet become fast, or the rest negligible. */
static bool goes_on(const tail_walk *self, double horizon) {
    if (self->count == 0 || self->count == MOST_OCTAVES || has_faded(self) || work_is_spent())
        return self->count == 0;
    const octave *last = &self->octaves[self->count - 1];
    const double log_r = self->start + (double)self->count - 1;
    if (self->end->verdict == END_ABSOLUTE && (is_negligible(self, last) || !self->oscillates))
        return log_r < DEEPEST && !self->has_exploded;
    return is_settled(self, last) ? log_r < horizon && !self->has_exploded
                                  : log_r < horizon || last->is_smooth;
}

static void walk(tail_walk *self, double horizon) {
    while (goes_on(self, horizon)) {
        const double log_r = self->start + (double)self->count;
        self->octaves[self->count++] = examine(self, log_r);
        self->beyond = judge_mass(self->end, -log_r - 1);
    }
}

static void conclude(tail_survey *out, const tail_walk *self) {
    size_t first = self->count;
    while (first > 0 && is_settled(self, &self->octaves[first - 1]))
        first--;
    /* Only an oscillation can make up for a mass that has not faded. */
    const bool ends_on_wave =
        first < self->count && self->oscillates && !work_is_spent() &&
        (self->end->verdict != END_ABSOLUTE ||
         !is_negligible(self, &self->octaves[self->count - 1]) || self->has_exploded);
    const bool is_unsettled = !ends_on_wave && !has_faded(self);
    out->verdict = is_unsettled ? TAIL_UNSETTLED : TAIL_NEGLIGIBLE;
    out->left_out = ends_on_wave && !has_faded(self) ? -INFINITY : self->beyond;
    if (is_unsettled && first == self->count)
        first = FLINT_MIN(UNSETTLED_OCTAVES, self->count - 1);
    for (const octave *one = &self->octaves[first]; one < self->octaves + self->count; one++) {
        const bool is_left_out = is_unsettled || is_negligible(self, one);
        out->left_out = log2_sum(out->left_out, is_left_out ? one->mass_bound : one->deviation);
        out->verdict = is_left_out ? out->verdict : TAIL_SMOOTH;
    }
    const double cut = self->start + (double)first;
    if (is_unsettled)
        out->left_out = fmin(out->left_out, judge_mass(self->end, -cut));
    out->is_bounded = out->verdict == TAIL_NEGLIGIBLE && has_faded(self);
    out->fades_at_cut = out->verdict != TAIL_SMOOTH || is_negligible(self, &self->octaves[first]);
    tail_point(&self->view, cut, out->cut);
}

static void survey_tail(tail_survey *out, tail_walk *self) {
    const integral *typed = self->view.typed;
    self->start = first_log_r(&self->view);
    tail_point(&self->view, self->start, out->cut);
    out->verdict = TAIL_DIVERGES;
    out->is_undecided = self->end->verdict == END_UNDECIDED;
    out->is_steady = self->end->is_steady;
    if (self->end->verdict != END_DIVERGES) {
        const double horizon =
            fmin(ceil(fmax(self->start, 0) + SPARE_OCTAVES +
                      2 * fmax(constant_bits(typed->f), constant_bits(typed->g))),
                 DEEPEST);
        walk(self, horizon);
        if (!has_faded(self))
            walk(self, past_breakpoints(self, horizon));
        conclude(out, self);
    }
    if (out->verdict == TAIL_DIVERGES || out->is_undecided)
        out->left_out = INFINITY;
}

/* A test in doubles spares nearly every finite limit the balls. */
static bool may_be_tail(const integral *typed, const arf_t end, bool with_phase) {
    const double x = arf_get_d(end, ARF_RND_NEAR);
    double g = 0;
    if (with_phase && isfinite(x) && !formula_is_x(typed->g))
        formula_evaluate_real(typed->g, 1, &x, &g);
    return isinf(x) || !(fabs(g) < 1e10);
}

void tail_survey_make(tail_survey *out, const integral *typed, const exact_points *points,
                      size_t side, const tail_settings *settings) {
    *out = (tail_survey){NO_TAIL, .left_out = -INFINITY};
    arf_init(out->end);
    arf_init(out->cut);
    arf_set(out->end, side ? points->high : points->low);
    arf_set(out->cut, out->end);
    if (arf_equal(points->low, points->high) || !may_be_tail(typed, out->end, settings->with_phase))
        return;
    const int inward = side ? -1 : 1;
    const end_law phase =
        settings->with_phase ? law_of_phase(typed, out->end, inward) : (end_law){0};
    if (!arf_is_inf(out->end) && !grows_like_a_power(phase))
        return;
    term_end *judged = term_end_create(typed, out->end, inward, settings->with_phase);
    tail_walk *self = mp_allocate(sizeof *self);
    self->settings = settings;
    self->end = &judged->own;
    self->oscillates = phase.power < 0 || (phase.power == 0 && phase.log_power >= 1);
    self->scale = -INFINITY;
    tail_view_init(&self->view, typed, points, side);
    survey_tail(out, self);
    tail_view_clear(&self->view);
    mp_release(self, sizeof *self);
    term_end_free(judged);
}

void tail_survey_clear(tail_survey *self) {
    arf_clear(self->end);
    arf_clear(self->cut);
}
