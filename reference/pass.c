/* A survey proves f and g to be polynomials on each of its cells. The cells are then divided as
 * far as the singular factors and the oscillation need.
 *  - A panel on a singular point shrinks until it hardly oscillates: product integration.
 *  - A panel with few oscillations: Gauss-Legendre.
 *  - A panel with many, and no stationary point near: its integral is the difference of a
 *    non-oscillatory antiderivative. Along a run of such panels the differences telescope, so
 *    only the run's two ends are computed.
 * Towards a singular or stationary point the panels halve, so there are O(log w) of them. */
#include "reference/pass.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reference/panel.h"

enum { PROBE_POINTS = 8, GUARD_BITS = 80, MOST_CELLS = 16000, MOST_TAIL_HALVINGS = 64 };

/* In multiplications at the precision of the pass. Each is a few seconds' worth at 50 digits. */
static const double most_survey_work = 2.5e7, most_work = 3e7, antiderivative_work = 13000;

/* Frequencies w dg/dtau, in units of the degree n. The antiderivative is good to exp(-distance
 * in phase to the nearest stationary point); Gauss on 2n nodes manages 2.4 n a piece. */
static const double fast_from = 8, gauss_up_to = 32, gauss_piece = 2.4, singular_up_to = 0.5;

/* In an e-fold of a tail: the panel on its cut may then be halved three times. */
static const double tail_from = 256;

typedef enum { OPEN, FAST, DONE } stretch_state;

typedef struct stretch {
    border low;
    stretch_state state;
    bool joins; /* f and g are analytic across `low` */
    log2_size mass_bound;
    struct stretch *next; /* its `low` is this one's upper end; the last is only an end */
} stretch;

typedef struct {
    const survey *cells;
    integrand function;
    panel work;
    work_mark start;
    pass_settings settings;
    stretch *first;
    log2_size negligible; /* the error that one panel may leave */
    size_t count, settled, antiderivatives;
    bool exhausted;
    mpc_t term;
    pass_result *out;
} pass;

static stretch *stretch_create(stretch *next) {
    stretch *created = mp_allocate(sizeof *created);
    mpfr_init2(created->low.x, MPFR_PREC_MIN);
    created->next = next;
    return created;
}

static void lay_first_stretches(pass *self) {
    const survey_cell *cells = self->cells->cells;
    for (size_t k = self->cells->count + 1; k-- > 0;) {
        stretch *s = self->first = stretch_create(self->first);
        set_exactly(s->low.x, cells[k].low);
        s->low.breakpoint = cells[k].breakpoint;
        s->state = cells[k].dropped ? DONE : OPEN;
        s->joins = k > 0 && !cells[k].breakpoint && cells[k].analytic && cells[k - 1].analytic;
        s->mass_bound = cells[k].mass_bound;
        self->count += !cells[k].dropped;
    }
}

static void divide(pass *self, stretch *s) {
    mpfr_ptr offset = mpc_realref(self->term);
    mpfr_sub(offset, s->next->low.x, s->low.x, MPFR_RNDN);
    mpfr_mul_d(offset, offset, self->settings.divide_at, MPFR_RNDN);
    s->next = stretch_create(s->next);
    add_offset(s->next->low.x, s->low.x, offset, 64);
    s->next->joins = true;
    s->next->mass_bound = s->mass_bound;
    self->count++;
}

/* Whether a mismatch, relative to the panel's own mass, can be let pass. */
static bool negligible(const pass *self, log2_size mismatch, log2_size mass) {
    return mismatch <= -(double)self->settings.bits ||
           log2_product(mismatch, mass) <= self->negligible;
}

static void finish(pass *self, stretch *s, stretch_state state, log2_size error) {
    s->state = state;
    self->settled++;
    self->out->error = log2_sum(self->out->error, error);
}

static void add_term(pass *self, stretch *s, log2_size error) {
    mpc_add(self->out->value, self->out->value, self->term, MPC_RNDNN);
    finish(self, s, DONE, error);
}

static void try_singular(pass *self, stretch *s) {
    const panel_fit fit = panel_sample(&self->work);
    if (!negligible(self, fit.mismatch, fit.mass))
        return;
    const log2_size mismatch = panel_integrate_singular(&self->work, self->term);
    if (negligible(self, mismatch, fit.mass))
        add_term(self, s, log2_product(mismatch, fit.mass));
}

static void try_fast(pass *self, stretch *s) {
    const log2_size slowness = panel_slowness_tail(&self->work);
    if (slowness > -(double)self->settings.bits)
        return;
    const panel_fit fit = panel_sample(&self->work);
    if (negligible(self, fit.mismatch, fit.mass))
        finish(self, s, FAST, log2_product(log2_sum(fit.mismatch, slowness), fit.mass));
}

static bool is_curved(const pass *self) {
    return !formula_is_x(self->function.typed->g) && !mpfr_zero_p(self->function.w);
}

/* f takes the degree n, the factors as much again, and the oscillation the rest. */
static void try_gauss(pass *self, stretch *s, double most_frequency) {
    const double n = (double)self->work.grid.degree;
    const bool curved = is_curved(self);
    const double frequency = curved ? panel_effective_frequency(&self->work) : most_frequency;
    if (frequency > fmax(2 * most_frequency, gauss_piece * n))
        return; /* halving gains more than further pieces would */
    const bool plain = self->function.typed->factor_count == 0 && !curved;
    const gauss_size size = plain && frequency <= 1 ? GAUSS_SMALL
                            : frequency <= n / 8    ? GAUSS_MEDIUM
                                                    : GAUSS_LARGE;
    /* A panel with a small share of the mass needs fewer bits. */
    const double slack = fmin(self->cells->mass - s->mass_bound, (double)self->settings.bits);
    self->function.slack = slack > 0 ? (slong)slack : 0;
    panel_integrate_regular(&self->work, size, 1 + (size_t)(frequency / (gauss_piece * n)),
                            self->term);
    self->function.slack = 0;
    add_term(self, s, -INFINITY);
}

static bool is_worth_sampling(const pass *self, frequency_range range) {
    const double n = (double)self->work.grid.degree;
    if (self->work.singular)
        return range.most <= singular_up_to * n;
    return range.most <= gauss_up_to * n || range.least >= fast_from * n;
}

/* Finishes the panel in self->work if a rule can take it. */
static void try_to_finish(pass *self, stretch *s) {
    panel *work = &self->work;
    const size_t n = work->grid.degree;
    if (!work->singular && !panel_is_clear(work))
        return;
    frequency_range range = panel_sample_frequency(work, n / PROBE_POINTS);
    if ((range.most > 0.125 || is_curved(self)) && is_worth_sampling(self, range))
        range = panel_sample_frequency(work, 1);
    if (!is_worth_sampling(self, range))
        return;
    if (work->singular)
        try_singular(self, s);
    else if (range.least >= fast_from * (double)n)
        try_fast(self, s);
    else
        try_gauss(self, s, range.most);
}

static double work_done(const pass *self) {
    return work_since(self->start) / step_cost(self->function.precision) +
           antiderivative_work * (double)self->antiderivatives;
}

static bool leave_out(pass *self, stretch *s) {
    if (work_done(self) <= most_work && !work_is_cancelled() &&
        self->count <= 4 * (size_t)MOST_CELLS)
        return false;
    self->exhausted = true;
    finish(self, s, DONE, s->mass_bound);
    return true;
}

static void visit(pass *self, stretch *s) {
    if (self->settings.progress)
        self->settings.progress("panels integrated", self->settled, self->count);
    if (leave_out(self, s))
        return;
    size_t logs;
    const bool at_low = integrand_singularity(&self->function, s->low.x, NULL, &logs);
    const bool at_high = integrand_singularity(&self->function, s->next->low.x, NULL, &logs);
    panel_place(&self->work, at_high ? &s->next->low : &s->low, at_high ? &s->low : &s->next->low);
    if (!(at_low && at_high))
        try_to_finish(self, s);
    if (s->state == OPEN)
        divide(self, s);
}

static int heavier_first(const void *left, const void *right) {
    const stretch *a = *(stretch *const *)left, *b = *(stretch *const *)right;
    return a->mass_bound != b->mass_bound ? (a->mass_bound < b->mass_bound ? 1 : -1)
                                          : mpfr_cmp(a->low.x, b->low.x);
}

/* In order of mass, so that it is the least that is left out if the work runs out. */
static void refine(pass *self) {
    const size_t bytes = self->cells->count * sizeof(stretch *);
    stretch **order = mp_allocate(bytes);
    size_t count = 0;
    for (stretch *s = self->first; s->next; s = s->next)
        order[count++] = s;
    qsort(order, count, sizeof(stretch *), heavier_first);
    for (size_t k = 0; k < count; k++) {
        const stretch *end = order[k]->next;
        for (stretch *s = order[k]; s != end && !self->function.problem[0];) {
            if (s->state == OPEN)
                visit(self, s);
            else
                s = s->next;
        }
    }
    mp_release(order, bytes);
}

static void add_antiderivative(pass *self, const border *at, const border *inward, int sign) {
    panel_place(&self->work, at, inward);
    self->out->error = log2_sum(self->out->error, panel_antiderivative(&self->work, self->term));
    (sign > 0 ? mpc_add : mpc_sub)(self->out->value, self->out->value, self->term, MPC_RNDNN);
    self->antiderivatives++;
}

/* The antiderivative jumps wherever f or g is not analytic, so a run ends there. */
static void add_fast_runs(pass *self) {
    bool in_run = false;
    for (stretch *s = self->first; s->next; s = s->next) {
        if (s->state != FAST || (!in_run && leave_out(self, s)))
            continue;
        if (!in_run)
            add_antiderivative(self, &s->low, &s->next->low, -1);
        in_run = s->next->state == FAST && s->next->joins;
        if (!in_run)
            add_antiderivative(self, &s->next->low, &s->low, 1);
    }
}

/* Beyond its cut, a smooth tail is the antiderivative there. */
static void add_tail(pass *self, const tail_survey *tail, int direction) {
    border at = {.breakpoint = false}, outward = at;
    mpfr_t offset;
    mpfr_inits2(64, at.x, outward.x, offset, (mpfr_ptr)NULL);
    set_exactly(at.x, tail->cut);
    const log2_size distance =
        arf_is_inf(tail->end) ? log2_of_arf(tail->cut) : log2_distance(tail->cut, tail->end);
    const double least = 2 * fast_from * (double)self->work.grid.degree;
    log2_size mismatch = INFINITY;
    for (long octaves = 2; mismatch > -(double)self->settings.bits &&
                           octaves < MOST_TAIL_HALVINGS && !work_is_cancelled();
         octaves++) {
        mpfr_set_si_2exp(offset, direction, lround(distance) - octaves, MPFR_RNDN);
        add_offset(outward.x, at.x, offset, 64);
        panel_place(&self->work, &at, &outward);
        const frequency_range range = panel_sample_frequency(&self->work, 1);
        mismatch = log2_sum(panel_slowness_tail(&self->work), panel_sample(&self->work).mismatch);
        if (range.least < least)
            break;
    }
    add_antiderivative(self, &at, &outward, -direction);
    self->out->error =
        log2_sum(self->out->error, log2_product(complex_size(self->term), mismatch + 8));
    mpfr_clears(at.x, outward.x, offset, (mpfr_ptr)NULL);
}

static void integrate_cells(pass *self, size_t degree) {
    panel_init(&self->work, &self->function, degree);
    mpc_init2(self->term, self->function.precision);
    lay_first_stretches(self);
    refine(self);
    if (!self->function.problem[0])
        add_fast_runs(self);
    for (size_t side = 0; side < 2 && !self->function.problem[0] && !work_is_cancelled(); side++)
        if (self->cells->tails[side].verdict == TAIL_SMOOTH &&
            !self->cells->tails[side].fades_at_cut)
            add_tail(self, &self->cells->tails[side], side ? 1 : -1);
    if (self->cells->points.reversed)
        mpc_neg(self->out->value, self->out->value, MPC_RNDNN);
    for (stretch *s = self->first, *next; s; s = next) {
        next = s->next;
        mpfr_clear(s->low.x);
        mp_release(s, sizeof *s);
    }
    mpc_clear(self->term);
    panel_clear(&self->work);
}

static log2_size at_frequency(survey_error error, log2_size w) {
    return log2_sum(error.amplitude, log2_product(error.phase, w));
}

void name_problem(pass_result *out, const char *message) {
    snprintf(out->problem, sizeof out->problem, "%s (x = %.15g)", message, out->where);
}

static void conclude(const pass *self) {
    pass_result *out = self->out;
    const survey *cells = self->cells;
    /* A pass with more bits costs some four times as much. */
    out->final = cells->verdict != SURVEY_COMPLETE || work_done(self) > most_work / 8;
    out->verdict = cells->verdict;
    out->where = cells->where;
    out->has_complex_f = self->function.saw_complex_f;
    out->certified = cells->proved && !self->exhausted;
    if (self->function.problem[0])
        memcpy(out->problem, self->function.problem, sizeof out->problem);
    else if (self->exhausted && cells->verdict == SURVEY_COMPLETE)
        snprintf(out->problem, sizeof out->problem,
                 "there are too many panels: ask for fewer digits, or split the interval");
    else if (cells->verdict != SURVEY_COMPLETE)
        name_problem(out, survey_message(cells->verdict));
    if (self->function.problem[0] || out->error == INFINITY) {
        mpc_set_nan(out->value);
        out->error = INFINITY;
        out->final = true;
        out->certified = false;
    }
}

void pass_run(pass_result *out, const integral *problem, const formula *w, pass_settings settings) {
    use_widest_exponents();
    mpfr_t frequency;
    mpfr_init2(frequency, 64);
    set_to_constant(w, frequency);
    const log2_size w_size = real_size(frequency);
    mpfr_clear(frequency);

    /* A panel as wide as its distance from a singularity gains 2.5 bits a degree. */
    const double bits = (double)settings.bits;
    const size_t degree = PROBE_POINTS * (size_t)ceil(bits / 2.1 / PROBE_POINTS);
    const survey_settings aims = {
        .degree = degree,
        .bits = bits,
        .phase_bits = bits + (double)settings.angle_bits,
        .negligible_bits = bits + 4,
        .angle_bits = (double)settings.angle_bits,
        .divide_at = settings.divide_at,
        .with_phase = w_size > -INFINITY,
        .frequency = w_size,
        .least_radians = log2(tail_from * (double)degree),
        .most_cells = MOST_CELLS,
        .most_work = most_survey_work * step_cost(settings.bits),
        .progress = settings.progress,
    };
    survey cells;
    survey_make(&cells, problem, &aims);

    const log2_size phase_size = formula_is_x(problem->g) ? fmax(log2_of_arf(cells.points.low),
                                                                 log2_of_arf(cells.points.high))
                                                          : cells.phase_size;
    const log2_size angle = fmin(fmax(log2_product(w_size, phase_size), 0), 2048);
    const mpfr_prec_t precision =
        settings.bits + GUARD_BITS + FLINT_MAX(settings.angle_bits, (mpfr_prec_t)angle);
    const log2_size rough = at_frequency(cells.rough, w_size);
    const log2_size rounding =
        cells.mass + fmax(-bits, rounding_of_ends(cells.points.low, cells.points.high));
    *out = (pass_result){
        .error = log2_sum(log2_sum(rough, at_frequency(cells.smooth, w_size)), rounding)};
    mpc_init2(out->value, precision);
    mpc_set_ui(out->value, 0, MPC_RNDNN);
    pass self = {.cells = &cells,
                 .settings = settings,
                 .negligible = fmax(cells.mass - bits, rough - 12),
                 .out = out,
                 .start = work_now()};
    integrand_init(&self.function, problem, &cells, w, precision);
    log2_size mass_bound = -INFINITY;
    for (size_t k = 0; k < cells.count; k++)
        mass_bound = log2_sum(mass_bound, cells.cells[k].mass_bound);
    if (rough < mass_bound - 4 || rough == -INFINITY)
        integrate_cells(&self, degree);
    else /* no digit could come of it */
        out->error = log2_sum(out->error, mass_bound);
    conclude(&self);
    integrand_clear(&self.function);
    survey_clear(&cells);
}
