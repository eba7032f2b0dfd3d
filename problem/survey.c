/* Cells are divided a generation at a time, those with the largest errors first. What counts as
 * negligible depends on the whole mass, so every cell is judged again as that becomes known. */
#include "problem/survey.h"

#include "problem/cell.h"

/* A generation divides the cells whose errors are within this of the worst. */
static const log2_size generation_span = 12;

typedef struct {
    surveyor look;
    cell *first;
    size_t count;
    log2_size first_bound, mass;
    work_mark start;
} work;

static cell *cell_create(const arf_t low, cell *next) {
    cell *created = mp_allocate(sizeof *created);
    arf_init(created->low);
    arf_set(created->low, low);
    created->next = next;
    return created;
}

static void cell_free(cell *freed) {
    for (size_t end = 0; end < 2; end++)
        term_end_free(freed->ends[end].judged);
    arf_clear(freed->low);
    mp_release(freed, sizeof *freed);
}

static void cut(work *self, cell *whole, const arf_t x, bool breakpoint) {
    cell *upper = whole->next = cell_create(x, whole->next);
    upper->ends[1] = whole->ends[1];
    upper->ends[0] = whole->ends[1] = (cell_end){.breakpoint = breakpoint};
    self->count++;
}

static void lay_first_cells(work *self) {
    const exact_points *points = self->look.points;
    self->first = cell_create(points->low, cell_create(points->high, NULL));
    self->count = 1;
    for (const singular_point *at = points->points; at < points->points + points->count; at++) {
        for (cell *here = self->first; here->next; here = here->next)
            if (arf_cmp(here->low, at->at) < 0 && arf_cmp(at->at, here->next->low) < 0)
                cut(self, here, at->at, false);
        if (at->power <= 0 && arf_cmp(points->low, at->at) <= 0 &&
            arf_cmp(at->at, points->high) <= 0) {
            self->look.verdict = SURVEY_EXPONENTS_DIVERGE;
            self->look.where = arf_get_d(at->at, ARF_RND_NEAR);
        }
    }
    self->first_bound = -INFINITY;
    for (cell *here = self->first; here->next && !self->look.verdict; here = here->next)
        cell_examine(&self->look, here);
}

static void weigh(work *self) {
    log2_size bound = -INFINITY;
    self->mass = -INFINITY;
    for (const cell *here = self->first; here->next; here = here->next) {
        self->mass = log2_sum(self->mass, here->mass_seen);
        bound = fmax(bound, here->mass_bound);
    }
    if (!isfinite(self->first_bound))
        self->first_bound = bound;
    const survey_settings *settings = self->look.settings;
    /* A formula that is 0 by cancellation has no mass to measure against, and is let go. */
    const bool all_zero =
        self->mass == -INFINITY && self->look.f_vanishes && isfinite(self->first_bound);
    self->look.negligible =
        fmax((all_zero ? self->first_bound - 200 : self->mass) - settings->negligible_bits,
             settings->in_doubles ? -1100 : -INFINITY);
}

static bool is_negligible(const work *self, const cell *here) {
    return here->mass_bound <= self->look.negligible;
}

static bool is_resolved(const work *self, const cell *here) {
    return here->rough.amplitude <= self->look.negligible &&
           here->rough.phase <= phase_allowance(&self->look, self->look.negligible);
}

/* How far a cell is from being settled, as a mass; -infinity if it is settled. */
static log2_size urgency(const work *self, const cell *here) {
    if (is_negligible(self, here) || is_resolved(self, here))
        return -INFINITY;
    const log2_size per_mass = phase_allowance(&self->look, 0);
    const log2_size phase = log2_product(here->rough.phase, -per_mass);
    return fmin(here->mass_bound, fmax(here->rough.amplitude, phase));
}

static void divide(work *self, cell *whole) {
    arf_t x;
    arf_init(x);
    const breakpoint_place place = cell_find_breakpoint(&self->look, whole, x);
    if (place == NO_BREAKPOINT)
        cell_point(whole, self->look.settings->divide_at, x);
    if (place != BREAKPOINT_ON_END) {
        cut(self, whole, x, place == BREAKPOINT_INSIDE);
        cell_examine(&self->look, whole->next);
    }
    cell_examine(&self->look, whole);
    arf_clear(x);
}

static bool can_go_on(const work *self) {
    const surveyor *look = &self->look;
    return look->verdict == SURVEY_COMPLETE && self->count < look->settings->most_cells &&
           work_since(self->start) < look->settings->most_work && !work_is_spent();
}

static void refine(work *self) {
    while (can_go_on(self)) {
        if (self->look.settings->progress)
            self->look.settings->progress("cells enclosed", self->count, 0);
        weigh(self);
        work_add((double)self->count / 16);
        log2_size worst = -INFINITY;
        for (const cell *here = self->first; here->next; here = here->next)
            worst = here->divisible ? fmax(worst, urgency(self, here)) : worst;
        if (worst == -INFINITY)
            return;
        for (cell *here = self->first, *next; here->next && can_go_on(self); here = next) {
            next = here->next;
            if (here->divisible && urgency(self, here) >= worst - generation_span)
                divide(self, here);
        }
    }
}

/* The mass that a jump or a limit at the cell's end sweeps over, when its place is rounded to an
 * oq_split. */
static log2_size mass_moved(const work *self, const cell *here, size_t end) {
    arf_srcptr x = end ? here->next->low : here->low;
    const bool is_limit = end ? !here->next->next : here == self->first;
    if (!self->look.settings->in_doubles || !(here->ends[end].breakpoint || is_limit))
        return -INFINITY;
    double high, low;
    split_arf(x, &high, &low);
    arf_t rounded;
    arf_init(rounded);
    join_arf(rounded, high, low);
    const log2_size moved = log2_distance(x, rounded);
    arf_clear(rounded);
    const log2_size swept = log2_product(here->mass_bound - here->width, moved);
    /* Far below the rounding of the mass, a limit's is left to that: what is declared gets
     * multiplied by the largest value of a kernel such as Y. */
    return here->ends[end].breakpoint || swept > self->mass - 70 ? swept : -INFINITY;
}

/* Adds a cell's errors to the survey's, and says whether it is dropped. */
static bool account_for(survey *out, const work *self, const cell *here) {
    const bool dropped = is_negligible(self, here) || here->rough.phase == INFINITY ||
                         here->rough.amplitude >= here->mass_bound;
    if (dropped) {
        out->rough.amplitude = log2_sum(out->rough.amplitude, here->mass_bound);
    } else {
        const log2_size moved = log2_sum(mass_moved(self, here, 0), mass_moved(self, here, 1));
        out->rough.amplitude =
            log2_sum(out->rough.amplitude, log2_sum(here->rough.amplitude, moved));
        if (moved > self->mass - 64 && out->verdict == SURVEY_COMPLETE) {
            out->verdict = SURVEY_TOO_STEEP;
            out->where = arf_get_d(here->low, ARF_RND_NEAR);
        }
        if (here->size > -INFINITY)
            out->least_size = fmin(out->least_size, here->size);
        out->rough.phase = log2_sum(out->rough.phase, here->rough.phase);
        out->smooth.amplitude = log2_sum(out->smooth.amplitude, here->smooth.amplitude);
        out->smooth.phase = log2_sum(out->smooth.phase, here->smooth.phase);
    }
    return dropped;
}

static void append_cell(survey *out, const arf_t low, survey_cell kind) {
    survey_cell *added = &out->cells[out->count];
    *added = kind;
    arf_init(added->low);
    arf_set(added->low, low);
}

/* Neighbours that are both dropped become one. Returns whether the upper limit is a breakpoint. */
static bool list_cells(survey *out, const work *self) {
    log2_size worst = -INFINITY;
    bool after_breakpoint = false;
    for (const cell *here = self->first; here->next; here = here->next) {
        const bool dropped = account_for(out, self, here);
        if (!dropped || out->count == 0 || !out->cells[out->count - 1].dropped) {
            append_cell(out, here->low,
                        (survey_cell){.mass_bound = here->mass_bound,
                                      .mass_seen = here->mass_seen,
                                      .breakpoint = after_breakpoint || here->ends[0].breakpoint,
                                      .dropped = dropped,
                                      .analytic = here->analytic && !dropped});
            out->count++;
        }
        after_breakpoint = here->ends[1].breakpoint;
        if (self->look.verdict == SURVEY_COMPLETE && urgency(self, here) > worst) {
            worst = urgency(self, here);
            const survey_verdict stopped = here->cancels ? SURVEY_CANCELS : SURVEY_EXHAUSTED;
            out->verdict = here->is_undecided                    ? SURVEY_UNDECIDED
                           : here->divisible && !here->is_judged ? stopped
                                                                 : SURVEY_TOO_STEEP;
            out->where = arf_get_d(after_breakpoint ? here->next->low : here->low, ARF_RND_NEAR);
        }
    }
    return after_breakpoint;
}

static void finish(survey *out, work *self) {
    out->verdict = self->look.verdict;
    out->where = self->look.where;
    bool ends_on_breakpoint = false;
    out->capacity = self->count + 2;
    out->cells = mp_allocate(out->capacity * sizeof *out->cells);
    if (out->verdict != SURVEY_COMPLETE) {
        append_cell(out, out->points.low, (survey_cell){.dropped = true});
        out->count = 1;
        out->rough.amplitude = INFINITY;
    } else if (self->first) {
        weigh(self);
        out->mass = self->mass;
        out->phase_size = self->look.phase_size;
        ends_on_breakpoint = list_cells(out, self);
    }
    out->proved &= out->verdict == SURVEY_COMPLETE;
    append_cell(out, out->points.high,
                (survey_cell){.breakpoint = ends_on_breakpoint, .dropped = true});
}

/* Each may take half of the work that is left. True if that cut one short. */
static bool survey_tails(survey *out, const integral *typed, const survey_settings *settings) {
    const tail_settings aims = {settings->negligible_bits, settings->with_phase,
                                settings->frequency, settings->least_radians};
    bool is_spent = false;
    for (size_t side = 0; side < 2; side++) {
        const work_mark outer = work_limit(work_left() / 2);
        tail_survey_make(&out->tails[side], typed, &out->points, side, &aims);
        is_spent |= work_is_spent();
        work_restore(outer);
    }
    arf_set(out->points.low, out->tails[0].cut);
    arf_set(out->points.high, out->tails[1].cut);
    return is_spent;
}

static survey_verdict verdict_on(const tail_survey *tail) {
    if (tail->verdict == TAIL_DIVERGES || tail->is_undecided)
        return tail->is_undecided ? SURVEY_UNDECIDED : SURVEY_TAIL_DIVERGES;
    if (tail->verdict == TAIL_UNSETTLED)
        return tail->is_steady ? SURVEY_TAIL_LOST : SURVEY_NEVER_SETTLES;
    return SURVEY_COMPLETE;
}

static void give_tails_their_say(survey *out) {
    for (const tail_survey *tail = out->tails; tail < out->tails + 2; tail++) {
        out->rough.amplitude = log2_sum(out->rough.amplitude, tail->left_out);
        out->proved &= tail->verdict == NO_TAIL || tail->is_bounded;
        if (verdict_on(tail) > out->verdict) {
            out->verdict = verdict_on(tail);
            out->where = arf_get_d(tail->end, ARF_RND_NEAR);
        }
    }
}

void survey_make(survey *out, const integral *typed, const survey_settings *settings) {
    const survey_error none = {-INFINITY, -INFINITY};
    *out = (survey){.smooth = none,
                    .rough = none,
                    .mass = -INFINITY,
                    .least_size = INFINITY,
                    .phase_size = -INFINITY,
                    .proved = true};
    exact_points_init(&out->points, typed);
    const work_mark start = work_now(), outer = work_limit(1.25 * settings->most_work);
    const bool has_short_tail = survey_tails(out, typed, settings);
    survey_settings adapted = *settings;
    adapted.with_phase &= !formula_is_x(typed->g);
    work self = {.look = {.settings = &adapted,
                          .typed = typed,
                          .points = &out->points,
                          .length = log2_distance(out->points.low, out->points.high),
                          .negligible = -INFINITY,
                          .phase_size = -INFINITY,
                          .where = NAN},
                 .start = start};
    approximator_init(&self.look.functions[OF_F], typed->f);
    approximator_init(&self.look.functions[OF_G], typed->g);
    if (out->tails[0].verdict == TAIL_DIVERGES || out->tails[1].verdict == TAIL_DIVERGES) {
        self.look.verdict = SURVEY_DIVERGES; /* they will say more */
    } else if (isfinite(self.look.length)) {
        lay_first_cells(&self);
        refine(&self);
    }
    finish(out, &self);
    give_tails_their_say(out);
    if ((has_short_tail || work_is_spent()) && out->verdict != SURVEY_COMPLETE &&
        survey_has_value(out))
        out->verdict = SURVEY_EXHAUSTED;
    work_restore(outer);
    for (cell *here = self.first, *next; here; here = next) {
        next = here->next;
        cell_free(here);
    }
    approximator_clear(&self.look.functions[OF_F]);
    approximator_clear(&self.look.functions[OF_G]);
}

void survey_clear(survey *self) {
    for (size_t k = 0; k <= self->count; k++)
        arf_clear(self->cells[k].low);
    mp_release(self->cells, self->capacity * sizeof *self->cells);
    exact_points_clear(&self->points);
    tail_survey_clear(&self->tails[0]);
    tail_survey_clear(&self->tails[1]);
}

const char *survey_message(survey_verdict verdict) {
    static const char part_diverges[] =
        "a part of the integrand has no integral here, and the rest may make up for it: "
        "simplify the formula";
    static const char *const messages[] = {
        [SURVEY_TOO_STEEP] = "f or g is singular or too steep here: give a singularity as a log or "
                             "power factor, or shift x so that this point is 0",
        [SURVEY_EXHAUSTED] = "the limit of work was reached before f and g were resolved: simplify "
                             "the formula, put an oscillation of f into g, or split the interval",
        [SURVEY_CANCELS] =
            "f or g cancels here in a way that enclosures cannot follow: simplify the "
            "formula",
        [SURVEY_TAIL_LOST] = "f falls too slowly along this tail, or cancels there in a way that "
                             "enclosures cannot follow: simplify it, or change the variable",
        [SURVEY_NEVER_SETTLES] =
            "f oscillates along this tail, and could not be followed as a sum of waves: write it "
            "with sin, cos and exp, change the variable, or stop at a finite limit",
        [SURVEY_UNDECIDED] = "the integrand has no expansion here that shows whether the integral "
                             "exists: simplify it, or stop short of this point",
        [SURVEY_NOT_ABSOLUTELY] =
            "the integrand oscillates without end here, and its modulus is not "
            "integrable: change the variable, or stop short of this point",
        [SURVEY_DIVERGES] = part_diverges,
        [SURVEY_TAIL_DIVERGES] = part_diverges,
        [SURVEY_EXPONENTS_DIVERGE] =
            "the exponents on one point add up to -1 or less: move whole powers into f",
        [SURVEY_F_UNDEFINED] = "f is NaN, infinite or too large to evaluate from here on: check "
                               "the formula and the limits",
        [SURVEY_G_UNDEFINED] = "g is NaN, infinite or not real from here on: check the formula and "
                               "the limits",
    };
    return messages[verdict];
}
