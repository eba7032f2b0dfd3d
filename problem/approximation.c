#include "problem/approximation.h"

#include "problem/points.h"

/* An interpolant of a function within d of an analytic one errs by up to (1 + Lebesgue constant) d
 * more. That constant is below 1 + (2 / pi) log(n + 1), so 8 serves to degree 12,000. */
static const log2_size lebesgue = 3;

void approximator_init(approximator *self, const formula *expression) {
    formula_ball_init(&self->point, expression);
    enclosure_init(&self->plain, &self->point);
    expansion_init(&self->taylor, &self->point);
}

void approximator_clear(approximator *self) {
    expansion_clear(&self->taylor);
    enclosure_clear(&self->plain);
    formula_ball_clear(&self->point);
}

static bool meets_aim(const approximation *found, const approximation_request *request) {
    return found->rough_error <= request->rough_aim;
}

/* The rectangle about the ellipse, whose half-axes are (rho +- 1 / rho) / 4 of the width. */
static void set_box(acb_t box, const approximation_request *request, double rho) {
    arb_ptr re = acb_realref(box), im = acb_imagref(box);
    arb_set_interval_arf(re, request->low, request->high, request->precision);
    arf_zero(arb_midref(im));
    mag_t axis;
    mag_init(axis);
    mag_set_d(axis, (rho - 1 / rho) / 2);
    mag_mul(arb_radref(im), arb_radref(re), axis);
    mag_set_d(axis, (rho + 1 / rho) / 2);
    mag_mul(arb_radref(re), arb_radref(re), axis);
    mag_clear(axis);
}

static void keep_better(approximation *best, const approximation_request *request, log2_size smooth,
                        log2_size deviation) {
    const bool fine = smooth <= request->smooth_aim;
    const log2_size rough = log2_sum(deviation + lebesgue, fine ? -INFINITY : smooth);
    if (rough > best->rough_error || rough == INFINITY)
        return;
    best->smooth_error = fine ? smooth : -INFINITY;
    best->rough_error = rough;
    best->analytic = deviation == -INFINITY;
}

static log2_size bernstein_gain(const approximation_request *request, double rho) {
    return 2 - (double)request->degree * log2(rho) - log2(rho - 1);
}

/* The largest |f| on the tiles of a 4 by 4 grid over the box. Those of the outer columns need only
 * reach sqrt 3 / 2 of its height to cover the ellipse. */
static log2_size bound_on_tiles(approximator *self, const acb_t box, log2_size most,
                                slong precision) {
    acb_t tile;
    acb_init(tile);
    log2_size bound = -INFINITY;
    for (int k = 0; k < (enclosure_is_real(&self->plain) ? 8 : 16) && bound <= most; k++) {
        const int column = k % 4, row = k / 4;
        const double height = column % 3 == 0 ? 0.867 : 1;
        const double offsets[] = {0.5 * column - 0.75, height * (0.75 - 0.5 * row)};
        for (int part = 0; part < 2; part++) {
            arb_srcptr whole = part ? acb_imagref(box) : acb_realref(box);
            arb_ptr piece = part ? acb_imagref(tile) : acb_realref(tile);
            arb_t radius;
            arb_init(radius);
            arb_get_rad_arb(radius, whole);
            arb_set_d(piece, offsets[part]);
            mag_set_d(arb_radref(piece), 0.2501 * (part ? height : 1));
            arb_mul(piece, piece, radius, precision);
            arb_add_arf(piece, piece, arb_midref(whole), precision);
            arb_clear(radius);
        }
        bound = fmax(bound, ball_upper(enclose_tile(&self->plain, tile)));
    }
    acb_clear(tile);
    return bound;
}

/* One box overestimates in proportion to its size, and has corners that the ellipse has not. */
static void try_tiles(approximator *self, const approximation_request *request, log2_size bound,
                      approximation *best) {
    const log2_size room = 4; /* for f to be larger on the ellipse than on the interval */
    const double rho = exp2((bound + room - request->smooth_aim + 0.6) / (double)request->degree);
    if (!(rho > 2 && rho < 8))
        return;
    acb_t box;
    acb_init(box);
    set_box(box, request, rho);
    const log2_size gain = bernstein_gain(request, rho);
    const log2_size most = request->smooth_aim - gain;
    const log2_size on_tiles = bound_on_tiles(self, box, most, request->precision);
    if (on_tiles <= most)
        keep_better(best, request, on_tiles + gain, -INFINITY);
    acb_clear(box);
}

/* Starts from the least ellipse that could meet the aim, and widens it while that helps. A formula
 * that cancels is far smaller than its enclosure, and makes up for it with a very wide one. */
static void try_ellipses(approximator *self, const approximation_request *request, log2_size radius,
                         approximation *best) {
    enum { MOST_ELLIPSES = 7 };
    const double n = (double)request->degree;
    const double needed = radius - fmax(request->smooth_aim, request->rough_aim);
    double log_rho = fmin(fmax((needed + 6) / n, 1), 2.3), stride = 0.75;
    log2_size last = INFINITY;
    acb_t box;
    acb_init(box);
    for (size_t k = 0; k < MOST_ELLIPSES && !meets_aim(best, request); k++) {
        const double rho = exp2(log_rho);
        const log2_size gain = bernstein_gain(request, rho);
        set_box(box, request, rho);
        if (self->plain.hints)
            expand_on_box(&self->taylor, box);
        const box_bound found = enclose_box(&self->plain, box, gain);
        const log2_size smooth = log2_product(found.radius, gain);
        keep_better(best, request, smooth, found.deviation);
        if (!(log2_sum(smooth, found.deviation) < last) || found.deviation > smooth)
            break;
        last = log2_sum(smooth, found.deviation);
        log_rho += stride;
        stride *= 2;
    }
    acb_clear(box);
}

static void try_enclosure(approximator *self, const approximation_request *request,
                          const step_hint *hints, approximation *best) {
    const range_bound range =
        enclose_interval(&self->plain, request->low, request->high, hints, request->precision);
    best->bound = fmin(best->bound, range.bound);
    if (range.radius + lebesgue < best->rough_error) {
        best->smooth_error = -INFINITY;
        best->rough_error = range.radius + lebesgue;
        best->analytic = false;
    }
    if (range.bound < INFINITY)
        try_ellipses(self, request, range.radius, best);
}

approximation approximate(approximator *self, const approximation_request *request) {
    const formula *tape = self->point.tape;
    approximation best = {INFINITY, -INFINITY, INFINITY, .obstruction = SIZE_MAX};
    try_enclosure(self, request, NULL, &best);
    if (!tape->steps[tape->result].varies && best.bound < INFINITY)
        return (approximation){best.bound, -INFINITY, -INFINITY, true, SIZE_MAX};
    if (meets_aim(&best, request))
        return best;
    best.obstruction = enclosure_obstruction(&self->plain);
    best.cancels = enclosure_overestimates(&self->plain);
    if (request->thorough && best.obstruction == SIZE_MAX)
        try_tiles(self, request, best.bound, &best);
    if (!meets_aim(&best, request) && (request->breakpoint != 0 || best.cancels)) {
        best.singular = !expand_on_interval(&self->taylor, request->low, request->high,
                                            request->breakpoint, request->precision) &&
                        request->breakpoint != 0;
        try_enclosure(self, request, self->taylor.hints, &best);
    }
    if (best.analytic)
        best.obstruction = SIZE_MAX;
    return best;
}
