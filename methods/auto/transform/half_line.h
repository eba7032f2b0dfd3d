/* One side of x = 0, as a function of log |x|. There the transform is the integral of phi K(w x) by
 * log x, with phi = f s x. What is known of phi and of its errors is kept octave by octave. */
#ifndef OQ_HALF_LINE_H
#define OQ_HALF_LINE_H

#include "auto/transform/fitted.h"
#include "auto/transform/mellin.h"

/* For 2^j <= x < 2^(j + 1). */
typedef struct {
    double size;   /* the largest |phi| */
    double kernel; /* a bound of |K(w x)| at the highest w */
    /* The errors of f s. One kind counts with its whole integral. The other is a ripple, which
     * counts with the less of that and its total variation over w, by integration by parts. */
    double lost, ripple, variation;
} oq_octave;

/* A point at which the plan sampled f. */
typedef struct {
    double x, width; /* it stands for so much of log x */
    double complex phi;
    bool is_in_narrow_panel;
    double residual; /* the spectrum's: by how much it misses phi */
} oq_plan_sample;

/* phi is tapered to 0 over so many octaves, at each end that has no end of its own. */
enum { OQ_TAPER_OCTAVES = 18 };

/* A transform serves so many octaves below the highest w: seven decades. */
enum { OQ_OCTAVES_OF_W = 24 };

/* x stays between 2 to minus this power and 2 to this one, well within the range of doubles. */
enum { OQ_MOST_OCTAVE = 1000 };

/* Start from zero, and set the first four. */
typedef struct {
    const oq_fitted_f *f;
    oq_mellin_kernel kernel;
    double side; /* the sign of x */
    double max_w;

    int top_octave;   /* of w */
    double low, high; /* phi is 0 beyond these |x| */
    bool has_tail;    /* it goes on smoothly, and is tapered over the last octaves below `high` */
    bool is_real;
    double scale; /* about the integral at the highest w, but for cancellation */

    int first, last;    /* octaves; what lies below is counted in the first */
    oq_octave *octaves; /* by their own index, which may be negative */
    size_t sample_count;
    oq_plan_sample *samples;
} oq_half_line;

/* Finds the rest, down to where phi adds less than `goal` times the scale. OQ_UNSUPPORTED if that
 * is beyond doubles, or a singular factor lies on this side. Clear it in either case. */
oq_status oq_half_line_survey(oq_half_line *self, double goal);
void oq_half_line_clear(oq_half_line *self);

/* phi at ascending |x|. */
void oq_half_line_values(const oq_half_line *self, size_t count, const double *x,
                         double complex *phi);

/* The part of panel k on this side, in |x|, counted outward. It may be empty. */
oq_fitted_panel oq_half_line_panel(const oq_half_line *self, size_t k);

/* From this octave of x on, even the lowest w has 2^8 radians an e-fold: more than a smooth phi
 * has, so that it adds nothing. */
static inline int oq_fast_octave(const oq_half_line *self) {
    return 8 + OQ_OCTAVES_OF_W - self->top_octave;
}

/* Octave j's share in the integral at w = 2^w_octave, roughly; `kernel` is the bound there. */
static inline double oq_octave_share(const oq_half_line *self, int j, int w_octave, double kernel) {
    return self->octaves[j].size * kernel * oq_power_of_2(j + w_octave > 0 ? -(j + w_octave) : 0);
}

/* What the octaves' errors add up to, for each octave of w from the top one down. */
void oq_half_line_errors(const oq_half_line *self, double errors[OQ_OCTAVES_OF_W + 1]);

#endif
