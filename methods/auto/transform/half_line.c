#include "auto/transform/half_line.h"

#include "auto/fit/tables.h"
#include "numerics/sample.h"
#include "numerics/sides.h"

enum { OCTAVE_COUNT = 2 * OQ_MOST_OCTAVE + 1, STRIDE = 16 };

/* Below this, what is negligible would be subnormal. */
static const double least_scale = DBL_MIN / (DBL_EPSILON * DBL_EPSILON);

oq_fitted_panel oq_half_line_panel(const oq_half_line *self, size_t k) {
    oq_fitted_panel panel = self->f->panels[self->side > 0 ? k : self->f->count - 1 - k];
    const double low = self->side > 0 ? panel.low : -panel.high;
    panel.high = oq_min(self->side > 0 ? panel.high : -panel.low, self->high);
    panel.low = oq_max(low, 0);
    return panel;
}

static long double factors_at(const oq_half_line *self, double x) {
    return oq_wide_factors_but(self->f->problem, NAN, 0, self->side * x);
}

void oq_half_line_values(const oq_half_line *self, size_t count, const double *x,
                         double complex *phi) {
    const oq_problem *problem = self->f->problem;
    for (size_t done = 0, width; done < count; done += width ? width : 1) {
        double points[OQ_BATCH];
        for (width = 0; width < OQ_BATCH && done + width < count; width++) {
            if (!(x[done + width] >= self->low && x[done + width] <= self->high))
                break;
            points[width] = self->side * x[done + width];
        }
        phi[done] = 0;
        problem->f(width, points, (oq_complex *)phi + done, problem->data);
        for (size_t j = done; j < done + width; j++)
            phi[j] = problem->factor_count > 0
                         ? oq_times_wide(phi[j], x[j] * factors_at(self, x[j]))
                         : phi[j] * x[j];
    }
}

/* A tail's taper begins beyond its last feature, and if the panels reach so far, where even the
 * lowest w oscillates fast. */
static oq_status find_ends(oq_half_line *self) {
    const oq_fitted_f *f = self->f;
    const oq_problem *problem = f->problem;
    const size_t upper = self->side > 0;
    self->high = INFINITY;
    self->low = oq_half_line_panel(self, 0).low;
    self->high = oq_half_line_panel(self, f->count - 1).high;
    for (const oq_factor *factor = problem->factors;
         factor < problem->factors + problem->factor_count; factor++) {
        const double at = self->side * factor->at;
        if (factor->kind == OQ_POLE ||
            (oq_is_active(factor) && at > 0 && at >= self->low && at <= self->high))
            return OQ_UNSUPPORTED;
    }
    self->top_octave = ilogb(self->max_w);
    self->last = ilogb(self->high);
    if (abs(self->top_octave) > OQ_MOST_OCTAVE / 2 || abs(self->last) > OQ_MOST_OCTAVE / 2)
        return OQ_UNSUPPORTED;
    if (isfinite(upper ? problem->to : problem->from))
        return OQ_OK;
    const int smooth = ilogb(oq_max(f->smooth_from[upper], DBL_MIN)) + 1;
    const int fast = oq_fast_octave(self);
    const int end = (smooth > fast ? smooth : fast) + OQ_TAPER_OCTAVES;
    self->has_tail = end <= self->last || !f->has_faded[upper];
    if (!self->has_tail)
        return OQ_OK;
    self->last = (end < self->last ? end : self->last) - 1;
    self->high = oq_power_of_2(self->last + 1);
    return self->last + 1 - OQ_TAPER_OCTAVES >= smooth ? OQ_OK : OQ_UNSUPPORTED;
}

static void note_size(oq_half_line *self, int j, double complex phi) {
    self->is_real &= cimag(phi) == 0;
    self->first = j < self->first ? j : self->first;
    self->octaves[j].size = oq_max(self->octaves[j].size, oq_norm1(phi));
}

static oq_status list_samples(oq_half_line *self, oq_fitted_panel panel) {
    const double *tau = oq_panel_points, width = panel.high - panel.low;
    double x[OQ_POINTS];
    double complex phi[OQ_POINTS];
    for (size_t j = 0; j < OQ_POINTS; j++)
        x[j] = j < OQ_DEGREE ? panel.low + width * tau[j] : panel.high;
    const size_t skipped = panel.low == 0;
    if (!(x[skipped] >= oq_power_of_2(4 * STRIDE - OQ_MOST_OCTAVE)))
        return OQ_UNSUPPORTED;
    oq_half_line_values(self, OQ_POINTS - skipped, x + skipped, phi + skipped);
    for (size_t j = skipped; j < OQ_POINTS; j++) {
        const double share = (tau[j + (j < OQ_DEGREE)] - tau[j - (j > 0)]) / 2;
        const int octave = oq_octave_of(x[j]);
        if (octave > self->last) /* the end of a tail's taper */
            break;
        self->samples[self->sample_count++] =
            (oq_plan_sample){x[j], oq_min(share * width / x[j], 1), phi[j], width < panel.high / 4};
        note_size(self, octave, phi[j]);
    }
    return OQ_OK;
}

/* One more sample on each border of two octaves, for a stride from `top` down. */
static void sample_octaves(oq_half_line *self, int top) {
    const int bottom = top - STRIDE + 1;
    double x[STRIDE];
    double complex phi[STRIDE];
    for (int k = 0; k < STRIDE; k++)
        x[k] = oq_power_of_2(bottom + k);
    oq_half_line_values(self, STRIDE, x, phi);
    for (int j = top; j >= bottom; j--) {
        self->octaves[j - 1].size = oq_max(self->octaves[j - 1].size, oq_norm1(phi[j - bottom]));
        note_size(self, j, phi[j - bottom]);
        const double kernel = self->octaves[j].kernel =
            oq_kernel_bound(&self->kernel, j + self->top_octave);
        self->scale = oq_max(self->scale, oq_octave_share(self, j, self->top_octave, kernel));
    }
}

/* Below the plan's samples and w x = 1, phi K is a power of x times logarithms. So the octaves that
 * are left add up to no more than a geometric series. */
static oq_status sample_towards_zero(oq_half_line *self, double goal) {
    const int plain_from = self->first < -self->top_octave ? self->first : -self->top_octave;
    for (int top = self->last; top - STRIDE > -OQ_MOST_OCTAVE; top -= STRIDE) {
        sample_octaves(self, top);
        if (top >= plain_from)
            continue;
        oq_octave *lowest = &self->octaves[self->first];
        const oq_octave *highest = &self->octaves[top];
        const double share = lowest->size * lowest->kernel;
        if (share == 0) /* phi may only have underflowed, and a singular kernel make up for that */
            return self->low > 0 || self->kernel.least_bias <= 0 ? OQ_OK : OQ_UNSUPPORTED;
        const double ratio = pow(share / (highest->size * highest->kernel), 1.0 / (STRIDE - 1));
        if (ratio < 1 && share / (1 - ratio) <= goal * self->scale) {
            lowest->lost += lowest->size / (1 - ratio);
            return OQ_OK;
        }
    }
    return OQ_UNSUPPORTED;
}

/* A polynomial of noise varies by some 16 times its size, as in forms/estimate.h, and drift by 4
 * times. Its zeros crowd at the ends, so a share r of the panel has up to sqrt(r) / 2 of that. A
 * panel that doubles cannot sample is lost whole. */
static void note_errors(oq_half_line *self, oq_fitted_panel panel) {
    const double width = panel.high - panel.low;
    const double error = width < 0x1p-40 * panel.high ? panel.size + panel.error : panel.error;
    double high = panel.high;
    long double at_high = fabsl(factors_at(self, high));
    for (int j = ilogb(high) < self->last ? ilogb(high) : self->last;
         j >= self->first && high > panel.low; j--) {
        const double low = oq_max(panel.low, oq_power_of_2(j)), length = high - low;
        const long double at_low = fabsl(factors_at(self, low));
        const long double factor = at_low > at_high ? at_low : at_high;
        oq_octave *octave = &self->octaves[j];
        octave->lost += (double)(factor * length * error);
        octave->ripple += (double)(factor * length * (panel.noise + panel.drift));
        octave->variation +=
            (double)(factor * sqrt(length / width) * (8 * panel.noise + 2 * panel.drift));
        high = low;
        at_high = at_low;
    }
}

/* An end that is rounded moves the integral by f s times that. */
static void note_end(oq_half_line *self, const oq_plan_sample *end) {
    const oq_problem *problem = self->f->problem;
    const bool is_limit = end->x == fabs(problem->from) || end->x == fabs(problem->to);
    self->octaves[ilogb(end->x)].lost += is_limit ? DBL_EPSILON * oq_norm1(end->phi) : 0;
}

oq_status oq_half_line_survey(oq_half_line *self, double goal) {
    OQ_TRY(find_ends(self));
    oq_octave *octaves = calloc(OCTAVE_COUNT, sizeof *octaves);
    self->octaves = octaves ? octaves + OQ_MOST_OCTAVE : NULL;
    self->samples = malloc(self->f->count * OQ_POINTS * sizeof *self->samples);
    if (!octaves || !self->samples)
        return OQ_NO_MEMORY;
    self->is_real = true;
    self->first = self->last;
    for (size_t k = 0; k < self->f->count; k++) {
        const oq_fitted_panel panel = oq_half_line_panel(self, k);
        if (panel.high > 0 && panel.low <= panel.high)
            OQ_TRY(list_samples(self, panel));
    }
    OQ_TRY(self->sample_count > 0 ? sample_towards_zero(self, goal) : OQ_UNSUPPORTED);
    for (size_t k = 0; k < self->f->count; k++) {
        const oq_fitted_panel panel = oq_half_line_panel(self, k);
        if (panel.low < panel.high)
            note_errors(self, panel);
    }
    note_end(self, &self->samples[0]);
    note_end(self, &self->samples[self->sample_count - 1]);
    return self->scale > least_scale && isfinite(self->scale) ? OQ_OK : OQ_UNSUPPORTED;
}

void oq_half_line_clear(oq_half_line *self) {
    free(self->octaves ? self->octaves - OQ_MOST_OCTAVE : NULL);
    free(self->samples);
}

/* Below twice its order a kernel does not oscillate enough to discount a ripple. As in the driver,
 * what the caller declares counts with the largest value of the kernel at a sample. */
void oq_half_line_errors(const oq_half_line *self, double errors[OQ_OCTAVES_OF_W + 1]) {
    double kernels[OQ_OCTAVES_OF_W + 1 + OCTAVE_COUNT]; /* from the first octave at the lowest w */
    const int spare = OQ_OCTAVES_OF_W, lowest = self->first + self->top_octave - spare;
    for (int k = 0; k < spare; k++)
        kernels[k] = oq_kernel_bound(&self->kernel, lowest + k);
    for (int j = self->first; j <= self->last; j++)
        kernels[spare + j - self->first] = self->octaves[j].kernel;
    const int waves_from = ilogb(oq_max(2 * self->kernel.order, 2)) + 1;
    for (int down = 0; down <= spare; down++) {
        const double *kernel = kernels + spare - down;
        const int w_octave = self->top_octave - down;
        const double wavelength = oq_power_of_2(-w_octave);
        double sum =
            self->f->declared_error * oq_max(1, kernel[ilogb(self->samples->x) - self->first]);
        for (int j = self->first; j <= self->last; j++) {
            const oq_octave *octave = &self->octaves[j];
            const double by_parts =
                j + w_octave >= waves_from ? octave->variation * wavelength : INFINITY;
            sum += kernel[j - self->first] * (octave->lost + oq_min(octave->ripple, by_parts));
        }
        errors[down] = sum;
    }
}
