/* The sweep's own refinement makes the polynomials, on a problem without factors: first between the
 * tails, and then on one shell of each tail after another, each three times as deep as the last. */
#include "auto/plan/surrogate.h"

#include <stdlib.h>

#include "auto/driver.h"
#include "auto/plan/grading.h"
#include "numerics/sample.h"
#include "reduce/part.h"

enum { MOST_SHELLS = 400, SHELL_PROBES = 8 };

/* Beyond the second far probe of a look ahead. */
static const double covered_depth = 0x1p130;

/* Up to this, an error of f is kept relative to f, so that oscillation can discount it. */
static const double most_relative_error = 16 * DBL_EPSILON;

static const double most_noise = 256 * DBL_EPSILON;

static const double negligible_share = 0x1p-100;

const char oq_lone_pole_message[] =
    "a plan needs an f that is integrable alone: give its pole as a factor";

typedef struct {
    oq_surrogate *out;
    const oq_problem *original;
    const oq_options *options;
    oq_result *result;
    oq_problem sampled;
    oq_precise precise;
    oq_integrand integrand; /* that problem's */
    oq_range head;          /* up to the last shells that have narrow features */
    double peak;            /* the largest mass of a stretch so far */
} builder;

/* What a stretch turned out to be like. */
typedef struct {
    double mass, narrowest;
} stretch;

/* About the integral of |s| over the panel; generously so, next to a singular point. */
static double weight_over(const oq_problem *problem, const oq_span *span) {
    const oq_span seen = oq_span_from(problem, span->anchor, span->end);
    return 8 * fabs(span->length * oq_all_factors(problem, span->anchor.high, span->length / 2)) /
           oq_max(oq_min(seen.power, 1), 1e-3);
}

static void account_for(builder *self, const oq_panel *panel) {
    oq_precise *precise = &self->out->precise;
    const double weight = weight_over(self->original, &panel->span);
    /* Noise of some ulps shows again when the polynomials are sampled. */
    const double error =
        panel->fit.error + (panel->fit.noise > most_noise * panel->size ? panel->fit.noise : 0);
    if (error <= most_relative_error * panel->size)
        precise->f_rtol =
            oq_max(precise->f_rtol, self->precise.f_rtol + error / panel->size + 2 * DBL_EPSILON);
    else
        precise->amplitude_error += error * weight;
    const oq_phase *phase = &panel->phase;
    const double seen_again = most_noise * (fabs(phase->near.g.high) + fabs(phase->rise));
    const double phase_error = phase->error + (phase->noise > seen_again ? phase->noise : 0);
    precise->phase_error += phase_error > 0 ? phase_error * panel->size * weight : 0;
}

static oq_status sample_stretch(builder *self, const oq_range *range, stretch *found) {
    oq_plan_mesh made;
    const oq_mesh *mesh = &made.mesh;
    oq_status status = oq_plan_mesh_make(&made, &self->sampled, range, self->options, self->result);
    if (status == OQ_OK && made.why.obstacle == OQ_DIVERGES)
        status = oq_fail_at(self->result, OQ_UNSUPPORTED, oq_lone_pole_message, made.why.where);
    if (made.why.voids_estimate)
        self->out->precise.amplitude_error = INFINITY;
    *found = (stretch){0, INFINITY};
    for (size_t k = 0; status == OQ_OK && k < mesh->count; k++) {
        const oq_panel *panel = &mesh->leaves[k].panel;
        found->mass += mesh->leaves[k].mass;
        found->narrowest = oq_min(found->narrowest, oq_panel_width(panel));
        if (panel->size > 0)
            account_for(self, panel);
        if (!oq_add_patch(&self->out->interpolant, panel))
            status = oq_out_of_memory(self->result);
    }
    oq_mesh_clear(&made.mesh);
    self->peak = oq_max(self->peak, found->mass);
    return status;
}

static bool holds_a_peak(const builder *self, const oq_range *shell) {
    for (size_t k = 0; k < self->head.peak_count; k++)
        if (self->head.peaks[k] >= shell->ends[0].high &&
            self->head.peaks[k] <= shell->ends[1].high)
            return true;
    return false;
}

/* A mesh also divides a shell only to straighten g, as for x^3. That is no feature. */
static oq_status has_narrow_features(builder *self, const oq_range *shell, stretch found,
                                     bool *has) {
    *has =
        found.narrowest < oq_range_length(shell) / 12 && found.mass > negligible_share * self->peak;
    if (!*has || !self->sampled.g || holds_a_peak(self, shell))
        return OQ_OK;
    oq_panel whole;
    const oq_span span = oq_span_from(&self->sampled, shell->ends[0], shell->ends[1]);
    OQ_TRY(oq_panel_fit(&whole, &self->integrand, &span, NULL));
    const double *c = whole.phase.c;
    *has = whole.unexplained || whole.fit.error > 1e-11 * whole.size || whole.phase.error > 0 ||
           (whole.phase.degree > 1 && fabs(c[2]) > 0.6 * fabs(c[1]));
    return OQ_OK;
}

static oq_status is_empty(const builder *self, const oq_tail *tail, double depth,
                          const oq_range *shell, bool *empty) {
    double depths[SHELL_PROBES];
    oq_probe probes[SHELL_PROBES];
    for (size_t j = 0; j < SHELL_PROBES; j++)
        depths[j] = depth * (1 + 2 * (double)j / (SHELL_PROBES - 1));
    OQ_TRY(oq_probe_tail(tail, SHELL_PROBES, depths, probes));
    *empty = !holds_a_peak(self, shell);
    for (size_t j = 0; j < SHELL_PROBES; j++)
        *empty &= !(oq_norm1(probes[j].mass) > 0 && oq_norm1(probes[j].mass) < INFINITY);
    return OQ_OK;
}

static oq_status add_empty(builder *self, const oq_range *shell) {
    oq_split g[2];
    OQ_TRY(oq_call_g(self->original, 2, shell->ends, g, self->result));
    if (!isfinite(g[0].high - g[1].high))
        g[0] = g[1] = (oq_split){copysign(DBL_MAX, g[1].high), 0};
    return oq_add_empty_patch(&self->out->interpolant, shell->ends, g)
               ? OQ_OK
               : oq_out_of_memory(self->result);
}

/* A mesh resolves f and g relative to their largest values. So where g explodes, as exp(x) does, a
 * shell spans only eight of its e-folds. */
static oq_status shell_ratio(const oq_tail *tail, double depth, double *ratio) {
    const oq_split x[] = {oq_tail_point(tail, depth), oq_tail_point(tail, depth * (1 + 0x1p-6))};
    oq_split g[2];
    OQ_TRY(oq_call_g(tail->problem, 2, x, g, tail->integrand->result));
    const double e_folds = 0x1p6 * log(g[1].high / g[0].high);
    *ratio = e_folds > 8 && e_folds < INFINITY ? 1 + 8 / e_folds : 3;
    return OQ_OK;
}

/* After a negligible shell, an overflow counts as 0. After any other, the patches end there. */
static oq_status sample_tail(builder *self, const oq_tail *tail, size_t side) {
    double depth = tail->start, last_mass = INFINITY;
    bool has_features = false;
    for (size_t k = 0;
         k < MOST_SHELLS && 3 * depth < oq_min(tail->deepest, covered_depth * tail->start); k++) {
        double ratio = 3;
        if (last_mass > 0)
            OQ_TRY(shell_ratio(tail, depth, &ratio));
        oq_range shell = self->head;
        shell.ends[!side] = oq_tail_point(tail, depth);
        shell.ends[side] = oq_tail_point(tail, ratio * depth);
        shell.has_mass_elsewhere = true;
        const bool has_faded = last_mass <= negligible_share * self->peak;
        bool empty = false;
        stretch found = {0};
        if (has_faded)
            OQ_TRY(is_empty(self, tail, depth, &shell, &empty));
        const oq_status status = empty ? OQ_OK : sample_stretch(self, &shell, &found);
        if (status == OQ_NOT_FINITE || status == OQ_BUDGET)
            oq_fail(self->result, OQ_OK, "ok");
        OQ_TRY(self->result->status);
        if (status != OQ_OK && !has_faded)
            break;
        if (empty || status != OQ_OK)
            OQ_TRY(add_empty(self, &shell));
        /* The head grows a shell late, so that a tail can always be closed beyond it. */
        if (has_features)
            self->head.ends[side] = shell.ends[!side];
        OQ_TRY(has_narrow_features(self, &shell, found, &has_features));
        last_mass = found.mass;
        depth *= ratio;
    }
    return OQ_OK;
}

static oq_status sample_all(builder *self) {
    const oq_range whole = oq_whole_range(self->original);
    oq_tail tails[2];
    self->head = whole;
    oq_integrand_init(&self->integrand, &self->sampled, NULL, self->options, self->result);
    OQ_TRY(oq_find_tails(tails, &self->integrand, &whole));
    for (size_t side = 0; side < 2; side++) {
        if (!oq_is_tail(&tails[side]))
            continue;
        oq_tail scanned = tails[side];
        if (!scanned.is_vouched_for)
            OQ_TRY(oq_find_peaks(&scanned, OQ_QUICK_SCAN, &self->head));
        self->head.ends[side] = oq_tail_point(&tails[side], tails[side].start);
    }
    self->out->precise.from_is_tail = oq_is_tail(&tails[0]);
    self->out->precise.to_is_tail = oq_is_tail(&tails[1]);
    stretch found;
    OQ_TRY(sample_stretch(self, &self->head, &found));
    for (size_t side = 0; side < 2; side++)
        if (oq_is_tail(&tails[side]))
            OQ_TRY(sample_tail(self, &tails[side], side));
    if (self->peak == 0 && oq_is_unbounded(self->original) && !oq_is_vouched_for(self->original))
        return oq_fail(self->result, OQ_UNSUPPORTED,
                       "f was 0 at every sample of an infinite interval: mark where its mass lies");
    return OQ_OK;
}

/* The borders of the head's patches, but for the limits themselves. */
static oq_status list_cuts(builder *self) {
    oq_surrogate *out = self->out;
    oq_sort_patches(&out->interpolant);
    out->cuts = malloc((out->interpolant.count + 1) * sizeof *out->cuts);
    if (!out->cuts)
        return oq_out_of_memory(self->result);
    out->precise.cuts = out->cuts;
    out->precise.cut_count = 0;
    for (size_t k = 1; k < out->interpolant.count; k++) {
        const oq_split border = oq_span_low(&out->interpolant.patches[k].span);
        if (!oq_split_less(border, self->head.ends[0]) &&
            !oq_split_less(self->head.ends[1], border))
            out->cuts[out->precise.cut_count++] = border;
    }
    return OQ_OK;
}

static oq_status has_tail(const oq_problem *problem, bool *found, oq_result *result) {
    const oq_range whole = oq_whole_range(problem);
    oq_integrand integrand;
    oq_tail tails[2];
    oq_integrand_init(&integrand, problem, NULL, NULL, result);
    OQ_TRY(oq_find_tails(tails, &integrand, &whole));
    *found = oq_is_tail(&tails[0]) || oq_is_tail(&tails[1]);
    return OQ_OK;
}

oq_status oq_needs_surrogate(const oq_problem *problem, bool *needed, oq_result *result) {
    *needed = oq_has_bessel_kernel(problem) || oq_has_pole(problem) || oq_leans_on_sine(problem);
    return *needed ? OQ_OK : has_tail(problem, needed, result);
}

/* Whether a tail converges is judged deeper than the patches reach, and once for every w but 0. */
static oq_status check_tails(const oq_problem *problem, const oq_options *options,
                             oq_result *result) {
    bool found;
    OQ_TRY(has_tail(problem, &found, result));
    if (!found || oq_is_vouched_for(problem))
        return OQ_OK;
    oq_options loose = *options;
    loose.rtol = oq_max(loose.rtol, 1e-6);
    oq_method_run(oq_method_at(0), problem, &loose, result);
    return result->status == OQ_ROUNDING ? oq_fail(result, OQ_OK, "ok") : result->status;
}

static bool copy_problem(oq_surrogate *self, const oq_problem *problem) {
    const size_t count = problem->factor_count;
    self->problem = *problem;
    self->precise = problem->precise ? *problem->precise : (oq_precise){.rounded = true};
    self->factors = malloc((2 * count + 1) * sizeof *self->factors);
    for (size_t k = 0; self->factors && k < count; k++) {
        self->factors[k] = problem->factors[k];
        self->factors[count + k] = oq_factor_low(problem, k);
    }
    self->problem.factors = self->factors;
    self->precise.factor_lows = self->factors ? self->factors + count : NULL;
    self->problem.precise = &self->precise;
    return self->factors != NULL;
}

oq_status oq_surrogate_create(oq_surrogate **out, const oq_problem *problem,
                              const oq_options *options, oq_result *result) {
    oq_surrogate *self = *out = calloc(1, sizeof *self);
    if (!self || !copy_problem(self, problem))
        return oq_out_of_memory(result);
    if (oq_split_equal(oq_lower_limit(problem), oq_upper_limit(problem))) {
        self->problem.precise = NULL; /* so that no callback is ever called */
        return OQ_OK;
    }
    OQ_TRY(check_tails(problem, options, result));
    oq_grading grading;
    oq_status status = oq_grading_create(&grading, problem, result);
    builder work = {self, problem, options, result, *problem, self->precise};
    work.sampled.kernel = OQ_EXP;
    work.sampled.precise = &work.precise;
    work.sampled.factors = grading.marks;
    work.sampled.factor_count = grading.mark_count;
    work.precise.factor_lows = grading.mark_lows;
    work.precise.cuts = grading.cuts;
    work.precise.cut_count = grading.cut_count;
    status = status == OQ_OK ? sample_all(&work) : status;
    oq_grading_clear(&grading);
    OQ_TRY(status);
    self->precise.resolved = true;
    oq_use_interpolant(&self->interpolant, &self->problem, &self->precise);
    return list_cuts(&work);
}

void oq_surrogate_destroy(oq_surrogate *self) {
    if (!self)
        return;
    free(self->interpolant.patches);
    free(self->factors);
    free(self->cuts);
    free(self);
}
