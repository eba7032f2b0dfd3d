#include "formula/continuation.h"

#include "formula/formula_ball.h"
#include "formula/series_step.h"

/* A coefficient that is 0 only by cancellation never gains a digit, so the precision stops soon. */
enum { FIRST_BITS = 128, MOST_BITS = 1024, MOST_TILES = 400, MOST_HALVINGS = 40 };

bool formula_has_continuation(const formula *expression) {
    for (size_t k = 0; k < expression->count; k++) {
        const step *now = &expression->steps[k];
        if (now->varies && is_of_kind(now->op, KIND_POLAR | KIND_CARTESIAN))
            return false;
    }
    return true;
}

typedef struct {
    formula_ball constants;
    slong length;
    acb_ptr series; /* `length` coefficients a step */
} registers;

static void registers_init(registers *self, const formula *tape, size_t terms) {
    formula_ball_init(&self->constants, tape);
    self->length = (slong)terms;
    self->series = _acb_vec_init((slong)tape->count * self->length);
}

static void registers_clear(registers *self) {
    _acb_vec_clear(self->series, (slong)self->constants.tape->count * self->length);
    formula_ball_clear(&self->constants);
}

/* With `is_tile`, the result is not finite unless the formula is analytic on all of z. */
static acb_srcptr expand(registers *self, const acb_t z, bool is_tile, slong precision) {
    const formula *tape = self->constants.tape;
    const size_t length = (size_t)self->length;
    formula_ball_constants(&self->constants, precision);
    for (size_t k = 0; k < tape->count; k++) {
        const step *now = &tape->steps[k];
        acb_ptr out = self->series + k * length;
        acb_srcptr a = self->series + now->left * length, b = self->series + now->right * length;
        if (!now->varies || now->op == OP_X)
            acb_set(out, now->varies ? z : self->constants.registers + k);
        else
            series_step(out, tape, now, a, b, self->length,
                        is_tile ? OFF_AXIS : side_of_ball(branch_points_of(tape, now, b), a),
                        is_tile, precision);
        if (now->op == OP_X && length > 1)
            acb_one(out + 1);
    }
    return self->series + tape->result * length;
}

static bool is_accurate(acb_srcptr series, size_t terms) {
    for (size_t k = 0; k < terms; k++)
        if (acb_rel_accuracy_bits(series + k) < 56)
            return false;
    return true;
}

static double rounded(const arb_t x) {
    return !arb_is_finite(x)      ? NAN
           : arb_contains_zero(x) ? 0
                                  : arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

void formula_taylor(const formula *expression, size_t count, const double complex *z, size_t terms,
                    double complex *out) {
    if (terms == 0)
        return;
    registers work;
    registers_init(&work, expression, terms);
    acb_t point;
    acb_init(point);
    for (size_t j = 0; j < count; j++) {
        acb_set_d_d(point, creal(z[j]), cimag(z[j]));
        acb_srcptr series = expand(&work, point, false, FIRST_BITS);
        for (slong bits = 2L * FIRST_BITS; bits <= MOST_BITS && !is_accurate(series, terms);
             bits *= 2)
            series = expand(&work, point, false, bits);
        for (size_t k = 0; k < terms; k++)
            out[j * terms + k] =
                CMPLX(rounded(acb_realref(series + k)), rounded(acb_imagref(series + k)));
    }
    acb_clear(point);
    registers_clear(&work);
}

bool formula_is_real_at(const formula *expression, double x) {
    registers work;
    registers_init(&work, expression, 1);
    acb_t point;
    acb_init(point);
    acb_set_d(point, x);
    acb_srcptr value = expand(&work, point, false, FIRST_BITS);
    const bool is_real =
        acb_is_finite(value) &&
        (acb_is_real(value) || (arb_contains_zero(acb_imagref(value)) && is_accurate(value, 1)));
    acb_clear(point);
    registers_clear(&work);
    return is_real;
}

static void set_range(arb_t out, double low, double high) {
    arb_set_d(out, low / 2 + high / 2);
    mag_set_d(arb_radref(out), fmax(high - (low / 2 + high / 2), (low / 2 + high / 2) - low));
}

/* Halves the longer side of a tile on which the enclosure fails. */
static log2_size bound_on_tile(registers *work, double complex low, double complex high,
                               size_t halvings, size_t *tiles) {
    acb_t tile;
    acb_init(tile);
    set_range(acb_realref(tile), creal(low), creal(high));
    set_range(acb_imagref(tile), cimag(low), cimag(high));
    acb_srcptr value = expand(work, tile, true, 64);
    acb_clear(tile);
    if (acb_is_finite(value))
        return ball_upper(value);
    if (halvings == MOST_HALVINGS || ++*tiles > MOST_TILES)
        return INFINITY;
    const double complex middle = low / 2 + high / 2;
    const bool is_wide = creal(high - low) >= cimag(high - low);
    const log2_size first = bound_on_tile(
        work, low, is_wide ? CMPLX(creal(middle), cimag(high)) : CMPLX(creal(high), cimag(middle)),
        halvings + 1, tiles);
    if (first == INFINITY)
        return first;
    return fmax(first, bound_on_tile(work,
                                     is_wide ? CMPLX(creal(middle), cimag(low))
                                             : CMPLX(creal(low), cimag(middle)),
                                     high, halvings + 1, tiles));
}

double formula_bound(const formula *expression, double complex low, double complex high) {
    if (!isfinite(cabs(high - low)))
        return INFINITY;
    registers work;
    registers_init(&work, expression, 1);
    size_t tiles = 0;
    const log2_size bound = bound_on_tile(&work, low, high, 0, &tiles);
    registers_clear(&work);
    return from_log2(bound);
}
