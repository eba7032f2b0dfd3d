/* Panels are divided, a generation at a time, until polynomials match f s and g on each.
 *  - A panel on a singular point shrinks until it hardly oscillates: product integration.
 *  - A panel with few oscillations: Gauss-Legendre.
 *  - A panel with many, and no stationary point near: its integral is the difference of a
 *    non-oscillatory antiderivative. Along a run of such panels the differences telescope, so
 *    only the run's two ends are computed.
 * Towards a singular or stationary point the panels halve, so there are O(log w) of them. */
#include "reference/pass.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "reference/panel.h"

enum { MOST_PANELS = 12000, PROBE_POINTS = 8, FIRST_TRUSTED_DEPTH = 3 };

/* Frequencies w dg/dtau, in units of the degree n. The antiderivative is good to exp(-distance
 * in phase to the nearest stationary point); Gauss on 2n nodes manages 2.4 n a piece. */
static const long double fast_from = 8, gauss_up_to = 32, gauss_piece = 2.4L, singular_up_to = 0.5L;

typedef enum { OPEN, FAST, DONE } stretch_state;

typedef struct stretch {
    mpfr_t low;
    stretch_state state;
    bool is_cut; /* `low` is one of the first cuts, where f or g may have a kink */
    long double mass;
    struct stretch *next; /* its `low` is this one's upper end; the last is only an end */
} stretch;

typedef struct {
    integrand function;
    panel work;
    pass_settings settings;
    stretch *first;
    long double total_mass;
    size_t depth, sampled;
    mpc_t term;
    pass_result *out;
} pass;

static stretch *stretch_create(const pass *self, mpfr_srcptr low, stretch *next) {
    stretch *created = mp_allocate(sizeof *created);
    mpfr_init2(created->low, self->function.precision);
    mpfr_set(created->low, low, MPFR_RNDN);
    created->next = next;
    return created;
}

static void cut_at(pass *self, mpfr_srcptr x) {
    for (stretch *s = self->first; s->next; s = s->next)
        if (mpfr_less_p(s->low, x) && mpfr_less_p(x, s->next->low)) {
            s->next = stretch_create(self, x, s->next);
            s->next->is_cut = true;
        }
}

static void lay_first_cuts(pass *self) {
    integrand *function = &self->function;
    mpfr_ptr x = mpc_realref(self->term);
    self->first = stretch_create(self, function->low, stretch_create(self, function->high, NULL));
    for (size_t k = 0; k < function->typed->factor_count; k++) {
        size_t logs;
        integrand_singularity(function, function->at[k], x, &logs);
        if (mpfr_cmp_si(x, -1) <= 0 && mpfr_lessequal_p(function->low, function->at[k]) &&
            mpfr_lessequal_p(function->at[k], function->high))
            snprintf(function->problem, sizeof function->problem,
                     "the exponents on one point add up to -1 or less, so the integral diverges");
        cut_at(self, function->at[k]);
    }
    landmarks found;
    integral_landmarks(function->typed, &found);
    for (size_t k = 0; k < found.count; k++) {
        mpfr_set_d(x, found.points[k], MPFR_RNDN);
        formula_mp_polish_kink(function->parts[PART_F], x);
        formula_mp_polish_kink(function->parts[PART_G], x);
        cut_at(self, x);
    }
}

static void divide(pass *self, stretch *s) {
    mpfr_ptr x = mpc_realref(self->term);
    mpfr_sub(x, s->next->low, s->low, MPFR_RNDN);
    mpfr_mul_d(x, x, self->settings.split, MPFR_RNDN);
    mpfr_add(x, x, s->low, MPFR_RNDN);
    s->next = stretch_create(self, x, s->next);
    s->next->mass = s->mass /= 2;
}

/* Whether a mismatch, relative to the panel's own mass, can be let pass. */
static bool negligible(const pass *self, const stretch *s, long double mismatch) {
    const long double aim = ldexpl(1, -(int)self->settings.bits);
    return mismatch <= aim ||
           (self->depth >= FIRST_TRUSTED_DEPTH && mismatch * s->mass <= aim * self->total_mass);
}

/* What the rounding of x does to the samples. Near 1, the panel cannot be divided further. */
static long double graininess(const pass *self) {
    return ldexpl(real_size(self->work.anchor) / real_size(self->work.width),
                  16 - (int)self->function.precision);
}

static void finish(pass *self, stretch *s, stretch_state state, long double mismatch) {
    s->state = state;
    self->out->error += fminl(mismatch, 1) * s->mass;
}

static bool worth_sampling(const pass *self, frequency_range range) {
    const long double n = (long double)self->work.grid.degree;
    if (self->work.singular)
        return range.most <= singular_up_to * n;
    return range.most <= gauss_up_to * n || range.least >= fast_from * n;
}

/* Finishes the panel in self->work if it is resolved. */
static void try_to_finish(pass *self, stretch *s) {
    panel *work = &self->work;
    const size_t n = work->grid.degree;
    if (!worth_sampling(self, panel_sample_frequency(work, n / PROBE_POINTS)))
        return;
    const panel_fit fit = panel_sample(work);
    self->sampled++;
    s->mass = fit.mass;
    if (s->mass > 0 && negligible(self, s, 1)) {
        finish(self, s, DONE, 1);
        return;
    }
    const long double grain = graininess(self);
    long double mismatch = fit.amplitude + fit.phase;
    if (!negligible(self, s, mismatch) && mismatch > grain)
        return;
    const frequency_range range = panel_sample_frequency(work, 1);
    if (!worth_sampling(self, range))
        return;

    if (work->singular) {
        mismatch += panel_integrate_singular(work, self->term);
        if (!negligible(self, s, mismatch) && mismatch > grain)
            return;
    } else if (range.least >= fast_from * (long double)n) {
        const long double slowness = fit.phase + panel_slowness_tail(work);
        if (slowness <= fmaxl(grain, ldexpl(1, -(int)self->settings.bits)))
            finish(self, s, FAST, mismatch + slowness);
        return;
    } else {
        const size_t pieces = 1 + (size_t)(range.most / (gauss_piece * (long double)n));
        panel_integrate_regular(work, pieces, self->term);
        self->sampled += pieces;
    }
    mpc_add(self->out->value, self->out->value, self->term, MPC_RNDNN);
    finish(self, s, DONE, mismatch);
}

static void visit(pass *self, stretch *s) {
    size_t logs;
    const bool at_low = integrand_singularity(&self->function, s->low, NULL, &logs);
    const bool at_high = integrand_singularity(&self->function, s->next->low, NULL, &logs);
    panel_place(&self->work, at_high ? s->next->low : s->low, at_high ? s->low : s->next->low);
    if (self->sampled > MOST_PANELS || self->depth > 3 * (size_t)self->settings.bits ||
        graininess(self) > 1) {
        /* Its mass may hide a singularity, or may never have been sampled. */
        self->out->error += s->mass > 0 ? 1000 * s->mass : INFINITY;
        self->out->exhausted = true;
        s->state = DONE;
        return;
    }
    if (!(at_low && at_high))
        try_to_finish(self, s);
    if (s->state == OPEN)
        divide(self, s);
}

static void refine(pass *self) {
    for (bool open = true; open && !self->function.problem[0]; self->depth++) {
        for (stretch *s = self->first, *next; s->next && !self->function.problem[0]; s = next) {
            next = s->next;
            if (s->state == OPEN)
                visit(self, s);
        }
        open = false;
        self->total_mass = 0;
        for (const stretch *s = self->first; s->next; s = s->next) {
            open |= s->state == OPEN;
            self->total_mass += s->mass;
        }
    }
}

/* A kink on the border of two panels shows in neither, and the antiderivative jumps there. So a
 * run ends at each first cut; the other borders fall on no number that a formula would name. */
static void add_fast_runs(pass *self) {
    bool in_run = false;
    for (const stretch *s = self->first; s->next; s = s->next) {
        if (s->state == FAST && !in_run) {
            panel_place(&self->work, s->low, s->next->low);
            self->out->error += panel_antiderivative(&self->work, self->term);
            mpc_sub(self->out->value, self->out->value, self->term, MPC_RNDNN);
        }
        in_run = s->state == FAST && s->next->state == FAST && !s->next->is_cut;
        if (s->state == FAST && !in_run) {
            panel_place(&self->work, s->next->low, s->low);
            self->out->error += panel_antiderivative(&self->work, self->term);
            mpc_add(self->out->value, self->out->value, self->term, MPC_RNDNN);
        }
    }
}

void pass_run(pass_result *out, const integral *problem, const formula *w, pass_settings settings) {
    const mpfr_prec_t precision = settings.bits + settings.guard;
    *out = (pass_result){0};
    mpc_init2(out->value, precision);
    mpc_set_ui(out->value, 0, MPC_RNDNN);

    /* A panel as wide as its distance from a singularity gains 2.5 bits a degree. */
    const size_t degree = PROBE_POINTS * (size_t)ceil((double)settings.bits / 2.2 / PROBE_POINTS);
    pass self = {.settings = settings, .out = out};
    integrand_init(&self.function, problem, w, precision);
    panel_init(&self.work, &self.function, degree);
    mpc_init2(self.term, precision);
    lay_first_cuts(&self);
    if (mpfr_less_p(self.function.low, self.function.high)) {
        refine(&self);
        add_fast_runs(&self);
    }
    if (self.function.reversed)
        mpc_neg(out->value, out->value, MPC_RNDNN);
    out->error += ldexpl(self.total_mass, -(int)settings.bits);
    memcpy(out->problem, self.function.problem, sizeof out->problem);

    for (stretch *s = self.first, *next; s; s = next) {
        next = s->next;
        mpfr_clear(s->low);
        mp_release(s, sizeof *s);
    }
    mpc_clear(self.term);
    panel_clear(&self.work);
    integrand_clear(&self.function);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
}
