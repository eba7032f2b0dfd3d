#include "auto/polynomial_pieces.h"

#include "auto/forms/lanes_scalar.h"

#include "auto/fit/input_error.h"
#include "auto/forms/pair.h"
#include "numerics/sample.h"
#include "numerics/verdict.h"

enum { MOST_TERMS = 6, PIECES_A_CALL = 1024, CHECKS = 8 };
enum { MOST_SAMPLES = (PIECES_A_CALL + OQ_BLOCK) * MOST_TERMS + 2 * CHECKS };

/* Each half of a piece. Beyond this, integration by parts cancels less than the series. */
static const double most_series_radians = 2;

/* Of a piece's bound, for f, the interpolation and the sum: calibrated, see test_pieces.c. */
static const double piece_ulps = 3;

bool oq_has_polynomial_pieces(const oq_problem *problem) {
    const oq_precise *precise = problem->precise;
    return precise && precise->polynomial_terms > 0 && precise->polynomial_terms <= MOST_TERMS &&
           oq_has_plain_callbacks(problem) && !problem->g && problem->factor_count == 0 &&
           !oq_has_bessel_kernel(problem) && !oq_is_unbounded(problem);
}

/* A piece's variable is t = (x - low) / radius - 1. */
typedef struct {
    const oq_problem *problem;
    frequency at;
    size_t terms;
    double nodes[MOST_TERMS]; /* Chebyshev's, in t + 1: none is on a cut, where f may jump */
    size_t next_cut;
    oq_sum parts[2];         /* the integrals of Re f and of Im f against exp(i w x) */
    double complex slope[2]; /* about their derivatives by w */
    double bound, mass, of_limits, noise;
    oq_split ends[PIECES_A_CALL + OQ_BLOCK];
    double radius[PIECES_A_CALL + OQ_BLOCK], size[PIECES_A_CALL + OQ_BLOCK], x[MOST_SAMPLES];
    double complex f[MOST_SAMPLES];
} summation;

/* From ends[0] on. */
OQ_INLINE size_t list_pieces(summation *self, size_t terms) {
    const oq_precise *precise = self->problem->precise;
    const oq_split end = oq_upper_limit(self->problem), *cut = precise->cuts + self->next_cut;
    size_t count = 0, left = precise->cut_count - self->next_cut;
    for (oq_split low = self->ends[0]; count < PIECES_A_CALL && oq_split_less(low, end); count++) {
        for (; left > 0 && !oq_split_less(low, *cut); left--)
            cut++;
        const oq_split high = left > 0 && oq_split_less(*cut, end) ? *cut : end;
        const double radius = self->radius[count] =
            oq_max(((high.high - low.high) + (high.low - low.low)) / 2, DBL_TRUE_MIN);
        for (size_t j = 0; j < terms; j++)
            self->x[count * terms + j] = low.high + (low.low + radius * self->nodes[j]);
        low = self->ends[count + 1] = high;
    }
    self->next_cut = precise->cut_count - left;
    return count;
}

/* Fills the last block with pieces on which f is 0. */
static void pad(summation *self, size_t count) {
    for (; count % OQ_BLOCK != 0; count++) {
        self->ends[count + 1] = self->ends[count];
        self->radius[count] = self->radius[count - 1];
        for (size_t j = count * self->terms; j < (count + 1) * self->terms; j++) {
            self->x[j] = self->ends[count].high;
            self->f[j] = 0;
        }
    }
}

#define GATHER(first, stride)                                                                      \
    ((oq_block){(first)[0], (first)[stride], (first)[(size_t)2 * (stride)],                        \
                (first)[(size_t)3 * (stride)]})

/* Turns values into the coefficients of t^k, by Newton's form at the points as they were rounded.
 * Two of those may coincide: then the tiny term turns 0 / 0 into 0. */
OQ_INLINE void interpolate(size_t terms, const oq_block *t, oq_block *c) {
    for (size_t order = 1; order < terms; order++)
        for (size_t j = terms; j-- > order;)
            c[j] = (c[j] - c[j - 1]) / ((t[j] - t[j - order]) + 0x1p-100);
    for (size_t j = terms - 1; j-- > 0;)
        for (size_t k = j; k + 1 < terms; k++)
            c[k] -= t[j] * c[k + 1];
}

/* Half of the integral of t^k exp(i angle t) over [-1, 1], without its factor i if k is odd. */
OQ_INLINE void list_moments(size_t terms, const oq_block *angle, double most, oq_block *moments) {
    for (size_t k = 0; k < terms; k++)
        moments[k] = (oq_block){0};
    oq_block even = {1, 1, 1, 1}; /* (i angle)^j / j! */
    double largest = 1;
    for (size_t j = 0; largest > DBL_EPSILON / 16; j += 2) {
        const oq_block odd = even * (*angle * oq_reciprocals[j]);
        for (size_t k = 0; k < terms; k++)
            moments[k] += k % 2 ? odd * oq_reciprocals[k + j + 1] : even * oq_reciprocals[k + j];
        even *= *angle * *angle * -(oq_reciprocals[j] * oq_reciprocals[j + 1]);
        largest *= most * most * (oq_reciprocals[j] * oq_reciprocals[j + 1]);
    }
}

/* exp(i w x) at x = high + low, as rotation() gives it. Halves of 26 bits multiply exactly. */
OQ_INLINE void turn_block(const frequency *at, const oq_block *high, const oq_block *low,
                          oq_block *cosine, oq_block *sine) {
    const double splitter = 0x1p27 + 1, w = at->w * splitter - (at->w * splitter - at->w);
    const oq_block x = *high * splitter - (*high * splitter - *high), angle = at->w * *high;
    const oq_block rest = ((w * x - angle) + w * (*high - x) + (at->w - w) * x) +
                          (at->w - w) * (*high - x) + (at->w * *low + at->low * *high);
    oq_block c, s;
    oq_cosine_and_sine(&angle, &c, &s);
    *cosine = c - rest * s;
    *sine = s + rest * c;
    for (size_t lane = 0; lane < OQ_BLOCK; lane++) {
        if (!(fabs(angle[lane]) < 0x1p20 && fabs(rest[lane]) < 1e-9)) {
            const pair turn = rotation(at, (oq_split){(*high)[lane], (*low)[lane]});
            (*cosine)[lane] = turn.re;
            (*sine)[lane] = turn.im;
        }
    }
}

/* The polynomial q with q' + i angle q = p, at t = +-1, times exp(i w x) there. */
static double complex antiderivative(const summation *self, const double *c, double angle, double t,
                                     oq_split x) {
    double complex sum = 0, below = 0;
    for (size_t k = self->terms; k-- > 0;) {
        below = oq_times_i((double)(k + 1) * below - c[k * OQ_BLOCK]) * (1 / angle);
        sum = sum * t + below;
    }
    const pair turn = rotation(&self->at, x);
    return oq_product(sum, CMPLX(turn.re, turn.im));
}

typedef struct {
    oq_block sums[2], lost[2], slope[2]; /* the real part, and the imaginary */
} lane_sums;

OQ_INLINE void add_block(summation *self, size_t first, size_t terms, size_t part,
                         lane_sums *total) {
    const oq_split *ends = self->ends + first;
    const oq_block high = GATHER(&ends->high, 2), low = GATHER(&ends->low, 2);
    const oq_block radius = OQ_BLOCK_AT(self->radius + first), angle = self->at.w * radius;
    oq_block t[MOST_TERMS] = {0}, c[MOST_TERMS] = {0}, moments[MOST_TERMS], sums[2] = {0};
    for (size_t j = 0; j < terms; j++) {
        t[j] = ((GATHER(self->x + first * terms + j, terms) - high) - low) / radius - 1;
        c[j] = GATHER((const double *)(self->f + first * terms + j) + part, 2 * terms);
    }
    interpolate(terms, t, c);
    /* Horner's rule from an end of the piece rounds relative to about this. */
    for (size_t k = 0; k < terms; k++)
        for (size_t lane = 0; lane < OQ_BLOCK; lane++)
            self->size[first + lane] += fabs(c[k][lane]) * (k > 0 ? 1 << (k - 1) : 1);
    const double most =
        self->at.size * oq_max(oq_max(radius[0], radius[1]), oq_max(radius[2], radius[3]));
    list_moments(terms, &angle, oq_min(most, most_series_radians), moments);
    for (size_t k = terms; k-- > 0;)
        sums[k % 2] += 2 * radius * c[k] * moments[k];
    const oq_block middle = high + radius, rest = OQ_SUM_ERROR(high, radius, middle) + low;
    oq_block cosine, sine;
    turn_block(&self->at, &middle, &rest, &cosine, &sine);
    oq_block value[] = {sums[0] * cosine - sums[1] * sine, sums[0] * sine + sums[1] * cosine};
    for (size_t lane = 0; lane < OQ_BLOCK && most > most_series_radians; lane++) {
        if (fabs(angle[lane]) <= most_series_radians)
            continue;
        const double *own = (const double *)c + lane;
        const double complex by_parts = antiderivative(self, own, angle[lane], 1, ends[lane + 1]) -
                                        antiderivative(self, own, angle[lane], -1, ends[lane]);
        value[0][lane] = radius[lane] * creal(by_parts);
        value[1][lane] = radius[lane] * cimag(by_parts);
    }
    for (size_t k = 0; k < 2; k++) {
        const oq_block sum = total->sums[k] + value[k];
        total->lost[k] += OQ_SUM_ERROR(total->sums[k], value[k], sum);
        total->sums[k] = sum;
        total->slope[k] += value[k] * middle;
    }
}

OQ_INLINE void add_pieces(summation *self, size_t count, size_t terms, size_t part) {
    lane_sums total = {0};
    for (size_t k = 0; k < count; k += OQ_BLOCK)
        add_block(self, k, terms, part, &total);
    for (size_t lane = 0; lane < OQ_BLOCK; lane++) {
        oq_sum_add(&self->parts[part], CMPLX(total.sums[0][lane], total.sums[1][lane]));
        oq_sum_add(&self->parts[part], CMPLX(total.lost[0][lane], total.lost[1][lane]));
        self->slope[part] += CMPLX(total.slope[0][lane], total.slope[1][lane]);
    }
}

/* A sine is as small as its angle, and so is the rounding of its integral. */
OQ_INLINE double kernel_size(const summation *self, size_t piece) {
    const double farthest = fabs(self->ends[piece].high) + 2 * self->radius[piece];
    return self->problem->kernel == OQ_SIN ? oq_min(1, 2 * self->at.size * farthest) : 1;
}

/* The integral of a polynomial of size 1 is at most its mass, or that of a radian for each term. */
OQ_INLINE double unit_bound(const summation *self, size_t piece, double widest) {
    const double radius = self->radius[piece];
    return 2 * oq_min(radius, widest) *
           (kernel_size(self, piece) + self->at.error / DBL_EPSILON * radius);
}

/* Too few doubles lie in it to determine its polynomial, so all its mass is in doubt. */
OQ_INLINE bool is_grainy(const summation *self, size_t piece) {
    return self->radius[piece] < 64 * DBL_EPSILON * fabs(self->ends[piece].high);
}

OQ_INLINE void weigh_pieces(summation *self, size_t count) {
    const double widest = (double)self->terms / self->at.size;
    double mass = 0, bound = 0;
    for (size_t k = 0; k < count; k++) {
        const double own = 2 * self->radius[k] * self->size[k];
        mass += own;
        bound += is_grainy(self, k) ? own * kernel_size(self, k) / DBL_EPSILON
                                    : self->size[k] * unit_bound(self, k, widest);
    }
    self->mass += mass;
    self->bound += bound;
}

/* A limit may leave only that end of a piece where f is small, or lie far beyond the last knot.
 * Then f is noisier than its size shows. So an end piece has more samples, from `first` on. */
static void list_checks(summation *self, size_t piece, size_t first) {
    static const double places[CHECKS] = {0.013, 0.17, 0.43, 0.83, 1.19, 1.53, 1.81, 1.987};
    for (size_t j = 0; j < CHECKS; j++)
        self->x[first + j] =
            self->ends[piece].high + (self->ends[piece].low + self->radius[piece] * places[j]);
}

/* The most by which Lagrange's form misses one of them. */
static double misfit(const summation *self, size_t piece, size_t first) {
    const double *x = self->x + piece * self->terms;
    const double complex *f = self->f + piece * self->terms;
    double most = 0;
    for (size_t k = first; k < first + CHECKS && !is_grainy(self, piece); k++) {
        double complex residual = 0;
        for (size_t j = 0; j < self->terms; j++) {
            double basis = 1;
            for (size_t m = 0; m < self->terms; m++)
                basis *= m == j ? 1 : (self->x[k] - x[m]) / (x[j] - x[m]);
            residual += basis * (f[j] - self->f[k]);
        }
        most = oq_max(most, oq_norm1(residual));
    }
    return most;
}

OQ_INLINE oq_status add_batch(summation *self, size_t count, size_t terms, oq_result *result) {
    const oq_problem *problem = self->problem;
    const oq_split limits[] = {oq_lower_limit(problem), oq_upper_limit(problem)};
    const size_t outer[] = {0, count - 1};
    size_t checks[2] = {0}, samples = count * terms;
    for (size_t side = 0; side < 2; side++) {
        if (oq_split_equal(self->ends[side * count], limits[side])) {
            list_checks(self, outer[side], checks[side] = samples);
            samples += CHECKS;
        }
    }
    OQ_TRY(oq_sample_f(problem, samples, self->x, self->f, result));
    for (size_t side = 0; side < 2; side++)
        if (checks[side] > 0)
            self->noise += 2 * misfit(self, outer[side], checks[side]) *
                           unit_bound(self, outer[side], (double)terms / self->at.size);
    pad(self, count);
    bool is_complex = false;
    for (size_t j = 0; j < count * terms; j++)
        is_complex |= cimag(self->f[j]) != 0;
    memset(self->size, 0, (count + OQ_BLOCK) * sizeof *self->size);
    for (size_t part = 0; part <= is_complex; part++)
        add_pieces(self, count, terms, part);
    weigh_pieces(self, count);
    for (size_t side = 0; side < 2; side++) /* moving a limit adds f there */
        if (checks[side] > 0)
            self->of_limits += oq_input_error(problem, limits[side]) * self->size[outer[side]] *
                               kernel_size(self, outer[side]);
    return OQ_OK;
}

OQ_INLINE oq_status add_all_with(summation *self, size_t terms, oq_result *result) {
    self->ends[0] = oq_lower_limit(self->problem);
    for (size_t count; (count = list_pieces(self, terms)) > 0; self->ends[0] = self->ends[count])
        OQ_TRY(add_batch(self, count, terms, result));
    return OQ_OK;
}

/* The usual counts get code without loops. */
OQ_WIDE static oq_status add_all(summation *self, oq_result *result) {
    return self->terms == 2   ? add_all_with(self, 2, result)
           : self->terms == 4 ? add_all_with(self, 4, result)
                              : add_all_with(self, self->terms, result);
}

static void conclude(const summation *self, const oq_term *term, const oq_options *options,
                     oq_result *result) {
    const oq_problem *problem = self->problem;
    const double complex re = oq_sum_value(&self->parts[0]), im = oq_sum_value(&self->parts[1]);
    oq_set_value(result, term->sign * (problem->kernel == OQ_COS   ? CMPLX(creal(re), creal(im))
                                       : problem->kernel == OQ_SIN ? CMPLX(cimag(re), cimag(im))
                                                                   : re + oq_times_i(im)));
    const oq_diagnosis why = {
        .error = {.roundoff = piece_ulps * DBL_EPSILON * self->bound + self->noise +
                              (self->mass > 0) * DBL_MIN,
                  .input = self->of_limits + problem->precise->f_rtol * self->mass,
                  .phase = self->at.error * (oq_norm1(self->slope[0]) + oq_norm1(self->slope[1])),
                  .declared = oq_declared_error(problem)},
        .mass = self->mass,
        .has_exact_inputs = oq_has_exact_inputs(problem)};
    result->estimate = oq_irreducible_error(&why.error);
    oq_give_verdict(options, &why, result);
}

bool oq_integrate_polynomial_pieces(const oq_term *term, const oq_options *options,
                                    oq_result *result) {
    const oq_problem *problem = &term->problem;
    const size_t terms = problem->precise->polynomial_terms;
    const size_t samples = terms * (problem->precise->cut_count + 1) + (size_t)2 * CHECKS;
    summation *self = oq_can_afford(options, samples, result) ? malloc(sizeof *self) : NULL;
    if (!self)
        return false;
    memset(self, 0, offsetof(summation, ends));
    self->problem = problem;
    self->at = frequency_of(problem->w, problem->w_low, oq_has_exact_inputs(problem));
    self->terms = terms;
    for (size_t j = 0; j < terms; j++)
        self->nodes[j] = 1 - cos(OQ_PI * ((double)j + 0.5) / (double)terms);
    if (add_all(self, result) == OQ_OK)
        conclude(self, term, options, result);
    free(self);
    return true;
}
