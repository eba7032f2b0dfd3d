#include "reference/ball_piece.h"

#include "formula/special.h"
#include "problem/points.h"
#include "reference/numbers.h"

#if __has_include(<flint/acb_calc.h>)
#include <flint/acb_calc.h>
#include <flint/arb_calc.h>
#else
#include <acb_calc.h>
#include <arb_calc.h>
#endif

enum { BOUND_BITS = 64, GUARD_BITS = 14, MOST_ROOT = 4, MASS_SAMPLES = 5, COST_OF_BOX = 6 };

/* What has no bound on so small a share of a piece is taken for a singularity. */
static const log2_size narrowest_share = -44;

void ball_piece_init(ball_piece *self, formula *integrand, const arf_t anchor, const arf_t end) {
    *self = (ball_piece){integrand, SIZE_MAX, .root = 1};
    approximator_init(&self->f, integrand);
    arf_init(self->anchor);
    arf_init(self->end);
    arb_init(self->power);
    arf_set(self->anchor, anchor);
    arf_set(self->end, end);
    arb_one(self->power);
}

void ball_piece_clear(ball_piece *self) {
    approximator_clear(&self->f);
    formula_free(self->integrand);
    arf_clear(self->anchor);
    arf_clear(self->end);
    arb_clear(self->power);
}

static int direction_of(const ball_piece *self) {
    return arf_cmp(self->end, self->anchor) > 0 ? 1 : -1;
}

static arf_srcptr limit_of(const ball_piece *self, size_t side) {
    return (direction_of(self) > 0) == (side == 0) ? self->anchor : self->end;
}

/* The integrand on a box about the real axis; or with `on_box` false, on its real part. What counts
 * is the function that it is within the piece, and that is continued. With `expands`, the box must
 * hold the anchor, and Taylor series there carry the bound past a breakpoint. */
static void enclose(ball_piece *self, const acb_t box, bool on_box, bool expands, slong precision,
                    acb_t out) {
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    arb_get_interval_arf(low, high, acb_realref(box), precision);
    arf_max(low, low, limit_of(self, 0));
    arf_min(high, high, limit_of(self, 1));
    approximator *f = &self->f;
    acb_indeterminate(out);
    if (arf_cmp(low, high) < 0 &&
        (!expands || expand_on_interval(&f->taylor, low, high, direction_of(self), precision))) {
        enclose_interval(&f->plain, low, high, expands ? f->taylor.hints : NULL, precision);
        if (on_box && expands)
            expand_on_box(&f->taylor, box);
        if (!on_box || enclose_box(&f->plain, box, -INFINITY).deviation == -INFINITY)
            acb_set(out, (on_box ? f->plain.on_box : f->plain.on_axis) + self->integrand->result);
    }
    arf_clear(low);
    arf_clear(high);
}

static bool is_analytic_at(ball_piece *self, const arf_t x, bool expands) {
    acb_t box;
    acb_t value;
    acb_init(box);
    acb_init(value);
    acb_set_arb(box, &(const arb_struct){*x});
    ball_add_error(box, log2_distance(self->anchor, self->end) + narrowest_share, false);
    enclose(self, box, true, expands, 2 * (slong)BOUND_BITS + self->angle_bits, value);
    const bool is_analytic = acb_is_finite(value);
    acb_clear(box);
    acb_clear(value);
    return is_analytic;
}

/* From the ranges of the operands, after enclose_interval. */
static void measure_waves(ball_piece *self) {
    const formula *tape = self->integrand;
    log2_size largest = 0;
    for (const step *now = tape->steps; now < tape->steps + tape->count; now++) {
        acb_srcptr operand = self->f.plain.on_axis + now->left;
        if (!now->varies || !(is_circular(now->op) || is_hyperbolic(now->op)) ||
            !acb_is_finite(operand))
            continue;
        arb_srcptr angle = is_circular(now->op) ? acb_realref(operand) : acb_imagref(operand);
        self->radians += 2 * exp2(log2_of_mag(arb_radref(angle)));
        largest = fmax(largest, log2_of_arf(arb_midref(angle)));
    }
    self->angle_bits += (slong)fmin(largest, POINT_BITS);
}

/* The least root that makes t^(power - 1) dt a whole power of u, as far as points_agree can tell.
 */
static void choose_root(ball_piece *self) {
    arf_t multiple, whole;
    arf_init(multiple);
    arf_init(whole);
    self->root = 0;
    for (slong root = MOST_ROOT; root > 0 && self->logs == 0; root--) {
        arf_mul_si(multiple, arb_midref(self->power), root, POINT_BITS, ARF_RND_NEAR);
        arf_set_d(whole, round(arf_get_d(multiple, ARF_RND_NEAR)));
        self->root = points_agree(multiple, whole) ? root : self->root;
    }
    arf_clear(multiple);
    arf_clear(whole);
}

/* One call of acb_calc_integrate. */
typedef struct {
    ball_piece *piece;
    arb_t length, log_length;
    acb_t exponent; /* of u, or of exp(-u), in the weight */
    acb_t t, x, weight;
    log2_size narrowest; /* in u */
    slong evaluations;   /* that are left */
    bool has_failed;
} piece_run;

static void run_init(piece_run *self, ball_piece *piece, slong precision) {
    *self = (piece_run){piece, .narrowest = narrowest_share, .evaluations = WORD_MAX};
    arb_init(self->length);
    arb_init(self->log_length);
    acb_init(self->exponent);
    acb_init(self->t);
    acb_init(self->x);
    acb_init(self->weight);
    arb_set_arf(self->length, limit_of(piece, 1));
    arb_sub_arf(self->length, self->length, limit_of(piece, 0), 3 * precision);
    if (piece->logs > 0)
        arb_log(self->log_length, self->length, precision);
    if (piece->root > 0)
        acb_set_d(self->exponent,
                  round((double)piece->root * arf_get_d(arb_midref(piece->power), ARF_RND_NEAR)) -
                      1);
    else
        arb_set_round(acb_realref(self->exponent), piece->power, precision);
}

static void run_clear(piece_run *self) {
    arb_clear(self->length);
    arb_clear(self->log_length);
    acb_clear(self->exponent);
    acb_clear(self->t);
    acb_clear(self->x);
    acb_clear(self->weight);
}

/* The integrand where t / length is run->t. */
static void evaluate_at_share(piece_run *run, bool on_box, slong precision, acb_t out) {
    ball_piece *piece = run->piece;
    /* Beside a breakpoint, a 0 / 0 of second order cancels twice as many bits as t has lost. */
    const double depth = piece->has_breakpoint ? fmax(-ball_upper(run->t), 0) : 0;
    const bool is_on_anchor = depth > (double)precision;
    const slong bits = (on_box ? BOUND_BITS + piece->angle_bits : precision) +
                       (is_on_anchor ? 0 : 2 * (slong)depth);
    if (is_on_anchor)
        ball_add_error(run->t, -depth, !on_box);
    acb_mul_arb(run->x, run->t, run->length, bits);
    if (direction_of(piece) < 0)
        acb_neg(run->x, run->x);
    arb_add_arf(acb_realref(run->x), acb_realref(run->x), piece->anchor, bits);
    if (piece->has_breakpoint && acb_contains_zero(run->t)) {
        enclose(piece, run->x, on_box, true, bits, out);
    } else if (on_box) {
        enclose(piece, run->x, true, false, bits, out);
    } else {
        acb_set(out, formula_ball_on(&piece->f.point, acb_realref(run->x), bits));
        run->has_failed |= piece->phase != SIZE_MAX &&
                           !arb_contains_zero(acb_imagref(piece->f.point.registers + piece->phase));
        if (!acb_is_finite(out)) /* an interval may show what its ball cannot */
            enclose(piece, run->x, false, false, bits, out);
    }
}

/* An acb_calc_func_t: the integrand in u, over root length^power. After a failure it is 0, which
 * ends the integration at once. */
static int integrand_in_u(acb_ptr out, const acb_t u, void *context, slong order, slong precision) {
    piece_run *run = context;
    const ball_piece *piece = run->piece;
    run->evaluations -= order > 0 ? COST_OF_BOX : 1;
    run->has_failed |= run->evaluations < 0 || work_is_spent();
    if (run->has_failed) {
        acb_zero(out);
        return 0;
    }
    if (piece->root > 0) {
        acb_pow_si(run->t, u, piece->root, precision);
    } else {
        acb_neg(run->t, u);
        acb_exp(run->t, run->t, precision);
    }
    const bool is_plain = piece->root > 0 && acb_is_zero(run->exponent);
    if (piece->root > 0 && !is_plain) {
        acb_pow(run->weight, u, run->exponent, precision);
    } else if (acb_is_one(run->exponent)) {
        acb_set(run->weight, run->t);
    } else if (!is_plain) {
        acb_mul(run->weight, u, run->exponent, precision);
        acb_neg(run->weight, run->weight);
        acb_exp(run->weight, run->weight, precision);
    }
    evaluate_at_share(run, order > 0, precision, out);
    if (!is_plain)
        acb_mul(out, out, run->weight, precision);
    for (size_t k = 0; k < piece->logs; k++) {
        acb_sub_arb(run->weight, u, run->log_length, precision);
        acb_neg(run->weight, run->weight);
        acb_mul(out, out, run->weight, precision);
    }
    run->has_failed |= order == 0 && !acb_is_finite(out) && ball_radius(u) < run->narrowest;
    return 0;
}

/* root length^power */
static void scale_of(const piece_run *run, slong precision, arb_t out) {
    arb_pow(out, run->length, run->piece->power, precision);
    arb_mul_si(out, out, FLINT_MAX(run->piece->root, 1), precision);
}

/* It need not be right: too small a mass costs time, and too large a one a second round. */
static void sample_mass(ball_piece *self) {
    const slong precision = BOUND_BITS + self->angle_bits;
    piece_run run;
    run_init(&run, self, precision);
    acb_ptr balls = _acb_vec_init(2);
    self->mass = -INFINITY;
    for (int j = 0; j < MASS_SAMPLES; j++) {
        acb_set_d(balls, (j + 0.4142) / MASS_SAMPLES * (self->root > 0 ? 1 : 3));
        integrand_in_u(balls + 1, balls, &run, 0, precision);
        self->mass = log2_sum(self->mass, ball_lower(balls + 1) - log2(MASS_SAMPLES));
    }
    acb_zero(balls);
    scale_of(&run, precision, acb_realref(balls));
    self->mass = log2_product(self->mass, ball_upper(balls));
    _acb_vec_clear(balls, 2);
    run_clear(&run);
}

piece_state ball_piece_examine(ball_piece *self, double most_radians, arf_t cut) {
    arf_srcptr low = limit_of(self, 0), high = limit_of(self, 1);
    self->angle_bits =
        (slong)fmax(fmax(log2_of_arf(low), log2_of_arf(high)) - log2_distance(low, high), 0);
    enclose_interval(&self->f.plain, low, high, NULL, BOUND_BITS + self->angle_bits);
    measure_waves(self);
    if (self->radians > most_radians)
        return PIECE_DECLINED;
    const size_t obstruction = enclosure_obstruction(&self->f.plain);
    if (obstruction != SIZE_MAX) {
        self->has_breakpoint = !is_analytic_at(self, self->anchor, false);
        if (!is_analytic_at(self, self->end, false)) {
            arf_add(cut, low, high, ARF_PREC_EXACT, ARF_RND_NEAR);
            arf_mul_2exp_si(cut, cut, -1);
            if (self->has_breakpoint || self->is_singular)
                return PIECE_TO_BE_CUT;
            arf_swap(self->anchor, self->end);
            self->has_breakpoint = true;
        }
        if (self->has_breakpoint && !is_analytic_at(self, self->anchor, true))
            return PIECE_DECLINED;
        if (!self->has_breakpoint && find_breakpoint(&self->f.point, obstruction, low, high, cut))
            return PIECE_TO_BE_CUT;
    }
    if (self->is_singular)
        choose_root(self);
    sample_mass(self);
    return PIECE_READY;
}

/* Where t = length exp(-u) may stop. With p the power, m the logs and B = |log length| + u + m / p,
 * the weight beyond u has a mass of at most B^m exp(-p u) / p. Adds that part's bound to `rest`. */
static double find_last_u(piece_run *run, slong bits, slong precision, acb_t rest) {
    const double p = arf_get_d(arb_midref(run->piece->power), ARF_RND_DOWN);
    const double m = (double)run->piece->logs;
    const double offset = fabs(arf_get_d(arb_midref(run->log_length), ARF_RND_UP)) + m / p;
    const double folds = M_LN2 * (double)(bits + 8) - log(p);
    const double u = ceil((folds + m * log(offset + 2 * folds / p)) / p);
    acb_zero(run->t);
    ball_add_error(run->t, -u / M_LN2, true);
    evaluate_at_share(run, false, precision, rest);
    const log2_size bound = ball_upper(rest);
    const bool is_real = acb_is_real(rest);
    acb_zero(rest);
    ball_add_error(rest, log2_product(bound, (m * log(offset + u) - p * u - log(p)) / M_LN2 + 1),
                   is_real);
    return u;
}

bool ball_piece_integrate(ball_piece *self, log2_size mass, slong bits, slong *evaluations,
                          acb_t out) {
    const slong precision = bits + self->angle_bits + GUARD_BITS;
    piece_run run;
    run_init(&run, self, precision);
    run.evaluations = *evaluations;
    acb_ptr balls = _acb_vec_init(6);
    acb_ptr from = balls, to = balls + 1, scale = balls + 2, tolerance = balls + 3;
    acb_ptr value = balls + 4, rest = balls + 5;
    scale_of(&run, precision, acb_realref(scale));
    ball_add_error(tolerance, log2_product(mass, -ball_upper(scale) - (double)bits), true);
    acb_set_d(to, self->root > 0 ? 1 : find_last_u(&run, bits, precision, rest));
    acb_calc_integrate_opt_t options;
    acb_calc_integrate_opt_init(options);
    const bool has_converged = acb_calc_integrate(value, integrand_in_u, &run, from, to, bits,
                                                  arb_radref(acb_realref(tolerance)), options,
                                                  precision) == ARB_CALC_SUCCESS;
    acb_add(value, value, rest, precision);
    acb_mul(out, value, scale, precision);
    ball_add_error(out, self->mass + rounding_of_ends(self->anchor, self->end), acb_is_real(out));
    *evaluations = run.evaluations;
    _acb_vec_clear(balls, 6);
    run_clear(&run);
    return has_converged && !run.has_failed;
}
