#include "auto/transform/frame.h"

/* A short binary fraction, so that its product with an octave is exact. */
static const double bias_step = 0.125;

/* Within this of the kernel's most_bias, the Mellin transform neither grows nor falls much. */
static const double bias_range = 2;

/* The bias is to suit the highest w, and one that is so many octaves lower: four decades. */
enum { USUAL_OCTAVES_OF_W = 13 };

/* A period that is twice as long costs as much as so many bits of accuracy are worth. */
static const double bits_a_doubling = 4;

static int find_cut(const oq_half_line *line, double goal) {
    int cut = line->first;
    double left_out = line->octaves[cut].size * line->octaves[cut].kernel;
    while (cut < line->last && left_out <= goal * line->scale) {
        cut++;
        left_out += line->octaves[cut].size * line->octaves[cut].kernel;
    }
    return cut;
}

/* The integral of the copy of phi that lies so many octaves lower, before the bias. */
static double unbiased_copy(const oq_half_line *line, int period) {
    double sum = 0;
    for (int j = line->first; j <= line->last; j++) {
        const int lower = j - period;
        sum += line->octaves[j].size *
               (lower >= line->first ? line->octaves[lower].kernel
                                     : oq_kernel_bound(&line->kernel, lower + line->top_octave));
    }
    return sum;
}

/* The series rounds by eps max |p|, which in the integral is that times (w / 2^top_octave)^-bias.
 * This is the worse of its ratios to the integral at the two frequencies, in bits. */
static double bits_lost(const oq_half_line *line, const double *log_sizes, int bottom, double bias,
                        double log_low_scale) {
    double log_peak = -INFINITY;
    for (int j = bottom; j <= line->last; j++)
        log_peak = oq_max(log_peak, log_sizes[j - bottom] - bias * (j + line->top_octave));
    return log_peak + oq_max(-log2(line->scale), bias * USUAL_OCTAVES_OF_W - log_low_scale);
}

bool oq_frame_choose(oq_frame *out, const oq_half_line *line, double goal) {
    const oq_mellin_kernel *kernel = &line->kernel;
    const int cut = find_cut(line, goal), low_w = line->top_octave - USUAL_OCTAVES_OF_W;
    const int bottom =
        cut - OQ_TAPER_OCTAVES / 2 > line->first ? cut - OQ_TAPER_OCTAVES / 2 : line->first;
    /* At a high order the integral soon falls below any rounding. No bias is spent on that. */
    double log_sizes[2 * DBL_MAX_EXP], low_scale = line->scale / 16;
    for (int j = bottom; j <= line->last; j++) {
        const int lower = j - USUAL_OCTAVES_OF_W;
        log_sizes[j - bottom] = log2(line->octaves[j].size);
        if (lower >= line->first)
            low_scale =
                oq_max(low_scale, oq_octave_share(line, j, low_w, line->octaves[lower].kernel));
    }
    /* From this period on, the copy lies below w x = 1, and goes like 2^(least_bias period). */
    const int period = (line->last > -line->top_octave ? line->last : -line->top_octave) + 2 -
                       (cut < -line->top_octave ? cut : -line->top_octave);
    const double copy = 4 * unbiased_copy(line, period);
    if (!isfinite(copy)) /* a singular kernel has overflowed */
        return false;
    double least_cost = INFINITY;
    for (int k = 1; k * bias_step <= bias_range; k++) {
        const double bias = kernel->most_bias - k * bias_step, margin = bias - kernel->least_bias;
        if (margin < bias_step / 2)
            break;
        const double excess = log2(copy / (goal * line->scale)) - bias * period;
        const double more = oq_max(0, excess / margin);
        const double cost = bits_lost(line, log_sizes, bottom, bias, log2(low_scale)) +
                            bits_a_doubling * log2(period + oq_max(more, 2 * OQ_TAPER_OCTAVES));
        if (cost < least_cost) {
            least_cost = cost;
            *out = (oq_frame){bias, cut, period + more};
        }
    }
    return least_cost < INFINITY && out->least_period < 2 * OQ_MOST_OCTAVE;
}

/* The factor allows for the further copies, and for the period's fraction. They lie where the
 * kernel is a power of w, so they are counted in an octave that does too. */
void oq_frame_note_errors(const oq_frame *self, oq_half_line *line, double period) {
    const double copies = 4 * unbiased_copy(line, (int)period) * exp2(-self->bias * period);
    const int below_one = -line->top_octave - 2;
    oq_octave *stand_in = &line->octaves[below_one < line->last ? below_one : line->last];
    stand_in->lost += copies > 0 ? copies / stand_in->kernel : 0;
    for (int j = line->first; j < self->cut; j++)
        line->octaves[j].lost += line->octaves[j].size;
}
