/* The adaptive Levin method of Chen, Serkh and Bremer (arXiv 2211.13400). On each interval,
 * p' + i w g' p = f s is collocated at 12 Chebyshev points and solved by truncated QR, which does
 * not break down at low frequency or at a stationary point. An interval is halved if its integral
 * differs from the sum over its halves.
 *
 * Beyond the paper, the tolerance may be relative, the worst interval is halved first, and
 * distances to a singular point are kept exactly. */
#include "numerics/chebyshev.h"
#include "numerics/phase.h"
#include "numerics/sample.h"
#include "numerics/verdict.h"

enum { POINTS = 12, LAST = POINTS - 1 };

/* Offsets from a side's anchor. */
typedef struct {
    oq_side side;
    double near, far;
    double complex halves[2];
    double error, roundoff;
} interval;

typedef struct {
    const oq_problem *problem;
    oq_result *result;
    double tau[POINTS], d[POINTS * POINTS]; /* d/dtau, by columns */
    interval *heap;                         /* the largest error first */
    size_t count, capacity;
    oq_sum total;
    double error, roundoff;
} state;

static void lay_points(state *self) {
    oq_lobatto_points(LAST, self->tau);
    for (size_t row = 0; row < POINTS; row++) {
        double sum = 0;
        for (size_t k = 0; k < POINTS; k++) {
            const double ratio = (k % LAST ? 1 : 0.5) / (row % LAST ? 1 : 0.5);
            const double entry =
                row == k ? 0 : ((row + k) % 2 ? -ratio : ratio) / (self->tau[row] - self->tau[k]);
            self->d[k * POINTS + row] = entry;
            sum += entry;
        }
        self->d[row * POINTS + row] = -sum;
    }
}

/* w dg/dtau: from g' if there is one, and otherwise from g's interpolant. */
static oq_status sample_frequency(const state *self, const double *x, const double *g,
                                  double length, double *frequency) {
    const oq_problem *problem = self->problem;
    for (size_t j = 0; j < POINTS; j++)
        frequency[j] = problem->g ? NAN : 1;
    if (problem->dg)
        OQ_TRY(oq_call_real(problem, problem->dg, POINTS, x, frequency, self->result));
    for (size_t j = 0; j < POINTS; j++) {
        const bool given = isfinite(frequency[j]);
        frequency[j] = given ? frequency[j] * length : 0;
        for (size_t k = 0; !given && k < POINTS; k++)
            frequency[j] += self->d[k * POINTS + j] * (g[k] - g[0]);
        frequency[j] *= problem->w;
    }
    return OQ_OK;
}

typedef struct {
    double re[POINTS], im[POINTS];
} column;

static double squared_norm(const column *a) {
    double sum = 0;
    for (size_t j = 0; j < POINTS; j++)
        sum += a->re[j] * a->re[j] + a->im[j] * a->im[j];
    return sum;
}

/* Takes from a its component along q, and returns the coefficient. */
static double complex project_out(const column *restrict q, double inverse_square,
                                  column *restrict a) {
    double re = 0, im = 0;
    for (size_t j = 0; j < POINTS; j++) {
        re += q->re[j] * a->re[j] + q->im[j] * a->im[j];
        im += q->re[j] * a->im[j] - q->im[j] * a->re[j];
    }
    re *= inverse_square;
    im *= inverse_square;
    for (size_t j = 0; j < POINTS; j++) {
        a->re[j] -= re * q->re[j] - im * q->im[j];
        a->im[j] -= re * q->im[j] + im * q->re[j];
    }
    return re + I * im;
}

/* (D + i diag(frequency)) p = f, by modified Gram-Schmidt with column pivoting and f as a last
 * column, which is backward stable (Björck). Columns that fall to rounding are left out. */
static void solve(const double *d, const double *frequency, const double complex *f,
                  double complex *p) {
    double scale = POINTS * POINTS; /* about the norm of the matrix */
    for (size_t j = 0; j < POINTS; j++)
        scale = oq_max(scale, fabs(frequency[j]));
    column a[POINTS + 1] = {0};
    size_t order[POINTS + 1], rank = 0;
    double squares[POINTS];
    for (size_t k = 0; k < POINTS; k++) {
        for (size_t j = 0; j < POINTS; j++)
            a[k].re[j] = d[k * POINTS + j] * (1 / scale);
        a[k].im[k] = frequency[k] * (1 / scale);
        a[POINTS].re[k] = creal(f[k]) * (1 / scale);
        a[POINTS].im[k] = cimag(f[k]) * (1 / scale);
        squares[k] = squared_norm(&a[k]);
        order[k] = k;
        p[k] = 0;
    }
    order[POINTS] = POINTS;
    double complex r[POINTS][POINTS + 1]; /* by step, and then by the column's first place */
    for (; rank < POINTS; rank++) {
        size_t best = rank;
        for (size_t k = rank + 1; k < POINTS; k++)
            best = squares[order[k]] > squares[order[best]] ? k : best;
        const size_t pivot = order[best];
        if (!(squares[pivot] > 4 * DBL_EPSILON * DBL_EPSILON))
            break;
        order[best] = order[rank];
        order[rank] = pivot;
        for (size_t k = rank + 1; k <= POINTS; k++)
            r[rank][order[k]] = project_out(&a[pivot], 1 / squares[pivot], &a[order[k]]);
        for (size_t k = rank + 1; k < POINTS; k++)
            squares[order[k]] = squared_norm(&a[order[k]]);
    }
    for (size_t row = rank; row-- > 0;) {
        p[order[row]] = r[row][POINTS];
        for (size_t k = row + 1; k < rank; k++)
            p[order[row]] -= r[row][order[k]] * p[order[k]];
    }
}

/* The integral between two offsets, and its rounding. */
static oq_status collocate(state *self, const oq_side *side, double near, double far,
                           double complex *value, double *roundoff) {
    const oq_problem *problem = self->problem;
    double offset[POINTS], x[POINTS], g[POINTS], frequency[POINTS];
    double complex f[POINTS], p[POINTS];
    for (size_t j = 0; j < POINTS; j++) {
        offset[j] = j == LAST ? far : near + (far - near) * self->tau[j];
        x[j] = oq_side_point(side, offset[j]);
    }
    OQ_TRY(oq_call_f(problem, POINTS, x, f, self->result));
    OQ_TRY(oq_sample_g(problem, POINTS, x, g, self->result));
    OQ_TRY(sample_frequency(self, x, g, far - near, frequency));
    for (size_t j = 0; j < POINTS; j++) {
        f[j] *= fabs(far - near) * oq_factors_but(problem, NAN, side->anchor, offset[j]);
        if (!isfinite(oq_norm1(f[j])) && j % LAST != 0)
            return oq_f_not_finite(self->result, x[j]);
        f[j] = isfinite(oq_norm1(f[j])) ? f[j] : 0; /* a singular end, which halving shrinks away */
    }
    solve(self->d, frequency, f, p);
    *value = p[LAST] * oq_rotation(problem->w, g[LAST]) - p[0] * oq_rotation(problem->w, g[0]);
    const double angle = problem->g ? fabs(problem->w) * oq_max(fabs(g[0]), fabs(g[LAST])) : 0;
    *roundoff = DBL_EPSILON * (oq_norm1(p[0]) + oq_norm1(p[LAST]) + angle * cabs(*value) / 2);
    return OQ_OK;
}

static void count_in(state *self, const interval *piece, double sign) {
    oq_sum_add(&self->total, sign * piece->halves[0]);
    oq_sum_add(&self->total, sign * piece->halves[1]);
    self->error += sign * piece->error;
    self->roundoff += sign * piece->roundoff;
}

static oq_status push(state *self, interval piece) {
    interval *heap = oq_make_room(self->heap, NULL, self->count, &self->capacity, sizeof *heap);
    if (!heap)
        return oq_out_of_memory(self->result);
    self->heap = heap;
    size_t k = self->count++;
    for (; k > 0 && self->heap[(k - 1) / 2].error < piece.error; k = (k - 1) / 2)
        self->heap[k] = self->heap[(k - 1) / 2];
    self->heap[k] = piece;
    count_in(self, &piece, 1);
    return OQ_OK;
}

static interval pop(state *self) {
    const interval worst = self->heap[0], last = self->heap[--self->count];
    size_t k = 0;
    for (size_t child = 1; child < self->count; k = child, child = 2 * k + 1) {
        child += child + 1 < self->count && self->heap[child + 1].error > self->heap[child].error;
        if (self->heap[child].error <= last.error)
            break;
        self->heap[k] = self->heap[child];
    }
    self->heap[k] = last;
    count_in(self, &worst, -1);
    return worst;
}

/* `whole` is the integral over all of it, from one collocation. */
static oq_status add_interval(state *self, oq_side side, double near, double far,
                              double complex whole) {
    interval piece = {side, near, far};
    const double middle = near + (far - near) / 2;
    double roundoff[2];
    OQ_TRY(collocate(self, &side, near, middle, &piece.halves[0], &roundoff[0]));
    OQ_TRY(collocate(self, &side, middle, far, &piece.halves[1], &roundoff[1]));
    piece.roundoff = roundoff[0] + roundoff[1];
    piece.error = cabs(whole - piece.halves[0] - piece.halves[1]);
    /* At |x|^alpha a halving leaves the share 2^-(alpha + 1) of the error, and the rest adds up. */
    if (near == 0 && side.singularity.alpha < 0)
        piece.error /= exp2(side.singularity.alpha + 1) - 1;
    return push(self, piece);
}

static oq_status refine(state *self, const oq_options *options) {
    oq_result *result = self->result;
    for (;;) {
        oq_set_value(result, oq_sum_value(&self->total));
        result->estimate = oq_max(self->error, self->heap[0].error) + self->roundoff;
        if (result->estimate <= oq_allowed_error(options, result))
            return OQ_OK;
        if (self->error <= self->roundoff || fabs(self->heap[0].far - self->heap[0].near) <
                                                 oq_max(1e-290, 1e-14 * fabs(self->heap[0].near)))
            return oq_fail_by(result, OQ_ROUNDING, OQ_CAUSE_TOLERANCE, "rounding stops the halving",
                              NAN);
        if (!oq_can_afford(options, 4 * (size_t)POINTS, result))
            return oq_out_of_budget(result);
        const interval worst = pop(self);
        const double middle = worst.near + (worst.far - worst.near) / 2;
        OQ_TRY(add_interval(self, worst.side, worst.near, middle, worst.halves[0]));
        OQ_TRY(add_interval(self, worst.side, middle, worst.far, worst.halves[1]));
    }
}

static oq_status run(state *self, const oq_options *options) {
    OQ_TRY(oq_check_integrable(self->problem, self->result));
    lay_points(self);
    for (oq_side side = oq_before_sides(self->problem); oq_next_side(self->problem, &side);) {
        double complex whole;
        double roundoff;
        if (!oq_can_afford(options, 3 * (size_t)POINTS, self->result))
            return oq_out_of_budget(self->result);
        OQ_TRY(collocate(self, &side, 0, side.end - side.anchor, &whole, &roundoff));
        OQ_TRY(add_interval(self, side, 0, side.end - side.anchor, whole));
    }
    return self->count > 0 ? refine(self, options) : OQ_OK;
}

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    const oq_problem plain = oq_without_idle_phase(problem);
    state self = {.problem = &plain, .result = result};
    const oq_status status = run(&self, options);
    free(self.heap);
    return oq_withdraw_unless_valued(result, status);
}

const oq_method oq_levin_adaptive = {
    .name = "levin-adaptive",
    .summary = "Levin's method on halved intervals, to a tolerance (Chen, Serkh and Bremer)",
    .integrate = integrate,
};
