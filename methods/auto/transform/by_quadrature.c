/* In log x, the kernel at t = w x has the frequency t. So if f ends at x = b, its frequencies above
 * w b add nothing to the integral, however rough it is: a jump, an end or a table's kinks need not
 * be resolved, as long as they are not aliased. Gauss's rule on the plan's panels gives each lower
 * coefficient exactly, and a nonuniform FFT gives all of them at once. */
#include "auto/fit/tables.h"
#include "auto/forms/piece.h"
#include "auto/transform/gridding.h"
#include "auto/transform/spectrum.h"

/* The kernel is a chirp, whose frequency at t is blurred by some sqrt t. In those units, the series
 * fades like erfc(((omega - t) - centre) / width), which is whole at t and nothing from `reach` on,
 * both to within exp(-36). That needs t above least_radians. */
static const double fade_centre = 12, fade_width = 1.5, fade_reach = 21, least_radians = 128;

/* Each costs a grid of per_octave points, so fewer are served than from samples: five decades. */
enum { OCTAVES_OF_W = 17 };

typedef struct {
    double end;    /* of phi, but for what is negligible */
    double period; /* the least, in octaves */
    double radians;
} extent;

static extent extent_of(const oq_half_line *line, const oq_frame *frame, double goal) {
    int last = line->last;
    for (double left_out = 0; last > frame->cut; last--) {
        left_out += line->octaves[last].size * line->octaves[last].kernel;
        if (left_out > goal * line->scale)
            break;
    }
    const double end = oq_min(line->high, oq_power_of_2(last + 1));
    const double radians = oq_max(line->max_w * end, least_radians + line->kernel.order);
    const double top = log2(4 * radians / line->max_w) + OCTAVES_OF_W;
    return (extent){end, oq_max(top - (frame->cut - 1), frame->least_period), radians};
}

/* The points an octave whose first quarter of frequencies serves w x up to so many radians. */
static double per_octave_for(double radians) {
    return ceil((radians + fade_reach * sqrt(radians)) * (2 * log(2) / OQ_PI));
}

double oq_count_for_quadrature(const oq_half_line *line, const oq_frame *frame, double goal) {
    const extent needed = extent_of(line, frame, goal);
    return line->has_tail ? INFINITY : needed.period * per_octave_for(needed.radians);
}

typedef struct {
    oq_spectrum *out;
    const oq_half_line *line;
    double bias, top_frequency;
    double peak, sum_of_squares; /* of p; and of its shares, over the scale */
} quadrature;

/* The most by which the fastest wave turns on a stretch. oq_slow_terms then gives its degree. */
static const double stretch_radians = 160;

/* A panel's polynomial, and 16 more for the factors and the bias. */
enum { AMPLITUDE_DEGREE = OQ_DEGREE + 16, MOST_POINTS = OQ_GAUSS_STEP * OQ_GAUSS_RULES };
_Static_assert(AMPLITUDE_DEGREE + OQ_SLOW_TERMS < 2 * MOST_POINTS, "a stretch needs a larger rule");

/* On a stretch within one octave. */
OQ_WIDE static void spread_stretch(quadrature *self, double low, double high) {
    const oq_spectrum *out = self->out;
    const size_t degree =
        AMPLITUDE_DEGREE + oq_slow_terms(self->top_frequency * (high / low - 1) / 2);
    const size_t rule = degree / 2 / OQ_GAUSS_STEP, count = OQ_GAUSS_STEP * (rule + 1);
    const double *tau = oq_gauss_nodes + count * rule / 2,
                 *weights = oq_gauss_weights + count * rule / 2;
    double x[MOST_POINTS];
    double complex phi[MOST_POINTS];
    for (size_t j = 0; j < count; j++)
        x[j] = low + (high - low) * tau[j];
    oq_half_line_values(self->line, count, x, phi);
    const int octave = ilogb(low);
    const double of_octave = exp2(-self->bias * (octave + self->line->top_octave));
    const double steps_per_unit = (double)out->per_octave / log(2);
    for (size_t j = 0; j < count; j++) {
        oq_grid_place place;
        oq_find_place(&place, x[j], out->per_octave);
        const double complex p =
            phi[j] * (of_octave * exp2(-self->bias * (place.octave - octave + place.above)));
        const double complex share = p * (steps_per_unit * weights[j] * (high - low) / x[j]);
        const ptrdiff_t first = place.first - out->bottom * (ptrdiff_t)out->per_octave;
        oq_spread(&place, creal(share), out->fft.re + first);
        oq_spread(&place, cimag(share), out->fft.im + first);
        self->peak = oq_max(self->peak, oq_norm1(p));
        const double scaled = oq_norm1(share) / self->line->scale;
        self->sum_of_squares += scaled * scaled;
    }
}

static void spread_panels(quadrature *self, double from, double to) {
    const double most_ratio = 1 + stretch_radians / self->top_frequency;
    for (size_t k = 0; k < self->line->f->count; k++) {
        const oq_fitted_panel panel = oq_half_line_panel(self->line, k);
        const double end = oq_min(panel.high, to);
        double low = oq_max(panel.low, from);
        while (low < end) {
            const double octave_end = oq_power_of_2(ilogb(low) + 1);
            const double high = oq_min(oq_min(low * most_ratio, octave_end), end);
            spread_stretch(self, low, high);
            low = high;
        }
    }
}

static void fade(const oq_spectrum *self, double radians) {
    for (size_t k = 0; k <= self->band; k++) {
        const double excess = (oq_spectrum_frequency(self, k) - radians) / sqrt(radians);
        const double kept = excess > 0 ? erfc((excess - fade_centre) / fade_width) / 2 : 1;
        const double scale = kept / oq_window_spectrum(oq_spectrum_angle(self, k));
        self->c[self->band + k] *= scale;
        self->c[self->band - k] *= k > 0 ? scale : 1;
    }
}

oq_status oq_spectrum_by_quadrature(oq_spectrum *self, oq_half_line *line, const oq_frame *frame,
                                    oq_effort effort) {
    extent needed = extent_of(line, frame, effort.goal);
    while (needed.period * per_octave_for(needed.radians) > (double)effort.most_count)
        if ((needed.radians /= 1.25) < least_radians + line->kernel.order)
            return OQ_UNSUPPORTED;
    const double per_octave = per_octave_for(needed.radians);
    size_t count = 64;
    while ((double)count < needed.period * per_octave)
        count *= 2;
    if (!oq_spectrum_resize(self, count, (size_t)per_octave))
        return OQ_NO_MEMORY;
    self->bottom = frame->cut - 1;
    oq_fft_set_to_zero(&self->fft);
    quadrature work = {self, line, frame->bias, oq_spectrum_frequency(self, count / 4)};
    spread_panels(&work, oq_power_of_2(frame->cut), needed.end);
    oq_fft_run(&self->fft);
    if (!oq_spectrum_read(self, count / 4))
        return OQ_NO_MEMORY;
    fade(self, needed.radians);
    self->dropped = 0;
    self->rounding = 4 * DBL_EPSILON * work.peak;
    self->place_noise = DBL_EPSILON * line->scale * sqrt(work.sum_of_squares) / (double)count;
    /* The faded kernel ends below 4 times those radians, and must end within the period. */
    self->least_w = 4 * needed.radians * exp2(-self->bottom - oq_spectrum_period(self));
    self->most_w = needed.radians / needed.end;
    for (int j = ilogb(needed.end); j <= line->last && needed.end < line->high; j++)
        line->octaves[j].lost += line->octaves[j].size;
    return OQ_OK;
}
