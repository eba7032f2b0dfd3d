/* 1. Sample p on the grid, and take its FFT.
 * 2. Keep the frequencies that matter. If they reach beyond a quarter of the count, double the
 * grid.
 * 3. A spectrum cannot show what lies between its points. So the series must also match every
 *    sample that the plan took of f, or the grid is doubled again.
 * 4. What it misses of them is counted in the estimate, and so are the frequencies left out. */
#include "auto/transform/gridding.h"
#include "auto/transform/spectrum.h"
#include "numerics/sample.h"

/* In octaves. Half a taper is six of these, where erfc is 2e-17. The taper has frequencies up to
 * 12 radians an e-fold, which is as many as 1 / (1 + x) has. */
static const double taper_width = OQ_TAPER_OCTAVES / 12.0;

/* Of max |p|: the rounding of the samples, of two FFTs and of the window. */
static const double rounding_share = 6 * DBL_EPSILON;

typedef struct {
    oq_spectrum *out;
    oq_half_line *line;
    const oq_frame *frame;
    double complex *p; /* on the grid */
    double peak;       /* of |p| */
    double scale;      /* from the FFT to coefficients over the peak */
    double growth;     /* 2^bias */
} sampler;

static double taper_at(const sampler *self, int octave, double above) {
    const int left = self->frame->cut, right = self->line->last + 1 - OQ_TAPER_OCTAVES;
    const double beyond = octave < left                             ? left - octave - above
                          : self->line->has_tail && octave >= right ? octave - right + above
                                                                    : 0;
    return beyond > 0 ? erfc((beyond - OQ_TAPER_OCTAVES / 2.0) / taper_width) / 2 : 1;
}

/* What phi is multiplied by at the foot of an octave, and how that changes within it. */
static double bias_of_octave(const sampler *self, int octave) {
    return exp2(-self->frame->bias * (octave + self->line->top_octave));
}

static double bias_within(const sampler *self, double above) {
    return exp2(-self->frame->bias * above);
}

/* At the points first, first + stride, ... of each octave, up to OQ_BATCH of them. */
static void sample_grid(sampler *self, size_t first, size_t stride) {
    const oq_spectrum *out = self->out;
    double above[OQ_BATCH], ratio[OQ_BATCH], bias[OQ_BATCH], x[OQ_BATCH];
    double complex phi[OQ_BATCH];
    size_t count = 0;
    for (size_t m = first; m < out->per_octave && count < OQ_BATCH; m += stride, count++) {
        above[count] = (double)m / (double)out->per_octave;
        ratio[count] = exp2(above[count]);
        bias[count] = bias_within(self, above[count]);
    }
    double complex *p = self->p + first;
    for (int octave = out->bottom; octave <= self->line->last; octave++, p += out->per_octave) {
        for (size_t j = 0; j < count; j++)
            x[j] = ratio[j] * oq_power_of_2(octave);
        oq_half_line_values(self->line, count, x, phi);
        const double of_octave = bias_of_octave(self, octave);
        for (size_t j = 0; j < count; j++) {
            if (phi[j] == 0)
                continue;
            p[stride * j] = phi[j] * (of_octave * bias[j] * taper_at(self, octave, above[j]));
            self->peak = oq_max(self->peak, oq_norm1(p[stride * j]));
        }
    }
}

/* Step 1. A grid that is doubled keeps its samples. */
static bool refine(sampler *self, size_t count, size_t per_octave) {
    double complex *coarse = self->p, *p = self->p = calloc(count, sizeof *p);
    const size_t stride = coarse ? 2 : 1;
    for (size_t m = 0; p && coarse && m < count / 2; m++)
        p[2 * m] = coarse[m];
    free(coarse);
    if (!p || !oq_spectrum_resize(self->out, count, per_octave))
        return false;
    for (size_t first = stride - 1; first < per_octave; first += stride * OQ_BATCH)
        sample_grid(self, first, stride);
    const oq_fft *fft = &self->out->fft;
    for (size_t m = 0; m < count; m++) {
        fft->re[m] = creal(p[m]);
        fft->im[m] = cimag(p[m]);
    }
    oq_fft_run(fft);
    self->scale = 1 / (self->peak * (double)count);
    return true;
}

/* The mean square of the frequencies +-k, over that of the peak. */
static double power_at(const sampler *self, size_t k) {
    const oq_fft *fft = &self->out->fft;
    const double scale = self->scale;
    const size_t mirror = oq_spectrum_slot(self->out, -(ptrdiff_t)k);
    const double parts[] = {scale * fft->re[k], scale * fft->im[k], scale * fft->re[mirror],
                            scale * fft->im[mirror]};
    return (parts[0] * parts[0] + parts[1] * parts[1]) +
           (parts[2] * parts[2] + parts[3] * parts[3]);
}

/* The error of p to aim at, over its peak. It is no use to go below the plan's own errors. */
static double aim_for(const sampler *self, double goal) {
    const oq_half_line *line = self->line;
    double own_error = 0;
    for (int j = self->frame->cut; j <= line->last; j++)
        own_error = oq_max(own_error, (line->octaves[j].ripple + line->octaves[j].lost) *
                                          bias_of_octave(self, j) * taper_at(self, j, 0.5));
    return oq_max(goal, own_error / self->peak);
}

/* The root mean square of the samples' rounding, over the peak: two ulps of p, and one of x. */
static double rounding_of(const sampler *self) {
    const double step = oq_spectrum_frequency(self->out, 1);
    double sum = 2 * power_at(self, 0);
    for (size_t k = 1; k <= self->out->fft.count / 4; k++)
        sum += (4 + (double)(k * k) * step * step) * power_at(self, k);
    return DBL_EPSILON * sqrt(sum);
}

/* Step 2. What is dropped has a root mean square within `allowed`. */
static size_t band_for(const sampler *self, double allowed) {
    size_t band = self->out->fft.count / 2;
    for (double dropped = 0; band > 1; band--) {
        dropped += power_at(self, band);
        if (!(dropped <= allowed * allowed))
            break;
    }
    return band;
}

/* The sum of the moduli of the coefficients above the band. */
static double sum_of_dropped(const sampler *self, size_t band) {
    double sum = 0;
    for (size_t k = band + 1; k <= self->out->fft.count / 2; k++)
        sum += sqrt(2 * power_at(self, k));
    return sum * self->peak;
}

/* Fills the FFT's entries with the values that the window makes into the series. */
static void sum_series(const oq_spectrum *self) {
    const oq_fft *fft = &self->fft;
    oq_fft_set_to_zero(fft);
    for (size_t k = 0; k <= self->band; k++) {
        const double scale = 1 / oq_window_spectrum(oq_spectrum_angle(self, k));
        const size_t mirror = oq_spectrum_slot(self, -(ptrdiff_t)k);
        fft->re[k] = scale * creal(self->c[self->band - k]);
        fft->im[k] = scale * cimag(self->c[self->band - k]);
        fft->re[mirror] = scale * creal(self->c[self->band + k]);
        fft->im[mirror] = scale * cimag(self->c[self->band + k]);
    }
    oq_fft_run(fft);
}

/* By how much the series misses p at a sample. A p below `negligible` is not worth the look: the
 * series can be no more than its dropped terms there, and those are counted. */
OQ_INLINE double miss_at(const sampler *self, const oq_plan_sample *at, double of_octave,
                         double negligible, double *size) {
    const oq_spectrum *out = self->out;
    *size = oq_norm1(at->phi) * of_octave * oq_max(1, 1 / self->growth);
    if (*size <= negligible)
        return *size;
    oq_grid_place place;
    oq_find_place(&place, at->x, out->per_octave);
    const ptrdiff_t first = place.first - out->bottom * (ptrdiff_t)out->per_octave;
    if (first < 0 || (size_t)first + OQ_WINDOW > out->fft.count) /* a taper has ended there */
        return 0;
    const double complex p = at->phi * (of_octave * bias_within(self, place.above) *
                                        taper_at(self, place.octave, place.above));
    *size = oq_norm1(p);
    return oq_norm1(
        p - CMPLX(oq_gather(&place, out->fft.re + first), oq_gather(&place, out->fft.im + first)));
}

/* Step 3. Returns the integral of the residual in p. What is only rounding is left out, except on
 * a narrow panel: there it may be an oscillation of f, and meet that of the kernel. */
OQ_WIDE static double compare_with_plan(const sampler *self, double negligible) {
    const oq_half_line *line = self->line;
    double integral = 0, of_octave = 0;
    int octave = OQ_MOST_OCTAVE;
    for (oq_plan_sample *at = line->samples; at < line->samples + line->sample_count; at++) {
        if (oq_octave_of(at->x) != octave)
            of_octave = bias_of_octave(self, octave = oq_octave_of(at->x));
        double size;
        const double miss = miss_at(self, at, of_octave, negligible, &size);
        const double excess = oq_max(0, miss - self->out->rounding);
        at->residual = at->is_in_narrow_panel ? oq_min(miss, excess + size) : excess;
        integral += excess * at->width;
    }
    return integral;
}

/* Step 4. The samples may not be at the residual's crests, so it is taken twice. */
static void note_residuals(const sampler *self) {
    oq_half_line *line = self->line;
    for (const oq_plan_sample *at = line->samples; at < line->samples + line->sample_count; at++) {
        if (at->residual == 0)
            continue;
        const int j = oq_octave_of(at->x);
        const double in_phi = 2 * at->residual / bias_of_octave(self, j) * oq_max(1, self->growth);
        line->octaves[j].ripple += in_phi * at->width;
        line->octaves[j].variation += 2 * in_phi / at->x;
    }
}

static oq_status double_until_resolved(sampler *self, double period, oq_effort effort) {
    oq_spectrum *out = self->out;
    /* No phi does with fewer points an octave than the taper: five, at a goal of rounding. */
    size_t count = 2 * (size_t)OQ_BATCH;
    while ((double)count < period * (3 - log2(effort.goal) / 24))
        count *= 2;
    size_t per_octave = (size_t)((double)count / period);
    for (; count <= effort.most_count; count *= 2, per_octave *= 2) {
        if (out->bottom + (double)count / (double)per_octave >= OQ_MOST_OCTAVE)
            return OQ_UNSUPPORTED;
        if (!refine(self, count, per_octave))
            return OQ_NO_MEMORY;
        if (!(self->peak > 0 && self->peak < INFINITY))
            return OQ_UNSUPPORTED;
        const bool takes_last = effort.takes_last && 2 * count > effort.most_count;
        /* p is near its peak on few octaves, so a mean over all must be well below the aim. */
        const double allowed = aim_for(self, effort.goal) / 16 + rounding_of(self);
        const size_t band = band_for(self, allowed);
        if (band > count / 4 && !takes_last)
            continue;
        if (!oq_spectrum_read(out, band < count / 4 ? band : count / 4))
            return OQ_NO_MEMORY;
        out->rounding = rounding_share * self->peak;
        out->dropped = sum_of_dropped(self, out->band);
        sum_series(out);
        if (compare_with_plan(self, allowed * self->peak) <= 64 * allowed * self->peak ||
            takes_last)
            return OQ_OK;
    }
    return OQ_UNSUPPORTED;
}

oq_status oq_spectrum_by_samples(oq_spectrum *self, oq_half_line *line, const oq_frame *frame,
                                 oq_effort effort) {
    const int fast = oq_fast_octave(line), last = line->last;
    /* Two octaves above an end leave room for the window. */
    const int top = line->has_tail ? last + 1 : last + 3 > fast ? last + 3 : fast;
    self->bottom = frame->cut - OQ_TAPER_OCTAVES;
    if (self->bottom <= -OQ_MOST_OCTAVE)
        return OQ_UNSUPPORTED;
    sampler work = {self, line, frame, .growth = exp2(frame->bias)};
    const oq_status status =
        double_until_resolved(&work, oq_max(top - self->bottom, frame->least_period), effort);
    if (status == OQ_OK) {
        /* Beyond this octave the series is not phi. Both must be slower than the kernel there. */
        const double end =
            line->has_tail ? last + 1 - OQ_TAPER_OCTAVES : self->bottom + oq_spectrum_period(self);
        self->least_w =
            (oq_spectrum_frequency(self, self->band) + line->kernel.order + 64) * exp2(-end);
        self->most_w = line->max_w;
        note_residuals(&work);
    }
    free(work.p);
    return status;
}
