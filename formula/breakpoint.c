#include "formula/breakpoint.h"

#include "formula/series_step.h"

enum { TERMS = 3, FIRST_BITS = 128, FOUND_BITS = 2000, MOST_ITERATIONS = 60 };

void point_to_ball(arb_t out, const arf_t x) {
    arb_set_arf(out, x);
    arf_get_mag(arb_radref(out), x);
    mag_mul_2exp_si(arb_radref(out), arb_radref(out), -SAME_BITS);
}

bool points_agree(const arf_t a, const arf_t b) {
    if (arf_is_inf(a) || arf_is_inf(b))
        return arf_equal(a, b);
    arf_t gap;
    arf_init(gap);
    arf_sub(gap, a, b, MAG_BITS, ARF_RND_UP);
    const bool agree = arf_is_zero(gap) || log2_of_arf(gap) < log2_of_arf(a) - SAME_BITS;
    arf_clear(gap);
    return agree;
}

void point_snap(arf_t x) {
    arf_t rounded;
    arf_init(rounded);
    arf_set_round(rounded, x, 53, ARF_RND_NEAR);
    if (points_agree(x, rounded))
        arf_swap(x, rounded);
    arf_clear(rounded);
}

/* The first `length` Taylor coefficients at x of the function whose zeros are the step's
 * breakpoints. */
static void obstruction_at(formula_ball *point, size_t index, const arb_t x, slong length,
                           slong precision, acb_ptr out) {
    const formula *tape = point->tape;
    const slong size = length * (slong)index;
    acb_ptr rows = _acb_vec_init(size);
    formula_ball_constants(point, precision);
    work_add(0.1 * (double)size);
    for (size_t k = 0; k <= index; k++) {
        const step *now = &tape->steps[k];
        acb_ptr y = rows + length * (slong)k;
        acb_srcptr a = rows + length * (slong)now->left, b = rows + length * (slong)now->right;
        if (k == index) {
            series_of_obstruction(out, tape, now, a, b, length, precision);
        } else if (!now->varies) {
            acb_set_round(y, point->registers + k, precision);
        } else if (now->op == OP_X) {
            acb_set_arb(y, x);
            if (length > 1)
                acb_one(y + 1);
        } else {
            series_step(y, tape, now, a, b, length, side_of_ball(branch_points_of(tape, now, b), a),
                        false, precision);
        }
    }
    _acb_vec_clear(rows, size);
}

bool is_breakpoint(formula_ball *point, size_t index, const arf_t x) {
    arb_t ball;
    acb_t value;
    arb_init(ball);
    acb_init(value);
    point_to_ball(ball, x);
    obstruction_at(point, index, ball, 1, FIRST_BITS, value);
    if (acb_contains_zero(value))
        obstruction_at(point, index, ball, 1, vanishing_bits(x), value);
    const bool vanishes = acb_is_finite(value) && acb_contains_zero(value);
    arb_clear(ball);
    acb_clear(value);
    return vanishes;
}

/* Newton's step for u / u', which converges quadratically to a zero of u of any order. */
static void schroeder_step(formula_ball *point, size_t index, const arf_t x, slong precision,
                           arb_t change) {
    acb_ptr u = _acb_vec_init(TERMS);
    arb_set_arf(change, x);
    obstruction_at(point, index, change, TERMS, precision, u);
    if (!acb_is_zero(u)) { /* u u' / (u'^2 - u u'') */
        acb_mul(u + 2, u + 2, u, precision);
        acb_mul_si(u + 2, u + 2, -2, precision);
        acb_addmul(u + 2, u + 1, u + 1, precision);
        acb_mul(u, u, u + 1, precision);
        acb_div(u, u, u + 2, precision);
    }
    arb_set(change, acb_realref(u));
    _acb_vec_clear(u, TERMS);
}

static bool is_inside(const arf_t x, const arf_t low, const arf_t high) {
    return arf_cmp(low, x) < 0 && arf_cmp(x, high) < 0;
}

/* From the middle, with the precision rising as the digits do. */
static bool converge(formula_ball *point, size_t index, const arf_t low, const arf_t high, arf_t x,
                     arb_t change) {
    arf_sub(x, high, low, MAG_BITS, ARF_RND_NEAR);
    const log2_size width = log2_of_arf(x);
    arf_add(x, low, high, POINT_BITS, ARF_RND_NEAR);
    arf_mul_2exp_si(x, x, -1);
    slong precision = FIRST_BITS + (slong)fmax(0, log2_of_arf(x) - width);
    for (size_t count = 0; count < MOST_ITERATIONS && precision <= BALL_MOST_BITS; count++) {
        if (work_is_spent())
            return false;
        schroeder_step(point, index, x, precision, change);
        const log2_size size = arb_is_finite(change) ? log2_of_arf(arb_midref(change)) : INFINITY;
        const log2_size radius = log2_of_mag(arb_radref(change));
        const log2_size enough = log2_of_arf(x) - FOUND_BITS;
        if (size == INFINITY && count == 0)
            return false;
        if (size == INFINITY || radius > fmax(size - 8, enough)) {
            precision *= 2;
            continue;
        }
        arf_sub(x, x, arb_midref(change), POINT_BITS, ARF_RND_NEAR);
        if (size <= enough)
            return true;
        if (!is_inside(x, low, high) || (count >= 8 && size > width - 20))
            return false;
        const double digits = fmax(log2_of_arf(x), width) - size;
        precision = FLINT_MAX(precision, (slong)fmin(4 * digits + 64, POINT_BITS + 128));
    }
    return precision > BALL_MOST_BITS;
}

bool find_breakpoint(formula_ball *point, size_t index, const arf_t low, const arf_t high,
                     arf_t found) {
    arf_zero(found); /* no relative accuracy would ever reach it */
    if (is_inside(found, low, high) && is_breakpoint(point, index, found))
        return true;
    arb_t change;
    arb_init(change);
    const bool converged = converge(point, index, low, high, found, change);
    arb_clear(change);
    point_snap(found);
    return converged && is_inside(found, low, high) && !points_agree(found, low) &&
           !points_agree(found, high) && is_breakpoint(point, index, found);
}
