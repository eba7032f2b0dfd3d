/* With v = log(distance from the end / width), any sum of powers and logarithms of the distance is
 * smooth, and dx / dv makes it die exponentially. So a few panels in v replace a hundred halvings.
 * They are fitted and checked like any other, and must explain the samples of the panel that they
 * replace. */
#include "auto/closures/singular_end.h"

#include "auto/fit/input_error.h"
#include "auto/fit/steps.h"
#include "auto/forms/single.h"
#include "auto/forms/tally.h"

enum { MOST_PANELS = 12, MOST_FAILURES = 2 };

/* Each stretch of v is four times as long as the last, unless less will do. */
static const double first_stretch = 3;

/* Gauss's rule then serves every panel in v. */
static const double most_radians = 8;

/* The mass of an e-fold must fall at least as that of x^-0.95 does. */
static const double least_decay = 0.05;

/* A singularity's Chebyshev coefficients fall ever more slowly, as every eighth shows.
 * They have one sign if it is at tau = 1, and alternate if it is at 0. */
static bool coefficients_point_to(const oq_panel *panel, size_t side) {
    const double *c = fabs(panel->c.re[20]) > fabs(panel->c.im[20]) ? panel->c.re : panel->c.im;
    bool points = panel->hole != OQ_NO_HOLE || (16 * fabs(c[28]) > fabs(c[20]) &&
                                                fabs(c[20] / c[12]) > 1.5 * fabs(c[12] / c[4]));
    for (size_t k = 16; k < 30; k++)
        points &= (c[k] < 0) != (c[k + 1] < 0) ? side == 0 : side == 1;
    return points;
}

static oq_span seen_from_singular_end(const oq_panel *panel, const oq_problem *problem) {
    const oq_span *span = &panel->span;
    return coefficients_point_to(panel, 0) ? *span : oq_span_from(problem, span->end, span->anchor);
}

bool oq_has_singular_end(const oq_panel *panel, const oq_problem *problem, double w) {
    if (!panel->fit.rough || panel->unexplained ||
        panel->history.failed_closures >= MOST_FAILURES ||
        oq_phase_radians(&panel->phase, w) > most_radians ||
        !(coefficients_point_to(panel, 0) || coefficients_point_to(panel, 1)))
        return false;
    const oq_span view = seen_from_singular_end(panel, problem);
    const double x = view.anchor.high;
    return x == problem->from || x == problem->to || x == 0 || view.singularity.marked ||
           panel->hole != OQ_NO_HOLE;
}

typedef struct {
    const oq_panel *whole;
    oq_integrand *outer, inner;
    oq_span view;
    bool is_from_anchor;
    const frequency *at;
    double share;
    /* The last lists of v and of its distances, which f and g share: a check's, and a panel's. */
    double v[2][OQ_POINTS], tau[2][OQ_POINTS];
    oq_status status; /* of the outer callbacks */
    size_t panels;
    double missed; /* the whole panel's tau of a sample that is not explained; or 0 */
    tally total;
    double mass, last_level, decay; /* the last two at the deep end of what is covered */
} closure;

static const double *distances(closure *self, size_t count, const double *v) {
    const size_t list = count == OQ_POINTS;
    for (size_t j = 0; j < count; j++)
        if (self->v[list][j] != v[j] || v[j] == 0)
            self->tau[list][j] = exp(self->v[list][j] = v[j]);
    return self->tau[list];
}

/* An oq_complex_fn: f s dx / dv. */
static int amplitude(size_t count, const double *v, oq_complex *out, void *data) {
    closure *self = data;
    const oq_grid grid = oq_grid_on(self->outer, OQ_OF_F, &self->view);
    const double *tau = distances(self, count, v);
    double complex *f = (double complex *)out;
    self->status = oq_grid_sample_f(&grid, count, tau, f);
    for (size_t j = 0; j < count && self->status == OQ_OK; j++) {
        const double offset = self->view.length * tau[j];
        f[j] =
            grid.problem->factor_count == 0
                ? f[j] * fabs(offset)
                : oq_times_wide(f[j], oq_span_other_factors(grid.problem, &self->view, offset) *
                                          oq_weight_at(self->view.singularity.alpha,
                                                       self->view.singularity.logs, fabs(offset)) *
                                          fabs(offset));
    }
    return self->status != OQ_OK;
}

/* An oq_real_fn: g, less its value at the whole panel's anchor. */
static int phase(size_t count, const double *v, double *out, void *data) {
    closure *self = data;
    const double *tau = distances(self, count, v);
    if (!self->outer->problem->g) {
        for (size_t j = 0; j < count; j++)
            out[j] = self->view.length * (self->is_from_anchor ? tau[j] : tau[j] - 1);
        return 0;
    }
    const oq_grid grid = oq_grid_on(self->outer, OQ_OF_G, &self->view);
    oq_split g[OQ_POINTS];
    self->status = oq_grid_sample_g(&grid, count, tau, g);
    for (size_t j = 0; j < count && self->status == OQ_OK; j++)
        out[j] = oq_split_minus(g[j], self->whole->phase.near.g);
    return self->status != OQ_OK;
}

/* Samples of the whole panel, at these v and at these values of its own tau. */
typedef struct {
    size_t count;
    double v[OQ_POINTS], tau[OQ_POINTS];
    oq_vector seen;
} sample_list;

/* Its inner points, and the one that it has inherited. Lists those that `panel` covers. */
static void list_samples(sample_list *out, const closure *self, const oq_panel *panel,
                         const double *re, const double *im, const oq_check_point *inherited) {
    const double low = panel->span.anchor.high, high = panel->span.end.high;
    size_t count = 0;
    for (size_t k = 1; k < OQ_DEGREE && high > oq_log_panel_points[1]; k++) {
        const size_t j = self->is_from_anchor ? k : OQ_DEGREE - k;
        out->v[count] = oq_log_panel_points[k];
        out->tau[count] = oq_panel_points[j];
        out->seen.re[count] = re[j];
        out->seen.im[count] = im ? im[j] : 0;
        count += out->v[count] >= low && out->v[count] <= high;
    }
    if (inherited->residual > 0) {
        const oq_span *whole = &self->whole->span;
        out->v[count] = log(oq_split_minus(inherited->x, self->view.anchor) / self->view.length);
        out->tau[count] = oq_split_minus(inherited->x, whole->anchor) / whole->length;
        out->seen.re[count] = creal(inherited->value);
        out->seen.im[count] = cimag(inherited->value);
        count += out->v[count] >= low && out->v[count] <= high;
    }
    out->count = count;
}

/* Notes the first sample that the series misses by more than `allowed`. `im` may be NULL. */
static void compare(closure *self, const sample_list *list, const oq_span *span, size_t degree,
                    const double *re, const double *im, double allowed) {
    double tau[OQ_POINTS], fitted[2][OQ_POINTS];
    for (size_t k = 0; k < list->count; k++)
        tau[k] = (list->v[k] - span->anchor.high) / span->length;
    oq_series_values(degree, re, list->count, tau, fitted[0]);
    oq_series_values(degree, im, im ? list->count : 0, tau, fitted[1]);
    for (size_t k = 0; k < list->count && self->missed == 0; k++)
        if (fabs(list->seen.re[k] - fitted[0][k]) +
                fabs(list->seen.im[k] - (im ? fitted[1][k] : 0)) >
            allowed)
            self->missed = list->tau[k];
}

static bool explains_samples(closure *self, const oq_panel *panel) {
    const oq_panel *whole = self->whole;
    const oq_problem *problem = self->outer->problem;
    const double width = oq_panel_width(whole);
    sample_list list;
    list_samples(&list, self, panel, whole->values.re, whole->values.im,
                 &whole->history.amplitude_check);
    for (size_t k = 0; k < list.count; k++) {
        const double scale = width * (self->is_from_anchor ? list.tau[k] : 1 - list.tau[k]) *
                             oq_weight_at(whole->alpha, whole->logs, width * list.tau[k]);
        list.seen.re[k] *= scale;
        list.seen.im[k] *= scale;
    }
    const double rounding = 1e-13 * (1 + oq_rounded_part(problem, self->view.anchor) / width);
    compare(self, &list, &panel->span, panel->fit.degree, panel->c.re, oq_imaginary(&panel->c),
            4 * (panel->fit.error + panel->fit.noise) + rounding * panel->size);
    if (!problem->g || self->at->w == 0)
        return self->missed == 0;
    const oq_phase *fit = &panel->phase;
    list_samples(&list, self, panel, whole->phase.values, NULL, &whole->history.phase_check);
    for (size_t k = 0; k < list.count; k++)
        list.seen.re[k] -= fit->near.g.high;
    compare(self, &list, &panel->span, fit->degree, fit->c, NULL,
            4 * (fit->error + fit->noise) + 16 * whole->phase.noise_level);
    return self->missed == 0;
}

/* The largest amplitude at four points in a row, since f may change its sign. */
static double level_from(const oq_panel *panel, size_t first) {
    double level = 0;
    for (size_t j = first; j < first + 4; j++)
        level = oq_max(level, fabs(panel->values.re[j]) + fabs(panel->values.im[j]));
    return level;
}

static void accept(closure *self, const oq_panel *panel, const oq_piece *piece,
                   const outcome *part) {
    const piece_ends ends = ends_of(piece);
    tally_add(&self->total, self->at, part, &ends, rotation(self->at, ends.lower.g));
    self->last_level = level_from(panel, 0);
    self->decay = log(level_from(panel, 8) / self->last_level) /
                  (panel->span.length * (oq_panel_points[11] - oq_panel_points[3]));
}

/* From `high` down to `low`. As in suspects.c, a panel that is wide in x must be clean. */
static bool cover(closure *self, double low, double high, const oq_panel *parent) {
    oq_panel panel;
    const oq_span span = {{low}, {high}, high - low, .power = 1};
    if (++self->panels > MOST_PANELS ||
        oq_panel_fit(&panel, &self->inner, &span, parent) != OQ_OK || panel.hole != OQ_NO_HOLE)
        return false;
    double mass = 0;
    for (size_t j = 0; j < OQ_DEGREE; j++)
        mass += span.length * (oq_panel_points[j + 1] - oq_panel_points[j]) *
                (fabs(panel.values.re[j]) + fabs(panel.values.im[j]));
    oq_piece piece;
    outcome part;
    oq_evaluate_once(&part, &piece, &panel, self->at, NULL);
    const bool is_wide = high > -first_stretch;
    if (panel.unexplained || (is_wide && (panel.fit.rough || panel.phase.rough)) ||
        !(part.error.truncation <= self->share / 4 * (self->mass + mass))) {
        const double middle = low / 2 + high / 2;
        return cover(self, middle, high, &panel) && cover(self, low, middle, &panel);
    }
    self->mass += mass;
    accept(self, &panel, &piece, &part);
    return explains_samples(self, &panel);
}

/* Returns the error of leaving out the rest, or infinity. A term of the least decay may be about to
 * take over. */
static double descend(closure *self) {
    const double nearest =
        oq_max(1e-290, 8 * DBL_EPSILON * oq_rounded_part(self->outer->problem, self->view.anchor));
    const double deepest = log(nearest / fabs(self->view.length));
    double high = 0, stretch = first_stretch;
    while (high > deepest) {
        const double low = oq_max(floor(high - stretch), deepest);
        if (!cover(self, low, high, NULL))
            break;
        const double rest = 4 * self->last_level / least_decay, goal = self->share * self->mass;
        if (high < 0 && self->decay > least_decay && rest <= goal)
            return rest;
        const double needed =
            self->decay > least_decay ? 1.1 * log(rest / goal) / self->decay + 2 : INFINITY;
        stretch = needed < 6 * stretch ? oq_max(needed, first_stretch) : 4 * stretch;
        high = low;
    }
    return INFINITY;
}

oq_status oq_close_singular_end(oq_closed_end *out, const oq_panel *panel, oq_integrand *integrand,
                                const frequency *at, double share) {
    out->mass = out->missed = 0;
    if (!oq_can_afford(integrand->options, (size_t)4 * MOST_PANELS * OQ_POINTS, integrand->result))
        return OQ_OK;
    closure self = {panel, integrand, .view = seen_from_singular_end(panel, integrand->problem),
                    .at = at, .share = share};
    self.is_from_anchor = self.view.length == panel->span.length;
    const oq_problem in_v = {amplitude, at->w != 0 ? phase : NULL, .data = &self, .w = at->w,
                             .from = -first_stretch};
    oq_result ledger = oq_fresh_result;
    oq_integrand_init(&self.inner, &in_v, NULL, integrand->options, &ledger);
    const double rest = descend(&self);
    out->missed = self.missed;
    if (rest == INFINITY)
        return self.status;
    out->mass = self.mass;
    outcome *integral = &out->integral;
    *integral = (outcome){.near = tally_finish(&self.total, at)};
    integral->error = self.total.error;
    integral->error.truncation += rest;
    integral->error.input +=
        self.mass * oq_relative_input_error(integrand->problem, &panel->span) +
        self.mass * chord(at->size * oq_max(panel->phase.near.error, panel->phase.far.error));
    return OQ_OK;
}
