/* 1. Run `auto` at the highest frequency. That judges the tails, and its panels are graded as every
 *    frequency needs: a polynomial errs relative to its largest value, but a pole or a zero of a
 *    kernel's argument weighs the last few radians about it as much as all the rest.
 * 2. Probe each tail, to find how far f and g have values.
 * 3. Fit f and g alone out to there, cut as in step 1, and each first panel to its own rounding.
 * 4. Keep those polynomials, declare their errors, and cut the interval at their features.
 * 5. Where g is x, tabulate the integral for all w at once (tabulate.h). */
#include "auto/plan/surrogate.h"

#include "auto/closures/look_ahead.h"
#include "auto/fit/steps.h"
#include "auto/plan/plan_mesh.h"
#include "auto/plan/tabulate.h"
#include "auto/terms.h"

/* Beyond a tail's second far probe. */
static const double covered_depth = 0x1p130;

/* Up to this, an error of f is kept relative to f, so that oscillation can discount it. */
static const double most_relative_error = 16 * DBL_EPSILON;

/* Of the whole mass: below the rounding of the integral until w g is 2^48. */
static const double negligible_share = 0x1p-100;

/* A first panel of a tail spans 2/3 of its depth. One that took four halvings holds a feature. */
static const double feature_share = 1.0 / 12;

typedef struct {
    oq_split *items;
    size_t count, capacity;
} growing_list;

typedef struct {
    oq_surrogate *out;
    oq_integrand original;
    oq_tail tails[2];
    oq_tail whole_tails[2]; /* before their starts move past their features */
    oq_range range;         /* that is fitted */
    growing_list cuts, marks;
    bool is_out_of_memory;
    double needed[2];        /* the depths that step 1 has put panels on */
    double lost;             /* the mass beyond false zeros */
    bool exists;             /* the run at the highest frequency found a value */
    oq_fitted_panel *panels; /* if there is to be a step 5 */
} builder;

static void add_point(builder *self, growing_list *list, oq_split x) {
    oq_split *items = oq_make_room(list->items, NULL, list->count, &list->capacity, sizeof x);
    self->is_out_of_memory |= !items;
    list->items = items ? items : list->items;
    if (items && isfinite(x.high))
        items[list->count++] = x;
}

static void note_depths(builder *self, const oq_span *span) {
    for (oq_tail *tail = self->tails; tail < self->tails + 2; tail++) {
        if (!oq_is_tail(tail))
            continue;
        const double a = oq_tail_depth(tail, span->anchor), b = oq_tail_depth(tail, span->end);
        self->needed[tail - self->tails] = oq_max(self->needed[tail - self->tails], oq_max(a, b));
        if (fabs(a - b) < feature_share * oq_max(a, b)) /* the tail proper starts beyond it */
            tail->start = oq_max(tail->start, oq_max(a, b));
    }
}

/* The mass that hides beside a singularity shows only in the history of the halvings towards it. So
 * the cuts within such a first panel are not kept, and step 3 goes through those halvings again. */
static void note_borders(builder *self, const oq_mesh *mesh) {
    add_point(self, &self->marks, mesh->integrand.part->range.ends[0]);
    add_point(self, &self->marks, mesh->integrand.part->range.ends[1]);
    const oq_leaf *leaves = mesh->leaves;
    size_t outer_count = self->cuts.count; /* of the cuts before this first panel */
    bool hides_mass = false;
    for (size_t k = mesh->leftmost; k != OQ_NO_LEAF; k = leaves[k].next) {
        const oq_panel *panel = &leaves[k].panel;
        hides_mass |= oq_hides_mass(panel);
        if (leaves[k].mass > 0) {
            add_point(self, &self->cuts, oq_span_low(&panel->span));
            add_point(self, &self->cuts, oq_span_high(&panel->span));
            note_depths(self, &panel->span);
        }
        if (leaves[k].next != OQ_NO_LEAF &&
            leaves[leaves[k].next].panel.history.first_width == panel->history.first_width)
            continue;
        outer_count = self->cuts.count = hides_mass ? outer_count : self->cuts.count;
        hides_mass = false;
    }
}

/* Step 1. Other failures show again at each w. */
static oq_status run_at_highest_w(builder *self) {
    const oq_problem *problem = self->original.problem;
    self->exists = oq_kernel_vanishes(problem->kernel, problem->order, problem->w);
    if (self->exists)
        return OQ_OK;
    oq_options halved = *self->original.options;
    halved.max_evaluations -= halved.max_evaluations / 2; /* the fit costs at least as much */
    oq_result highest = oq_fresh_result;
    oq_term term;
    OQ_TRY(oq_term_init(&term, problem, self->original.result));
    term.is_for_plan = true;
    oq_run run;
    oq_run_terms(&run, 1, &term, &halved, &highest);
    for (const oq_mesh *mesh = run.first; mesh && mesh->is_open; mesh = mesh->next)
        note_borders(self, mesh);
    oq_run_clear(&run, 1, &term);
    oq_doubt_divergence(problem, &highest);
    self->original.result->evaluations += highest.evaluations;
    const oq_status status = highest.status;
    self->exists = oq_has_value(&highest) && status != OQ_UNRESOLVED;
    const oq_tail *tail = &self->tails[oq_is_tail(&self->tails[1])];
    if (status == OQ_CANCELLED || status == OQ_NO_MEMORY || status == OQ_DIVERGENT ||
        (status == OQ_UNRESOLVED && !oq_is_vouched_for(self->original.problem)) ||
        (status != OQ_ROUNDING && oq_is_tail(tail) && !oq_is_vouched_for(tail->problem)))
        return oq_fail_like(self->original.result, &highest);
    return OQ_OK;
}

/* What the probes have shown of a tail's mass. */
typedef struct {
    double last, peak;
    double trough;         /* the least since it last doubled, */
    double top, top_depth; /* which was to this, and there */
} mass_profile;

/* A run on the polynomials is spared the scan for peaks. So the tail must start beyond any hump,
 * however wide, that a look ahead from its start might not reach. */
static void note_mass(mass_profile *seen, oq_tail *tail, double depth, double mass) {
    seen->last = mass;
    seen->peak = oq_max(seen->peak, mass);
    if (mass > 2 * seen->trough) {
        seen->trough = seen->top = mass;
        seen->top_depth = depth;
    }
    seen->trough = oq_min(seen->trough, mass);
    if (mass < seen->top / 2 && seen->top > negligible_share * seen->peak &&
        seen->top_depth > 0x1p24 * tail->start)
        tail->start = seen->top_depth;
}

/* Where the probes of a tail ended, and why. */
typedef struct {
    mass_profile seen;
    double reached, alive; /* depths: of the last probe, and of the last that was not 0 */
    bool has_values, is_too_large;
} tail_walk;

/* At five probes an octave. A fit sums and differentiates its samples, so they must stay well below
 * the largest double. */
static oq_status walk_tail(builder *self, oq_tail *tail, tail_walk *out) {
    enum { PROBES_A_CALL = 330 };
    const double most_depth = oq_min(tail->deepest / 3, covered_depth * tail->start), huge = 1e280;
    double depth[PROBES_A_CALL], rise = 0;
    oq_probe probes[PROBES_A_CALL];
    *out = (tail_walk){.reached = tail->start, .has_values = true};
    for (size_t k = 0; out->reached < most_depth; k = (k + 1) % PROBES_A_CALL) {
        for (size_t j = 0; k == 0 && j < PROBES_A_CALL; j++)
            depth[j] = oq_min(out->reached * exp2((double)(j + 1) / 5), most_depth);
        if (k == 0)
            OQ_TRY(oq_probe_tail(tail, PROBES_A_CALL, depth, probes));
        const double mass = oq_norm1(probes[k].mass);
        out->has_values = isfinite(mass) && fabs(probes[k].rise) < huge;
        out->is_too_large = out->has_values && mass >= huge;
        if (!out->has_values || out->is_too_large)
            break;
        /* Where g explodes, as exp(x) does, a first panel spans two to four of its e-folds. */
        const double cuts = fabs(rise) > 0 ? floor(log(fabs(probes[k].rise / rise)) / 2) : 0;
        for (size_t j = 0; (double)j < oq_min(cuts, 100); j++)
            add_point(self, &self->cuts,
                      oq_tail_point(tail, depth[k] - (depth[k] - out->reached) * (double)j / cuts));
        out->reached = depth[k];
        rise = probes[k].rise;
        note_mass(&out->seen, tail, out->reached, mass);
        out->alive = mass > 0 ? out->reached : out->alive;
    }
    return OQ_OK;
}

/* Step 2. After a negligible mass, an overflow counts as 0. */
static oq_status probe_tail(builder *self, size_t side) {
    oq_tail *tail = &self->tails[side];
    tail_walk walk;
    OQ_TRY(walk_tail(self, tail, &walk));
    const double peak = walk.seen.peak, alive = oq_max(walk.alive, tail->start);
    oq_problem at_rest = *tail->problem; /* where a tail counts most */
    at_rest.w = 0;
    oq_tail whole = self->whole_tails[side];
    whole.problem = &at_rest;
    oq_false_zero cut_off = {0};
    if (walk.seen.last == 0)
        OQ_TRY(oq_find_false_zero(&whole, whole.start, 2 * alive, 0, &cut_off));
    bool has_faded = !walk.is_too_large && walk.seen.last <= negligible_share * peak;
    /* Polynomials that end at a false zero serve the w that need nothing beyond it, if any do. */
    if (cut_off.lost == INFINITY || (cut_off.lost > most_relative_error * peak &&
                                     cut_off.depth > OQ_RADIANS_AHEAD * whole.start)) {
        walk.reached = cut_off.depth;
        has_faded = false;
    } else if (cut_off.lost > negligible_share * peak) {
        self->lost += cut_off.lost;
    }
    if (walk.has_values && !has_faded && oq_is_sampled_to_infinity(&whole)) {
        oq_far_probes far;
        OQ_TRY(oq_take_far_probes(&far, &whole, 0));
        self->out->may_converge |= far.verdict != OQ_DIVERGENT || cut_off.lost > 0;
    }
    if (walk.has_values && cut_off.lost == 0 && walk.reached <= self->needed[side] &&
        (walk.is_too_large || tail->problem->w != 0))
        return oq_fail(self->original.result, OQ_UNSUPPORTED,
                       "f is too large for a plan, or lasts too far out: scale it, or x");
    if (!oq_is_vouched_for(tail->problem))
        OQ_TRY(oq_find_peaks(tail, OQ_QUICK_SCAN, INFINITY));
    for (size_t k = 0; k < tail->cut_count; k++)
        add_point(self, &self->cuts, tail->cuts[k]);
    self->range.ends[side] =
        oq_tail_point(tail, oq_min(walk.reached, 3 * oq_max(walk.alive, tail->start)));
    self->range.origins[side] = isinf(tail->end.high) ? (oq_split){NAN, 0} : tail->end;
    self->out->has_faded[side] = has_faded;
    if (walk.has_values && !has_faded)
        self->out->cut_short_at = walk.reached;
    return OQ_OK;
}

static void declare_errors(oq_precise *precise, const oq_problem *problem, const oq_panel *panel,
                           const oq_patch *patch) {
    /* About the integral of |s| over the panel; generously so, next to a singular point. */
    const oq_span span = oq_span_from(problem, panel->span.anchor, panel->span.end);
    const long double weight =
        8 *
        fabsl(span.length * oq_wide_factors_but(problem, NAN, span.anchor.high, span.length / 2)) /
        oq_max(oq_min(span.power, 1), 1e-3);
    const double error =
        panel->fit.error +
        (panel->fit.noise > OQ_MOST_PLAN_NOISE * panel->size ? panel->fit.noise : 0);
    const double given = problem->precise ? problem->precise->f_rtol : 0;
    if (error <= most_relative_error * panel->size)
        precise->f_rtol = oq_max(precise->f_rtol, given + error / panel->size + 2 * DBL_EPSILON);
    else
        precise->amplitude_error += (double)(error * weight);
    if (oq_has_bessel_kernel(problem)) /* it may be singular there */
        precise->amplitude_error += (double)(patch->zero_error * panel->size * weight);
    const oq_phase *phase = &panel->phase;
    const double seen_again = OQ_MOST_PLAN_NOISE * (fabs(phase->near.g.high) + fabs(phase->rise));
    const double phase_error = phase->error + (phase->noise > seen_again ? phase->noise : 0);
    precise->phase_error += phase_error > 0 ? (double)(phase_error * panel->size * weight) : 0;
}

/* Along a tail, only a feature that has some mass needs cuts. */
static bool needs_cuts(const builder *self, const oq_leaf *leaf, double whole_mass) {
    const oq_tail *low = &self->tails[0], *high = &self->tails[1];
    const oq_span *span = &leaf->panel.span;
    return (oq_panel_width(&leaf->panel) < feature_share * leaf->panel.history.first_width &&
            leaf->mass > negligible_share * whole_mass) ||
           ((!oq_is_tail(low) ||
             !oq_split_less(oq_span_high(span), oq_tail_point(low, low->start))) &&
            (!oq_is_tail(high) ||
             !oq_split_less(oq_tail_point(high, high->start), oq_span_low(span))));
}

/* Step 4. */
static oq_status keep_polynomials(const builder *self, const oq_run *made) {
    const oq_mesh *mesh = made->first;
    const oq_problem *problem = self->original.problem;
    oq_surrogate *out = self->out;
    if (made->why.obstacle == OQ_CAUSE_NOTHING_FOUND)
        return oq_fail(self->original.result, OQ_UNSUPPORTED,
                       "f was 0 at every sample of an infinite interval: mark where its mass lies");
    out->patches = calloc(mesh->count, sizeof(oq_patch));
    out->cuts = calloc(mesh->count, sizeof *out->cuts);
    if (!out->patches || !out->cuts)
        return oq_out_of_memory(self->original.result);
    size_t count = out->precise.cut_count = 0;
    for (size_t k = mesh->leftmost; k != OQ_NO_LEAF; k = mesh->leaves[k].next) {
        const oq_panel *panel = &mesh->leaves[k].panel;
        oq_patch_init(&out->patches[out->count++], panel);
        if (panel->size > 0 || panel->fit.error > 0)
            declare_errors(&out->precise, problem, panel, &out->patches[out->count - 1]);
        out->may_converge |= panel->noisy || panel->has_false_zero;
        const bool is_cut = needs_cuts(self, &mesh->leaves[k], mesh->mass_so_far);
        if (is_cut || count > 0)
            out->cuts[count++] = oq_span_low(&panel->span);
        out->precise.cut_count = is_cut ? count : out->precise.cut_count;
    }
    out->precise.cuts = out->cuts;
    out->precise.amplitude_error += made->why.voids_estimate ? INFINITY : self->lost;
    out->is_out_of_budget = made->why.obstacle == OQ_CAUSE_BUDGET;
    out->precise.resolved = true;
    out->precise.polynomial_terms = 0;
    out->precise.from_is_tail = oq_is_tail(&self->tails[0]);
    out->precise.to_is_tail = oq_is_tail(&self->tails[1]);
    oq_use_patches(out);
    return OQ_OK;
}

static int ascending(const void *left, const void *right) {
    return oq_split_order(*(const oq_split *)left, *(const oq_split *)right);
}

static double growth_of(const oq_problem *problem) {
    double power = oq_has_bessel_kernel(problem) ? fabs(problem->order) : 0;
    for (size_t k = 0; k < problem->factor_count; k++)
        power += problem->factors[k].kind == OQ_POWER ? problem->factors[k].alpha : 0;
    return power;
}

/* Step 3. */
static oq_status fit(builder *self) {
    oq_problem problem = self->out->problem;
    oq_precise precise = self->out->precise;
    /* A part ends at each zero of g, and a polynomial that is anchored there keeps that zero. */
    size_t zeros = 0;
    for (size_t k = 0; k < self->marks.count; k++) {
        oq_split g;
        OQ_TRY(oq_call_g(&problem, 1, &self->marks.items[k], &g, self->original.result));
        if (fabs(problem.w * g.high) < 1)
            self->marks.items[zeros++] = self->marks.items[k];
    }
    self->marks.count = zeros;
    for (size_t k = 0; k < problem.factor_count; k++)
        add_point(self, &self->marks, oq_factor_point(&problem, k));
    for (size_t k = 0; k < precise.cut_count; k++)
        add_point(self, &self->cuts, precise.cuts[k]);
    const size_t count = self->marks.count;
    oq_factor *marks = self->is_out_of_memory ? NULL : calloc(2 * count + 1, sizeof *marks);
    if (!marks)
        return oq_out_of_memory(self->original.result);
    for (size_t k = 0; k < count; k++) {
        marks[k] = (oq_factor){OQ_POWER, self->marks.items[k].high};
        marks[count + k] = (oq_factor){OQ_POWER, self->marks.items[k].low};
    }
    if (self->cuts.count > 0)
        qsort(self->cuts.items, self->cuts.count, sizeof(oq_split), ascending);
    problem.kernel = OQ_EXP;
    problem.precise = &precise;
    problem.factors = marks;
    problem.factor_count = count;
    precise.factor_lows = marks + count;
    precise.cuts = self->cuts.items;
    precise.cut_count = self->cuts.count;
    oq_plan_mesh made;
    oq_status status =
        oq_plan_mesh_make(&made, OQ_FOR_POLYNOMIALS, growth_of(self->original.problem), NULL,
                          &problem, &self->range, self->original.options, self->original.result);
    status = status == OQ_OK ? keep_polynomials(self, &made.run) : status;
    if (status == OQ_OK && !problem.g && self->exists && !made.run.why.voids_estimate)
        status = oq_list_panels(&self->panels, made.run.first, &self->original);
    oq_mesh_clear(made.run.first);
    free(marks);
    return status;
}

oq_status oq_surrogate_make(oq_surrogate *out, oq_term *term, const oq_options *options,
                            oq_result *result) {
    const oq_problem *problem = &term->problem;
    builder self = {out, .range = oq_whole_range(problem)};
    oq_integrand_init(&self.original, problem, NULL, options, result);
    OQ_TRY(oq_find_tails(self.tails, &self.original, &self.range));
    if (!oq_split_less(self.range.ends[0], self.range.ends[1]) ||
        !(oq_is_tail(&self.tails[0]) || oq_is_tail(&self.tails[1]) ||
          oq_has_bessel_kernel(problem) || oq_has_pole(problem) || oq_leans_on_sine(problem)))
        return OQ_OK;
    oq_part copy = {term};
    if (!oq_part_copy_factors(&copy, 0, (oq_split){0}))
        return oq_out_of_memory(result);
    out->problem = *problem;
    out->precise = problem->precise ? *problem->precise : (oq_precise){.rounded = true};
    out->problem.precise = &out->precise;
    out->problem.factors = out->factors = copy.factors;
    out->precise.factor_lows = copy.factors + copy.factor_count;
    memcpy(self.whole_tails, self.tails, sizeof self.tails);
    oq_status status = run_at_highest_w(&self);
    for (size_t side = 0; side < 2 && status == OQ_OK; side++)
        status = oq_is_tail(&self.tails[side]) ? probe_tail(&self, side) : OQ_OK;
    status = status == OQ_OK ? fit(&self) : status;
    status = status == OQ_OK && self.panels
                 ? oq_tabulate(out, self.panels, self.lost, &self.original)
                 : status;
    free(self.panels);
    free(self.cuts.items);
    free(self.marks.items);
    return status;
}

void oq_surrogate_clear(oq_surrogate *self) {
    free(self->factors);
    free(self->cuts);
    free(self->patches);
    oq_transform_clear(&self->transform);
}
