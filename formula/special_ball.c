#include "formula/special_ball.h"

static double largest_part(const arb_t part) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, part);
    const double largest = exp2(log2_of_mag(size));
    mag_clear(size);
    return largest;
}

log2_size least_real_part(const acb_t z) {
    mag_t size;
    mag_init(size);
    arb_get_mag_lower(size, acb_realref(z));
    const log2_size least = log2_of_mag(size);
    mag_clear(size);
    return least;
}

void special_as_at_point(acb_t out, const special_request *at) {
    special_at_point(out, at->op, at->z, at->order, at->precision);
}

void special_between_ends(acb_t out, const special_request *at) {
    acb_ptr ends = _acb_vec_init(3);
    arb_get_interval_arf(arb_midref(acb_realref(ends)), arb_midref(acb_realref(ends + 1)),
                         acb_realref(at->z), at->precision);
    special_at_point(out, at->op, ends, at->order, at->precision);
    special_at_point(ends + 2, at->op, ends + 1, at->order, at->precision);
    acb_union(out, out, ends + 2, at->precision);
    _acb_vec_clear(ends, 3);
}

static bool is_on_cut(const special_request *at) {
    return special_of(at->op)->domain == CUT_FROM_ABOVE && at->side == BELOW &&
           arb_is_negative(acb_realref(at->z));
}

/* On a cut, the function is continued from above, through the point on the axis. */
void special_about_centre(acb_t out, const special_request *at,
                          log2_size (*change)(const ball_region *z)) {
    acb_srcptr z = at->z;
    ball_region around = {at->op,
                          z,
                          at->order,
                          .radius = ball_radius(z),
                          .nearest = ball_lower(z),
                          .farthest = ball_upper(z),
                          .height = largest_part(acb_imagref(z))};
    acb_init(around.centre);
    acb_get_mid(around.centre, z);
    if (is_on_cut(at)) {
        arb_zero(acb_imagref(around.centre));
        around.radius = log2_sum(around.radius, log2_of_arf(arb_midref(acb_imagref(z))));
        around.nearest = least_real_part(z);
    }
    special_at_point(out, at->op, around.centre, at->order, at->precision);
    if (around.radius > -INFINITY && acb_is_finite(out)) {
        around.value = ball_upper(out);
        ball_add_error(out, change(&around), acb_is_real(z) && acb_is_real(out));
    }
    acb_clear(around.centre);
}

void special_ball(acb_t out, opcode op, const acb_t z, const acb_t order, operand_side side,
                  slong precision) {
    const special_function *row = special_of(op);
    const special_request at = {op, z, order, precision, 1, side};
    const bool meets_cut =
        arb_contains_zero(acb_imagref(z)) &&
        !(row->domain == CUT_BEYOND_ZERO ? arb_is_nonnegative : arb_is_positive)(acb_realref(z));
    if ((has_cut(op) && !is_on_cut(&at) && (meets_cut || side == BELOW)) || ball_upper(z) > 1000) {
        acb_indeterminate(out);
        return;
    }
    /* A wide ball's range needs few bits, unless the function is nearly constant on it. */
    enum { FEW_BITS = 44, WIDE_BITS = 16 };
    if (precision > FEW_BITS && acb_rel_accuracy_bits(z) < WIDE_BITS && out != z) {
        row->on_ball(out, &(const special_request){op, z, order, FEW_BITS, 1, side});
        if (acb_rel_accuracy_bits(out) < WIDE_BITS + 4)
            return;
    }
    row->on_ball(out, &at);
}
