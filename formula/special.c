/* Runs the rows of the special functions: at a point, in doubles and on a series. */
#include "formula/special.h"

#define AS_ROW(NAME, name) [OP_##NAME] = &special_##name,
static const special_function *const rows[] = {SPECIAL_FUNCTIONS(AS_ROW)};

const special_function *special_of(opcode op) {
    static const special_function none = {.real_bound = INFINITY};
    return is_special(op) ? rows[op] : &none;
}

double special_work(const special_request *at, double usual) {
    const double bits = (double)at->precision, growth = 0.4 + bits / 300 + pow(bits / 450, 2.2);
    return usual * growth * (acb_is_real(at->z) ? 1 : 1.7);
}

double length_of_series(const special_request *at, log2_size size, double beyond) {
    const double z = exp2(size), bits = (double)at->precision;
    if (z < fmax(bits / 2, exp2(ball_upper(at->order))))
        return 0.4 + z / fmax(35, bits / 9);
    return z > 0x1p24 ? 0.15 : beyond;
}

/* Once the work is spent, nothing has a value. */
static void run(special_rule *rule, acb_ptr out, const special_request *at) {
    work_add(rows[at->op]->work(at));
    if (work_is_spent())
        _acb_vec_indeterminate(out, at->length);
    else
        rule(out, at);
}

/* Arb's series cancel, by up to about 1.5 |z| bits and more at high order. */
void special_at_point(acb_t out, opcode op, const acb_t z, const acb_t order, slong precision) {
    const slong most = 2 * precision + 4 * (slong)SPECIAL_MOST_ORDER;
    log2_size before = INFINITY;
    for (slong bits = precision + 16; bits <= most; bits *= 2) {
        run(rows[op]->at_point, out, &(const special_request){op, z, order, bits, 1});
        if (acb_is_real(z) && acb_is_finite(out) &&
            (!has_cut(op) || arb_is_positive(acb_realref(z))))
            arb_zero(acb_imagref(out));
        const log2_size radius = ball_radius(out);
        if (acb_rel_accuracy_bits(out) >= precision - 16 || work_is_spent() ||
            (radius > before - 8 && before < INFINITY) ||
            (radius == INFINITY && (acb_contains_zero(z) || ball_upper(z) > 16)))
            return;
        before = radius;
    }
}

double complex special_in_doubles(opcode op, double complex z, double order) {
    const special_function *row = rows[op];
    const double real = cimag(z) == 0 && row->in_libm ? row->in_libm(creal(z), order) : NAN;
    work_add(0.1);
    if (!isnan(real) || !isfinite(creal(z) + cimag(z)) || !(fabs(order) <= 2 * SPECIAL_MOST_ORDER))
        return real;
    acb_ptr balls = _acb_vec_init(3);
    acb_set_d_d(balls + 1, creal(z), cimag(z));
    acb_set_d(balls + 2, order);
    special_at_point(balls, op, balls + 1, balls + 2, 70);
    const double complex value =
        acb_is_finite(balls) ? CMPLX(arf_get_d(arb_midref(acb_realref(balls)), ARF_RND_NEAR),
                                     arf_get_d(arb_midref(acb_imagref(balls)), ARF_RND_NEAR))
                             : NAN;
    _acb_vec_clear(balls, 3);
    return value;
}

void special_series(acb_ptr y, opcode op, acb_srcptr u, const acb_t order, slong length,
                    operand_side side, slong precision) {
    acb_ptr c = _acb_vec_init(3 * length);
    acb_ptr inner = c + length, composed = inner + length;
    acb_set(c, y);
    _acb_vec_set(inner, u, length);
    run(rows[op]->taylor, c,
        &(const special_request){op, u, order, precision, length, side, inner});
    acb_zero(inner);
    _acb_poly_compose_series(composed, c, length, inner, length, length, precision);
    _acb_vec_set(y + 1, composed + 1, length - 1);
    _acb_vec_clear(c, 3 * length);
}

void special_differentiate(acb_ptr out, const special_request *at,
                           void (*taylor)(acb_ptr c, const acb_t z, slong length,
                                          slong precision)) {
    const slong n = arf_get_si(arb_midref(acb_realref(at->order)), ARF_RND_NEAR),
                terms = n + at->length;
    acb_ptr series = _acb_vec_init(terms);
    taylor(series, at->z, terms, at->precision);
    for (slong k = 0; k < n; k++)
        _acb_poly_derivative(series, series, terms - k, at->precision);
    _acb_vec_set(out, series, at->length);
    _acb_vec_clear(series, terms);
}
