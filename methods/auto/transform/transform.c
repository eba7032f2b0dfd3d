/* The integral of x^(z - 1) K(w x) is w^-z times K's Mellin transform at z. So for each side of 0:
 *
 * 1. Survey phi = f s x, octave by octave (half_line.h).
 * 2. Choose a bias and a period in log x (frame.h).
 * 3. Write phi as x^bias times a Fourier series in log x (spectrum.h).
 * 4. Multiply each coefficient by the Mellin transform (mellin.h). That is the series of w^bias
 *    times the integral, in log w; an FFT puts it on a grid, and a window reads it (gridding.h). */
#include "auto/transform/transform.h"

#include "auto/transform/gridding.h"
#include "auto/transform/spectrum.h"
#include "numerics/sides.h"

/* The goal is a share of the tolerance. It is relative to phi, which a transform's peak is seldom
 * far below. But rtol is to hold for values down to a millionth of that. */
static const double share_of_absolute = 1e-3, share_of_relative = 1e-6;

/* A grid may always have 2^15 points, and never over 2^20, which take 50 MB. Samples stop sooner,
 * since a phi that 2^17 do not resolve is seldom smooth. */
enum { ALWAYS_ALLOWED = 1 << 15, MOST_COUNT = 1 << 20, MOST_SAMPLES = 1 << 17 };

/* About the integral of |f s| over the panels that are not far out on a tail, which it counts. */
static double mass_of(const oq_fitted_f *f, size_t *panel_count) {
    const double from = isinf(f->problem->from) ? -3 * oq_max(f->smooth_from[0], 1) : -INFINITY;
    const double to = isinf(f->problem->to) ? 3 * oq_max(f->smooth_from[1], 1) : INFINITY;
    double mass = 0;
    for (const oq_fitted_panel *panel = f->panels; panel < f->panels + f->count; panel++) {
        if (panel->high < from || panel->low > to)
            continue;
        const double middle = panel->low / 2 + panel->high / 2;
        mass += panel->size * (panel->high - panel->low) *
                fabs(oq_factors_but(f->problem, NAN, 0, middle));
        ++*panel_count;
    }
    return mass;
}

static oq_effort effort_for(const oq_fitted_f *f, const oq_options *options) {
    size_t panel_count = 0;
    const double mass = mass_of(f, &panel_count);
    const double absolute = oq_max(options->peak_rtol, mass > 0 ? options->atol / mass : 0);
    const double goal = oq_max(share_of_absolute * absolute, share_of_relative * options->rtol);
    oq_effort effort = {oq_min(oq_max(goal, DBL_EPSILON), 1e-6), ALWAYS_ALLOWED};
    while (effort.most_count < MOST_COUNT && effort.most_count < f->points_a_panel * panel_count)
        effort.most_count *= 2;
    return effort;
}

/* Step 3. Samples are tried for as long as they would cost far less than quadrature. */
static oq_status find_spectrum(oq_spectrum *out, oq_half_line *line, const oq_frame *frame,
                               oq_effort effort) {
    const double count = oq_count_for_quadrature(line, frame, effort.goal);
    const double most = oq_min(oq_min(count / 3, MOST_SAMPLES), (double)effort.most_count);
    const oq_effort for_samples = {effort.goal, (size_t)most, line->has_tail};
    const oq_status status = oq_spectrum_by_samples(out, line, frame, for_samples);
    return status == OQ_UNSUPPORTED && !line->has_tail
               ? oq_spectrum_by_quadrature(out, line, frame, effort)
               : status;
}

typedef struct {
    const oq_half_line *line;
    const oq_spectrum *spectrum; /* whose c have been multiplied by the Mellin transform of J */
    double bias;
    double largest;      /* of that transform */
    double series_error; /* after it, from the dropped terms and from Gauss's points */
    double errors[OQ_OCTAVES_OF_W + 1]; /* from the top octave down */
} product;

static void multiply_by_mellin(product *self) {
    const oq_spectrum *spectrum = self->spectrum;
    double size = 0, sum = 0, sum_of_squares = 0;
    for (size_t k = 0; k <= spectrum->band; k++) {
        const double omega = oq_spectrum_frequency(spectrum, k);
        const double complex mellin = oq_mellin_of_j(&self->line->kernel, self->bias, omega);
        const double complex factor = mellin / oq_window_spectrum(oq_spectrum_angle(spectrum, k));
        double complex *c = spectrum->c + spectrum->band;
        c[k] = oq_product(c[k], factor);
        if (k > 0)
            *(c - k) = oq_product(*(c - k), conj(factor));
        size = oq_norm1(mellin);
        self->largest = oq_max(self->largest, size);
        sum += size;
        sum_of_squares += omega * size * omega * size;
    }
    /* The dropped terms would have met the last size, and their aliases meet the mean. */
    self->series_error = 2 * spectrum->dropped * oq_max(size, sum / (double)(spectrum->band + 1)) +
                         4 * spectrum->place_noise * sqrt(sum_of_squares);
}

/* Puts the series on the FFT's grid, and returns its rounding. A few ulps of each term may add up,
 * but the errors of their phases, and of the places of Gauss's points, are random. */
static double sum_on_grid(const product *self, oq_cylinder_weights weights) {
    const oq_spectrum *spectrum = self->spectrum;
    const oq_fft *fft = &spectrum->fft;
    oq_fft_set_to_zero(fft);
    const double scale = spectrum->rounding * self->largest;
    const double phase_ulps =
        log(2 + oq_spectrum_frequency(spectrum, spectrum->band) + self->line->kernel.order);
    double sum = 0, sum_of_squares = 0, gain = 0;
    for (ptrdiff_t k = -(ptrdiff_t)spectrum->band; k <= (ptrdiff_t)spectrum->band; k++) {
        const double omega = oq_spectrum_frequency(spectrum, (size_t)(k < 0 ? -k : k));
        const double complex y =
            weights.b == 0 ? 0 : oq_mellin_y_over_j(&self->line->kernel, self->bias, omega);
        const double complex c = spectrum->c[(ptrdiff_t)spectrum->band + k];
        const double complex term =
            oq_product(c, weights.a + oq_product(weights.b, k < 0 ? conj(y) : y));
        fft->re[oq_spectrum_slot(spectrum, k)] = creal(term);
        fft->im[oq_spectrum_slot(spectrum, k)] = cimag(term);
        const double weight = oq_norm1(weights.a) + oq_norm1(weights.b) * oq_norm1(y);
        const double size = weight * oq_norm1(c) / scale;
        gain = oq_max(gain, weight);
        sum += size;
        sum_of_squares += size * omega * size * omega;
    }
    oq_fft_run(fft);
    return gain * (scale + self->series_error) +
           DBL_EPSILON * scale * (4 * sum + 4 * phase_ulps * sqrt(sum_of_squares));
}

/* The rounding of w and of its logarithm moves the value by an ulp of its slope in log w. The
 * steps of the grid show nearly all of that slope. */
static double slope_of(const oq_transform_table *table, size_t octave) {
    double step = 0;
    const size_t first = octave * table->per_octave + OQ_HALF_WINDOW - 1;
    for (size_t m = first; m <= first + table->per_octave; m++)
        step = oq_max(step, fabs(table->re[m + 1] - table->re[m]) +
                                (table->im ? fabs(table->im[m + 1] - table->im[m]) : 0));
    return 2 * step * (double)table->per_octave;
}

/* Step 4. The grid's point m is at w = 2^(m / per_octave - bottom). */
static bool make_table(oq_transform_table *out, const product *self, oq_cylinder_weights weights,
                       bool is_real) {
    const oq_spectrum *spectrum = self->spectrum;
    const int top = self->line->top_octave;
    const double least_w = oq_max(spectrum->least_w, ldexp(1, top - OQ_OCTAVES_OF_W));
    *out = (oq_transform_table){least_w, oq_min(spectrum->most_w, self->line->max_w), self->bias,
                                ilogb(least_w), spectrum->per_octave};
    if (!(out->least_w <= out->most_w))
        return true;
    const size_t octave_count = (size_t)(ilogb(out->most_w) - out->first_octave) + 1;
    const size_t count = octave_count * out->per_octave + OQ_WINDOW;
    out->octaves = malloc(octave_count * sizeof *out->octaves);
    out->re = malloc((is_real ? 1 : 2) * count * sizeof *out->re);
    if (!out->octaves || !out->re)
        return false;
    out->im = is_real ? NULL : out->re + count;
    const double rounding = sum_on_grid(self, weights);
    const ptrdiff_t first =
        (out->first_octave + spectrum->bottom) * (ptrdiff_t)out->per_octave - (OQ_HALF_WINDOW - 1);
    for (size_t m = 0; m < count; m++) {
        const size_t slot = oq_spectrum_slot(spectrum, first + (ptrdiff_t)m);
        out->re[m] = spectrum->fft.re[slot];
        if (out->im)
            out->im[m] = spectrum->fft.im[slot];
    }
    for (size_t k = 0; k < octave_count; k++) {
        const int down = top - out->first_octave - (int)k;
        out->octaves[k] =
            (oq_octave_of_w){exp2(self->bias * down), rounding + 2 * DBL_EPSILON * slope_of(out, k),
                             self->errors[down]};
    }
    return true;
}

static oq_status make_tables(oq_transform_table tables[2], oq_half_line *line, oq_effort effort) {
    oq_frame frame;
    OQ_TRY(oq_half_line_survey(line, effort.goal));
    if (!oq_frame_choose(&frame, line, effort.goal))
        return OQ_UNSUPPORTED;
    oq_spectrum spectrum = {0};
    oq_status status = find_spectrum(&spectrum, line, &frame, effort);
    if (status == OQ_OK) {
        product work = {line, &spectrum, frame.bias};
        oq_frame_note_errors(&frame, line, oq_spectrum_period(&spectrum));
        oq_half_line_errors(line, work.errors);
        multiply_by_mellin(&work);
        for (size_t sign = 0; sign <= oq_has_second_kind(&line->kernel); sign++) {
            const oq_cylinder_weights weights = line->kernel.weights[sign];
            const bool is_real = line->is_real && cimag(weights.a) == 0 && cimag(weights.b) == 0;
            status = make_table(&tables[sign], &work, weights, is_real) ? status : OQ_NO_MEMORY;
        }
    }
    oq_spectrum_clear(&spectrum);
    return status;
}

/* Whether the side has a panel on which f is not 0. */
static bool has_mass(const oq_fitted_f *f, size_t side) {
    bool has = false;
    for (const oq_fitted_panel *panel = f->panels; panel < f->panels + f->count; panel++)
        has |= (side ? panel->low < 0 : panel->high > 0) && panel->size + panel->error > 0;
    return has;
}

oq_status oq_transform_make(oq_transform *out, const oq_fitted_f *f, const oq_options *options) {
    const oq_problem *problem = f->problem;
    const oq_mellin_kernel kernel = oq_mellin_kernel_of(problem->kernel, problem->order);
    if (problem->w == 0 || kernel.least_bias >= kernel.most_bias)
        return OQ_OK;
    const oq_effort effort = effort_for(f, options);
    out->reflection = oq_has_second_kind(&kernel) ? 0 : kernel.weights[1].a / kernel.weights[0].a;
    out->has_side[0] = has_mass(f, 0);
    out->has_side[1] = has_mass(f, 1);
    oq_status status = out->has_side[0] || out->has_side[1] ? OQ_OK : OQ_UNSUPPORTED;
    for (size_t side = 0; side < 2 && status == OQ_OK; side++) {
        oq_half_line line = {f, kernel, side ? -1 : 1, problem->w};
        status = out->has_side[side] ? make_tables(out->tables[side], &line, effort) : OQ_OK;
        oq_half_line_clear(&line);
    }
    out->is_made = status == OQ_OK;
    return status == OQ_NO_MEMORY ? status : OQ_OK;
}

void oq_transform_clear(oq_transform *self) {
    for (size_t k = 0; k < 4; k++) {
        free(self->tables[k / 2][k % 2].octaves);
        free(self->tables[k / 2][k % 2].re);
    }
}

/* Returns the estimate. */
OQ_INLINE double read_table(const oq_transform_table *table, double w, double complex *value) {
    if (!(w >= table->least_w && w <= table->most_w))
        return INFINITY;
    oq_grid_place place;
    oq_find_place(&place, w, table->per_octave);
    const oq_octave_of_w *octave = &table->octaves[place.octave - table->first_octave];
    const ptrdiff_t first =
        place.first - table->first_octave * (ptrdiff_t)table->per_octave + (OQ_HALF_WINDOW - 1);
    const double unbias = octave->unbias * exp2(-table->bias * place.above);
    *value = unbias * CMPLX(oq_gather(&place, table->re + first),
                            table->im ? oq_gather(&place, table->im + first) : 0);
    return octave->error + unbias * octave->rounding + DBL_MIN;
}

OQ_WIDE static void read_tables(const oq_transform *self, size_t count, const double *w,
                                oq_result *results) {
    for (size_t k = 0; k < count; k++) {
        double complex sum = 0;
        double estimate = self->is_made ? 0 : INFINITY;
        for (size_t side = 0; side < 2 && self->is_made; side++) {
            const size_t sign = side != (w[k] < 0);
            const bool reflects = sign && self->reflection != 0;
            double complex value = 0;
            if (self->has_side[side])
                estimate += read_table(&self->tables[side][sign && !reflects], fabs(w[k]), &value);
            sum += reflects ? oq_product(self->reflection, value) : value;
        }
        oq_set_value(&results[k], sum);
        results[k].estimate = estimate;
    }
}

void oq_transform_evaluate(const oq_transform *self, size_t count, const double *w,
                           oq_result *results) {
    read_tables(self, count, w, results);
}

bool oq_transform_serves(const oq_transform *self, double w) {
    oq_result result;
    read_tables(self, 1, &w, &result);
    return isfinite(result.estimate);
}
