#include "problem/binding.h"

#include <stdlib.h>

/* Errors below 2^-55 pass for the rounding of f. Markov's inequality multiplies g's by 2 n^2 =
 * 2^11 in its slope. A mass of 2^-104 is below the rounding of the integral until w g is 2^52. The
 * cells fit into the default budget of evaluations. */
static const survey_settings for_auto = {
    .degree = 32,
    .bits = 55,
    .phase_bits = 64,
    .negligible_bits = 104,
    .angle_bits = 50,
    .divide_at = 0.5,
    .in_doubles = true,
    .least_radians = -INFINITY,
    .most_cells = 24000,
};

/* Without a wave, the rounding is that of the whole mass. Thousands of these stay below it. */
static const double negligible_without_wave = 70;

static oq_split split_point(const arf_t x) {
    oq_split out;
    split_arf(x, &out.high, &out.low);
    return out;
}

static void list_factors(binding *self) {
    const exact_points *points = &self->cells.points;
    for (size_t k = 0; k < self->typed->factor_count; k++) {
        const constant *alpha = &self->typed->factors[k].alpha;
        const oq_split at = split_point(points->points[points->point_of[k]].at);
        const oq_factor_kind kind = self->typed->factors[k].role == FACTOR_POLE ? OQ_POLE
                                    : alpha->exact                              ? OQ_POWER
                                                                                : OQ_LOG;
        self->factors[k] = (oq_factor){kind, at.high, alpha->value};
        self->factor_lows[k] = (oq_factor){.at = at.low, .alpha = alpha->low};
    }
}

/* Whether cell k is part of a feature that a rule's first samples could miss. Cells that only
 * shrink towards a breakpoint are not: there a rule does better by its own means. */
static bool is_narrow_feature(const binding *self, size_t k, double nearest_breakpoint) {
    const double width = self->ends[k + 1].high - self->ends[k].high;
    const double length = self->ends[self->cells.count].high - self->ends[0].high;
    return !self->cells.cells[k].dropped && width < length / 128 &&
           !(width > fabs(self->ends[k].high - nearest_breakpoint) / 16);
}

static bool add_mark(binding *self, double x) {
    oq_factor *marks = self->factors + self->typed->factor_count;
    if (self->mark_count > 0 && marks[self->mark_count - 1].at == x)
        return true;
    if (self->mark_count == BINDING_MAX_MARKS)
        return false;
    if (x > self->ends[0].high && x < self->ends[self->cells.count].high)
        marks[self->mark_count++] = (oq_factor){OQ_POWER, x, 0};
    return true;
}

/* False if there are too many. */
static bool list_marks(binding *self, bool with_features) {
    const survey_cell *cells = self->cells.cells;
    const size_t count = self->cells.count;
    self->mark_count = 0;
    double below = -INFINITY;
    for (size_t k = 0, next = 0; k < count; k++) {
        const double low = self->ends[k].high;
        while (next <= count && (next <= k || !cells[next].breakpoint))
            next++;
        below = cells[k].breakpoint ? low : below;
        const double above = next <= count ? self->ends[next].high : INFINITY;
        const bool narrow =
            with_features && is_narrow_feature(self, k, low - below < above - low ? below : above);
        if (((narrow || cells[k].breakpoint) && !add_mark(self, low)) ||
            (narrow && !add_mark(self, self->ends[k + 1].high)))
            return false;
    }
    return true;
}

/* `auto` gets a tail only if it is smooth. The survey has declared any other as an error. */
static oq_split limit_for_auto(const survey *cells, size_t side) {
    const tail_survey *tail = &cells->tails[side];
    return split_point(tail->verdict == TAIL_SMOOTH ? tail->end : tail->cut);
}

static void pose(binding *self) {
    const survey *cells = &self->cells;
    for (size_t k = 0; k <= cells->count; k++)
        self->ends[k] = split_point(cells->cells[k].low);
    const size_t from = cells->points.reversed, to = !from;
    const size_t has_tail[] = {cells->tails[0].verdict == TAIL_SMOOTH,
                               cells->tails[1].verdict == TAIL_SMOOTH};
    list_factors(self);
    if (!list_marks(self, true))
        list_marks(self, false);
    self->problem = (oq_problem){.from = split_point(cells->tails[from].end).high,
                                 .to = split_point(cells->tails[to].end).high,
                                 .factors = self->factors,
                                 .factor_count = self->typed->factor_count};
    self->from = limit_for_auto(cells, from);
    self->to = limit_for_auto(cells, to);
    const size_t end_count = cells->count + has_tail[0] + has_tail[1];
    self->precise = (oq_precise){
        .from_low = self->from.low,
        .to_low = self->to.low,
        .from_is_tail = has_tail[from],
        .to_is_tail = has_tail[to],
        .factor_lows = self->factor_lows,
        .cuts = self->ends + !has_tail[0], /* where a tail begins is a cut as well */
        .cut_count = end_count > 0 ? end_count - 1 : 0,
        .resolved = true,
        .amplitude_error = from_log2(cells->rough.amplitude),
        .phase_error = from_log2(cells->rough.phase),
    };
    callbacks_install(self);
}

bool binding_init(binding *self, const integral *typed, binding_scope scope, double work) {
    *self = (binding){.typed = typed};
    survey_settings settings = for_auto;
    settings.most_work = work;
    settings.with_phase = scope == FOR_ANY_METHOD;
    settings.negligible_bits =
        scope == FOR_W_ZERO ? negligible_without_wave : settings.negligible_bits;
    settings.most_cells = scope == FOR_FIXED_RULES ? 0 : settings.most_cells;
    survey_make(&self->cells, typed, &settings);
    const size_t most_marks = FLINT_MIN(self->cells.count, BINDING_MAX_MARKS);
    self->ends = calloc(self->cells.count + 1, sizeof *self->ends);
    self->factors = calloc(typed->factor_count + most_marks + 1, sizeof *self->factors);
    self->factor_lows = calloc(typed->factor_count + 1, sizeof *self->factor_lows);
    if (!self->ends || !self->factors || !self->factor_lows || !sampler_init(&self->f, typed->f) ||
        !sampler_init(&self->g, typed->g) || !sampler_init(&self->dg, typed->dg))
        return false;
    pose(self);
    return true;
}

void binding_clear(binding *self) {
    sampler_clear(&self->f);
    sampler_clear(&self->g);
    sampler_clear(&self->dg);
    survey_clear(&self->cells);
    free(self->ends);
    free(self->factors);
    free(self->factor_lows);
}

void binding_use_callbacks(binding *self, oq_complex_fn f, oq_real_fn g, oq_real_fn dg) {
    self->compiled = true;
    self->mark_count = 0;
    self->problem.f = f;
    self->problem.g = g;
    self->problem.dg = dg;
}

oq_problem binding_problem(const binding *self, const oq_method *method, oq_split w) {
    oq_problem problem = self->problem;
    problem.w = w.high;
    if (method == oq_method_auto() && !self->compiled) {
        problem.w_low = w.low;
        problem.from = self->from.high;
        problem.to = self->to.high;
        problem.precise = &self->precise;
        problem.analytic = NULL;
    } else if (!method->n_means) {
        problem.factor_count += self->mark_count;
    }
    return problem;
}

double binding_declared_error(const binding *self, double w) {
    return self->precise.amplitude_error + (w == 0 ? 0 : fabs(w) * self->precise.phase_error);
}
