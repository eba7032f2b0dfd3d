/* A tail can end in three ways:
 *  - the phase is fast, and the rest is -p exp(i w g), with p the slowly varying solution of
 * Levin's equation p' + i w g' p = f s;
 *  - the phase stands still, and f s is a power of the depth;
 *  - the rest is negligible.
 *
 * 1. Walk outward with single probes, each three times as deep as the last.
 * 2. Where they suggest an ending, look ahead (look_ahead.h). That gives an error for each of the
 *    three, and the least so far is kept.
 * 3. Stop when that error meets the target, or is only rounding.
 * 4. If the callbacks give out first, take the best ending there is, or say why there is none.
 * 5. The probes may have missed a peak: scan for one, and start again beyond it. */
#include "auto/forms/lanes_scalar.h"

#include "auto/closures/look_ahead.h"
#include "auto/forms/evaluate.h"

enum { PROBES_A_CALL = 6 };

/* Leaves nearly all of the tolerance to the panels, even if |I| is guessed ten times too large.
 * Levin's ending may take more, since its error is mostly a bound on a jump that is seldom there.
 */
static const double tolerance_share = 1.0 / 64, levin_share = 1.0 / 16;

/* Levin's series at a point then errs by exp(-128), and magnifies noise some hundredfold. */
static const double least_radians = 128;

/* A look ahead finds 1 / (1 + x) smooth to rounding from this depth on, and to that share before.
 */
static const double settled_depth = 50, early_roughness = 1e-7;

/* No ending looks likely on a divergent tail such as 1 / (1 + x) at w = 0. So one look is taken
 * anyway at this step, a depth of 2e15, and at each odd multiple of it. */
enum { BLIND_LOOK_STEP = 32 };

/* After a look at step n, the next n / 16 steps take none. The 630 steps to the largest double then
 * take some 70 looks. */
enum { PAUSE_DIVISOR = 16 };

typedef struct {
    oq_tail *tail;
    oq_tolerance tolerance;
    double least_depth; /* the panels may already reach so far */
    oq_far_probes far;
    oq_probe last[3];           /* of the walk, the latest first */
    size_t steps, steady_steps; /* all of them; those since the mass last changed its sign */
    double zero_at; /* where f drops to 0 in a tail that is left out as negligible; or 0 */
    bool has_faded; /* the level has been far below its largest */
    size_t pause;   /* steps to pass before the next look ahead */
} search;

static double target_of(const search *self, oq_ending ending) {
    return (ending == OQ_BY_LEVIN ? levin_share : tolerance_share) *
           oq_max(self->tolerance.atol, self->tolerance.rtol * self->tail->scale);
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
        const oq_status status = oq_panel_fit(&panel, tail->integrand, &span, NULL);
        if (status == OQ_NOT_FINITE)
            continue;
        OQ_TRY(status);
        close_with(&panel, tail->problem, out);
        if ((out->error < INFINITY && panel.fit.error + panel.phase.error == 0) ||
            fabs(tail->problem->w * panel.phase.rise) < 2 * least_radians)
            break;
    }
    return OQ_OK;
}

static void keep(search *self, oq_ending ending, double depth, oq_closure beyond) {
    self->tail->ending = ending;
    self->tail->depth = depth;
    self->tail->beyond = beyond;
}

/* What has faded and comes back may be the rounding of a difference, as in 1/x - log(1 + 1/x). So
 * may what follows noise. */
static oq_status refuse(const search *self) {
    const oq_tail *tail = self->tail;
    bool is_in_doubt = self->has_faded;
    if (!is_in_doubt && self->far.verdict == OQ_DIVERGENT && oq_is_sampled_to_infinity(tail))
        OQ_TRY(oq_find_growing_noise(tail, self->far.depth[1], &is_in_doubt));
    return oq_refuse_tail(tail, is_in_doubt ? OQ_UNRESOLVED : self->far.verdict);
}

/* The first probe that is 0, unless the one before it was already far too small to matter. */
static double sudden_zero_in(const oq_look_ahead *seen, double negligible) {
    size_t j = 0;
    while (j < OQ_POINTS && seen->probes[j].mass != 0)
        j++;
    return j == OQ_POINTS ||
                   (j > 0 && OQ_MOST_E_FOLDS * oq_norm1(seen->probes[j - 1].mass) <= negligible)
               ? 0
               : seen->depth[j];
}

/* Step 2. */
static oq_status look_from(search *self, double depth) {
    oq_tail *tail = self->tail;
    const double target = target_of(self, OQ_AS_NEGLIGIBLE),
                 *least_error = &self->tail->beyond.error;
    oq_look_ahead seen;
    OQ_TRY(oq_look_ahead_from(&seen, tail, depth, target));
    if (self->far.count == 0 && seen.probes[OQ_DEGREE].mass != 0)
        OQ_TRY(oq_take_far_probes(&self->far, tail, target));
    /* A caller who vouches for an oscillating tail may know more than the far probes do. */
    if (self->far.verdict != OQ_OK && !(oq_is_vouched_for(tail->problem) && tail->problem->w != 0))
        return seen.is_smooth ? refuse(self) : OQ_OK;

    oq_closure beyond;
    const double unexplained = oq_error_of_levin(&seen, &self->far, least_radians);
    if (unexplained < INFINITY && (unexplained <= target_of(self, OQ_BY_LEVIN) ||
                                   (seen.is_smooth && seen.roughness < 64 * DBL_EPSILON))) {
        OQ_TRY(close_by_levin(tail, depth, &beyond));
        beyond.error += unexplained;
        if (beyond.error < *least_error)
            keep(self, OQ_BY_LEVIN, depth, beyond);
    }
    beyond = (oq_closure){.error = oq_error_of_power_law(&seen, &self->far)};
    if (beyond.error < *least_error) {
        const oq_split x = oq_tail_point(tail, depth);
        OQ_TRY(oq_call_g(tail->problem, 1, &x, &beyond.node.g, tail->integrand->result));
        beyond.node.error = 2 * DBL_EPSILON * fabs(beyond.node.g.high);
        beyond.value = seen.probes[0].mass / seen.decay;
        keep(self, OQ_BY_POWER_LAW, depth, beyond);
    }
    size_t first;
    const double left_out = oq_error_of_dropping(&seen, &self->far, target, &first);
    if (left_out <= target && *least_error > target_of(self, tail->ending)) {
        keep(self, OQ_AS_NEGLIGIBLE, seen.depth[first], (oq_closure){.error = left_out});
        self->zero_at = sudden_zero_in(&seen, target);
    }
    return OQ_OK;
}

static bool suggests_an_ending(const search *self, double depth) {
    const oq_probe *last = self->last;
    const double target = target_of(self, OQ_AS_NEGLIGIBLE), mass = oq_norm1(last[0].mass);
    const double radians = oq_probe_radians(self->tail, last[0]);
    if (radians >= least_radians)
        return depth >= settled_depth || isfinite(self->tail->end.high) ||
               early_roughness * oq_probe_level(self->tail, last[0]) <= target;
    if (mass <= target || self->steps % (2 * (size_t)BLIND_LOOK_STEP) == BLIND_LOOK_STEP)
        return true;
    /* A power law has equal ratios from step to step. */
    return self->steps >= 3 && mass < oq_norm1(last[1].mass) && radians * mass <= target &&
           mass * oq_norm1(last[0].mass / last[1].mass * (last[2].mass / last[1].mass) - 1) <=
               target;
}

/* Step 3. The rounding of an ending does not fall much with its depth. */
static bool is_done(const search *self) {
    const oq_closure *beyond = &self->tail->beyond;
    return beyond->error <= target_of(self, self->tail->ending) ||
           beyond->error <= 64 * DBL_EPSILON * oq_max(self->tail->scale, oq_norm1(beyond->value));
}

static oq_status take_step(search *self, double depth, oq_probe probe) {
    const bool changed_sign = creal(probe.mass * conj(self->last[0].mass)) < 0;
    self->steady_steps = changed_sign ? 0 : self->steady_steps + 1;
    self->steps++;
    self->last[2] = self->last[1];
    self->last[1] = self->last[0];
    self->last[0] = probe;
    /* Where the phase is fast, a level that still rises says nothing of |I|. */
    if (self->steps == 1 || oq_probe_radians(self->tail, probe) < least_radians)
        self->tail->scale = oq_max(oq_probe_level(self->tail, probe), self->tail->scale);
    self->has_faded |= oq_probe_level(self->tail, probe) < 0x1p-16 * self->tail->scale;
    if (self->pause > 0 || !suggests_an_ending(self, depth)) {
        self->pause -= self->pause > 0;
        return OQ_OK;
    }
    self->pause = self->steps / PAUSE_DIVISOR;
    return look_from(self, depth);
}

/* The largest mass over the last 4% before this depth; infinite if one has no value. */
static oq_status largest_mass_before(const oq_tail *tail, double depth, double *largest) {
    enum { COUNT = 16 };
    double depths[COUNT];
    oq_probe probes[COUNT];
    for (size_t j = 0; j < COUNT; j++)
        depths[j] = depth * (1 - 0.04 * (double)(COUNT - 1 - j) / COUNT);
    OQ_TRY(oq_probe_tail(tail, COUNT, depths, probes));
    *largest = 0;
    for (size_t j = 0; j < COUNT; j++)
        *largest =
            isnan(oq_norm1(probes[j].mass)) ? INFINITY : oq_max(*largest, oq_norm1(probes[j].mass));
    return OQ_OK;
}

/* The walk's steps are too long to see that exp(-x) cosh(0.95 x)^2 / cosh(x) has died when it
 * overflows. A mass that falls like r^-p leaves 1 / p of itself, and this allows for twice that. */
static oq_status end_before_failure(search *self, double alive) {
    oq_tail *tail = self->tail;
    oq_probe probe;
    for (double dead = 3 * alive; dead > 1.01 * alive;) {
        const double middle = sqrt(alive) * sqrt(dead);
        OQ_TRY(oq_probe_tail(tail, 1, &middle, &probe));
        *(isfinite(oq_norm1(probe.mass)) && isfinite(probe.rise) ? &alive : &dead) = middle;
    }
    const double other_end = tail->direction > 0 ? tail->problem->from : -tail->problem->to;
    const double nearest = oq_max(other_end, alive * 0x1p-16);
    if (alive < self->least_depth || alive < 4 * nearest)
        return OQ_OK;
    /* Cuts may have put the tail's start far out, where it shows nothing of the scale. */
    for (int steps = 1; alive > nearest * pow(3, steps); steps++) {
        const double depth = alive / pow(3, steps);
        OQ_TRY(oq_probe_tail(tail, 1, &depth, &probe));
        if (isfinite(oq_probe_level(tail, probe)))
            tail->scale = oq_max(tail->scale, oq_probe_level(tail, probe));
    }
    double last, earlier;
    OQ_TRY(largest_mass_before(tail, alive, &last));
    OQ_TRY(largest_mass_before(tail, alive / 2, &earlier));
    const double p = log2(earlier / last);
    if (p > 8 && p < INFINITY && last <= 64 * target_of(self, OQ_AS_NEGLIGIBLE))
        keep(self, OQ_AS_NEGLIGIBLE, alive, (oq_closure){.error = 2 * last / p});
    return OQ_OK;
}

/* Step 4. `depth` is that of the last probe that had a value. */
static oq_status settle_for_less(search *self, double depth, bool ran_out_of_doubles) {
    oq_tail *tail = self->tail;
    const bool is_steady =
        self->steady_steps == self->steps || self->steady_steps >= BLIND_LOOK_STEP;
    if (self->far.count == 0)
        OQ_TRY(oq_take_far_probes(&self->far, tail, target_of(self, OQ_AS_NEGLIGIBLE)));
    if (self->far.verdict != OQ_OK && is_steady && self->tail->beyond.error == INFINITY)
        return refuse(self);
    /* The deepest look whose samples all have values, with four octaves to spare at each end. */
    const double last_look = ldexp(depth, -OQ_LOOK_AHEAD_OCTAVES - 4);
    if (is_steady && last_look > 16 * self->least_depth)
        OQ_TRY(look_from(self, last_look));
    if (self->tail->beyond.error == INFINITY && !ran_out_of_doubles && isinf(tail->end.high))
        OQ_TRY(end_before_failure(self, depth));
    if (self->tail->beyond.error < INFINITY)
        return OQ_OK;
    if (!ran_out_of_doubles && !oq_zero_may_be_overflow(tail, depth))
        return oq_fail_at(tail->integrand->result, OQ_NOT_FINITE,
                          "f or g is NaN or infinite before the tail has settled: check it here",
                          oq_tail_point(tail, 3 * depth).high);
    return oq_fail_at(tail->integrand->result, OQ_UNRESOLVED,
                      "the tail never settles: put an oscillation of f into the kernel",
                      tail->end.high);
}

/* Step 1. One probe without a value is passed over, and two in a row end the walk. */
static oq_status walk(search *self) {
    const oq_tail *tail = self->tail;
    double depth[PROBES_A_CALL], next = self->least_depth, reached = next / 3;
    oq_probe probes[PROBES_A_CALL];
    for (size_t k = 0, failures = 0; !is_done(self); k = (k + 1) % PROBES_A_CALL) {
        if (failures == 2 || 9 * next >= tail->deepest) /* a look ahead needs some room */
            return settle_for_less(self, reached, failures == 0);
        for (size_t j = 0; k == 0 && j < PROBES_A_CALL; j++)
            depth[j] = oq_min(j ? 3 * depth[j - 1] : next, tail->deepest);
        if (k == 0)
            OQ_TRY(oq_probe_tail(tail, PROBES_A_CALL, depth, probes));
        next *= 3;
        const bool failed = probes[k].mass == 0
                                ? oq_zero_may_be_overflow(tail, depth[k])
                                : !isfinite(oq_norm1(probes[k].mass)) || !isfinite(probes[k].rise);
        failures = failed ? failures + 1 : 0;
        if (!failed)
            OQ_TRY(take_step(self, reached = depth[k], probes[k]));
    }
    return OQ_OK;
}

static oq_status allow_for_false_zero(oq_tail *tail, double zero_at) {
    oq_false_zero found;
    OQ_TRY(oq_find_false_zero(tail, tail->start, zero_at, tail->target, &found));
    tail->beyond.error += found.lost;
    return found.lost < INFINITY
               ? OQ_OK
               : oq_fail_by(
                     tail->integrand->result, OQ_UNRESOLVED, OQ_CAUSE_FALSE_ZERO,
                     "f overflows or cancels to 0 here, before the tail has settled: rewrite it",
                     oq_tail_point(tail, found.depth).high);
}

oq_status oq_close_tail(oq_tail *tail, oq_tolerance tolerance, oq_scan scan) {
    search self = {tail, tolerance, oq_max(tail->start, tail->depth)};
    OQ_TRY(walk(&self));
    tail->target = target_of(&self, tail->ending);
    if (tail->ending == OQ_AS_NEGLIGIBLE && self.zero_at > 0)
        OQ_TRY(allow_for_false_zero(tail, self.zero_at));
    tail->last_scan = scan == OQ_NO_SCAN ? tail->last_scan : scan;
    if (scan == OQ_NO_SCAN || oq_is_vouched_for(tail->problem))
        return OQ_OK;
    OQ_TRY(oq_find_peaks(tail, tail->ending == OQ_AS_NEGLIGIBLE ? scan : OQ_SPARSE_SCAN,
                         tail->target)); /* step 5 */
    if (tail->start <= tail->depth)
        return OQ_OK;
    tail->beyond = (oq_closure){.error = INFINITY};
    return oq_close_tail(tail, tolerance, OQ_NO_SCAN);
}
