/* A ladder of single probes, each three times as deep as the last, leads to a depth at which one of
 * three endings looks possible. A look ahead from there then decides:
 *  - the phase is fast, and the tail is -p exp(i w g), with p the slowly varying solution of
 *    Levin's equation p' + i w g' p = f s;
 *  - the phase stands still, and f s is a power of the depth;
 *  - what is left is negligible. */
#include "auto/closures/tail_end.h"

#include "auto/forms/lanes_scalar.h"

#include "auto/closures/look_ahead.h"
#include "auto/forms/evaluate.h"
#include "numerics/sample.h"
#include "reduce/derived.h"

enum { RUNGS = 6 };

static const double tolerance_share = 1.0 / 64;

/* Levin's series at a point then errs by exp(-128), and magnifies noise some hundredfold. */
static const double least_radians = 128;

/* From this depth on, a look ahead finds 1 / (1 + x) smooth to rounding. */
static const double settled_depth = 50;

typedef struct {
    const oq_tail *tail;
    const oq_options *options;
    double peak; /* the largest level so far */
    oq_sentinels far;
    oq_probe last[3];           /* rungs, the latest first */
    size_t rungs, steady_rungs; /* usable ones; those since the mass last turned about */
    size_t pause;               /* rungs to pass before the next look ahead */
    oq_tail_end *best;
} search;

static double target_of(const search *self) {
    return tolerance_share * oq_max(self->options->atol, self->options->rtol * self->peak);
}

/* The most by which the polynomial's derivatives at an end magnify an error in its last term. */
static double extrapolation_gain(size_t degree, double radians) {
    double gain = 0;
    for (size_t k = degree + 1; k-- > 0;)
        gain = gain / radians + oq_end_derivatives[degree][k];
    return gain;
}

/* -p at the panel's anchor is the anchor's part of its fast form. */
static void close_with(const oq_panel *panel, const oq_problem *problem, oq_closure *out) {
    const frequency at = frequency_of(problem->w, problem->w_low, oq_has_exact_inputs(problem));
    oq_piece piece;
    oq_piece_build(&piece, panel, at.size, at.size);
    const double radians = at.size * fabs(piece.rise);
    if (piece.fast_from > at.size || radians < least_radians / 4)
        return;
    const outcome part = evaluate_piece(&piece, &at);
    const oq_error_model *model = &piece.model;
    const double misfit =
        model->noise / 4 + model->amplitude_error + model->straightening_error +
        model->size * model->phase_error * OQ_DEGREE * OQ_DEGREE / fabs(piece.rise);
    const double error =
        model->mass / radians * misfit * extrapolation_gain(panel->fit.degree, radians) +
        part.error.roundoff + part.error.input + part.error.phase;
    if (error < out->error)
        *out = (oq_closure){CMPLX(part.near.re, part.near.im), piece.near, error};
}

/* The panel from the depth to twice it, or a narrower one if that is not resolved. */
static oq_status close_by_levin(const oq_tail *tail, double depth, oq_closure *out) {
    const oq_split anchor = oq_tail_point(tail, depth);
    *out = (oq_closure){.error = INFINITY};
    for (int halvings = 0; halvings < 16; halvings++) {
        const oq_span span = oq_span_from(tail->problem, anchor,
                                          oq_tail_point(tail, depth * (1 + ldexp(1, -halvings))));
        oq_panel panel;
        const oq_status status = oq_panel_fit(&panel, tail->problem, &span, NULL, tail->result);
        if (status == OQ_NOT_FINITE) {
            oq_fail(tail->result, OQ_OK, "ok");
            continue;
        }
        OQ_TRY(status);
        close_with(&panel, tail->problem, out);
        if ((out->error < INFINITY && panel.fit.error + panel.phase.error == 0) ||
            fabs(tail->problem->w * panel.phase.rise) < 2 * least_radians)
            break;
    }
    return OQ_OK;
}

static oq_status close_by_power_law(const oq_look_ahead *seen, oq_closure *out) {
    const oq_split x = oq_tail_point(seen->tail, seen->depth[0]);
    out->value = seen->probes[0].mass / seen->decay;
    if (oq_phase_at(seen->tail->problem, 1, &x, &out->node.g))
        return oq_cancelled(seen->tail->result);
    out->node.error = 2 * DBL_EPSILON * fabs(out->node.g.high);
    return OQ_OK;
}

static void keep_if_better(search *self, oq_tail_end end) {
    if (end.beyond.error < self->best->beyond.error)
        *self->best = end;
}

static oq_status look_from(search *self, double depth) {
    const oq_tail *tail = self->tail;
    oq_look_ahead seen;
    OQ_TRY(oq_look_ahead_from(&seen, tail, depth, target_of(self)));
    const double target = target_of(self);
    if (self->far.count == 0 && seen.probes[OQ_DEGREE].mass != 0)
        OQ_TRY(oq_take_sentinels(&self->far, tail, target));
    /* A caller who vouches for an oscillating tail may know more than the sentinels do. */
    if (self->far.diverges && seen.is_smooth &&
        !(oq_is_vouched_for(tail->problem) && tail->problem->w != 0))
        return oq_tail_diverges(tail);

    oq_tail_end end = {depth};
    const double unexplained = oq_error_of_levin(&seen, &self->far, least_radians);
    if (unexplained < INFINITY &&
        (unexplained <= target || (seen.is_smooth && seen.roughness < 64 * DBL_EPSILON))) {
        OQ_TRY(close_by_levin(tail, depth, &end.beyond));
        end.beyond.error += unexplained;
        keep_if_better(self, end);
    }
    end.beyond = (oq_closure){.error = oq_error_of_power_law(&seen, &self->far)};
    if (end.beyond.error < self->best->beyond.error) {
        OQ_TRY(close_by_power_law(&seen, &end.beyond));
        keep_if_better(self, end);
    }
    size_t first;
    const double left_out = oq_error_of_dropping(&seen, &self->far, target, &first);
    if (left_out <= target && self->best->beyond.error > target)
        *self->best = (oq_tail_end){seen.depth[first], {.error = left_out}, .is_dropped = true};
    return OQ_OK;
}

static bool is_worth_a_look(const search *self, double depth) {
    const oq_probe *last = self->last;
    const double target = target_of(self), mass = oq_norm1(last[0].mass);
    if (oq_probe_radians(self->tail, last[0]) >= least_radians)
        return depth >= settled_depth || 1e-7 * oq_probe_level(self->tail, last[0]) <= target ||
               isfinite(self->tail->end.high);
    /* A power law has equal ratios from rung to rung. One look early on finds a divergence. */
    return mass <= target || self->rungs % 64 == 32 ||
           (self->rungs >= 3 && mass < oq_norm1(last[1].mass) &&
            oq_probe_radians(self->tail, last[0]) * mass <= target &&
            mass * oq_norm1(last[0].mass / last[1].mass * (last[2].mass / last[1].mass) - 1) <=
                target);
}

/* The rounding of an ending does not fall much with its depth. */
static bool is_done(const search *self) {
    const double error = self->best->beyond.error;
    return error <= target_of(self) ||
           error <= 64 * DBL_EPSILON * oq_max(self->peak, oq_norm1(self->best->beyond.value));
}

static oq_status step_onto(search *self, double depth, oq_probe rung) {
    const bool turned_about = creal(rung.mass * conj(self->last[0].mass)) < 0;
    self->steady_rungs = turned_about ? 0 : self->steady_rungs + 1;
    self->rungs++;
    self->last[2] = self->last[1];
    self->last[1] = self->last[0];
    self->last[0] = rung;
    /* A level that still rises says nothing of |I|. */
    const double level = oq_probe_level(self->tail, rung);
    if (level > self->peak &&
        (self->rungs == 1 || oq_probe_radians(self->tail, rung) < least_radians))
        self->peak = level;
    if (self->pause > 0 || !is_worth_a_look(self, depth)) {
        self->pause -= self->pause > 0;
        return OQ_OK;
    }
    self->pause = self->rungs / 16;
    return look_from(self, depth);
}

/* The ladder has ended at `depth`, where the callbacks give out, and nothing has met the target. */
static oq_status settle_for_less(search *self, double depth) {
    const oq_tail *tail = self->tail;
    const bool is_steady = self->steady_rungs >= (self->rungs < 32 ? self->rungs : 32);
    if (self->far.count == 0)
        OQ_TRY(oq_take_sentinels(&self->far, tail, target_of(self)));
    if (self->far.diverges && is_steady && self->best->beyond.error == INFINITY)
        return oq_tail_diverges(tail);
    if (is_steady && depth > 0x1p40 * tail->start)
        OQ_TRY(look_from(self, depth * 0x1p-36));
    if (self->best->beyond.error < INFINITY)
        return OQ_OK;
    if (!oq_zero_may_be_overflow(tail, depth) && depth < tail->deepest / 27)
        return oq_fail_at(tail->result, OQ_NOT_FINITE,
                          "f or g is NaN or infinite before the tail has settled: check it here",
                          oq_tail_point(tail, 3 * depth).high);
    return oq_fail_at(tail->result, OQ_BUDGET,
                      "the tail never settles: put an oscillation of f into the kernel",
                      tail->end.high);
}

static oq_status climb_down(search *self) {
    const oq_tail *tail = self->tail;
    double depth[RUNGS], next = tail->start, reached = tail->start / 3;
    oq_probe rungs[RUNGS];
    for (size_t k = 0; 9 * next < tail->deepest && next < 10 * reached; k = (k + 1) % RUNGS) {
        if (tail->result->evaluations > self->options->max_evaluations)
            return oq_fail(
                tail->result, OQ_BUDGET,
                "the evaluations ran out before the tail settled: raise max_evaluations");
        for (size_t j = 0; k == 0 && j < RUNGS; j++)
            depth[j] = oq_min(j ? 3 * depth[j - 1] : next, tail->deepest);
        if (k == 0)
            OQ_TRY(oq_probe_tail(tail, RUNGS, depth, rungs));
        const oq_probe rung = rungs[k];
        next *= 3;
        const bool overflowed = !isfinite(oq_norm1(rung.mass)) || !isfinite(rung.rise);
        if (rung.mass == 0 ? oq_zero_may_be_overflow(tail, depth[k]) : overflowed)
            continue;
        reached = depth[k];
        OQ_TRY(step_onto(self, reached, rung));
        if (is_done(self))
            return OQ_OK;
    }
    return settle_for_less(self, reached);
}

oq_status oq_find_tail_end(oq_tail_end *out, const oq_tail *tail, const oq_options *options) {
    search self = {tail, options, .best = out};
    *out = (oq_tail_end){tail->start, {.error = INFINITY}};
    const oq_status status = climb_down(&self);
    out->target = target_of(&self);
    return status;
}
