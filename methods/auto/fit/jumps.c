/* At a jump, f has the value of one side only. A panel on the other side would be halved down to an
 * ulp, so it takes the value at the next double instead. */
#include "auto/fit/steps.h"

/* Of the value, so that rounding is no jump. */
static const double least_jump = 1e-8;

/* A smooth f changes three times as much from an end's first neighbour to its second. */
static bool stands_apart(double complex end, double complex first, double complex second) {
    return oq_norm1(end - first) > 4 * oq_norm1(first - second) + least_jump * oq_norm1(first);
}

static oq_status look_inside(const oq_grid *grid, size_t side, double complex f[OQ_POINTS],
                             double *doubt) {
    double complex *end = f + side * OQ_DEGREE, inside;
    const ptrdiff_t inwards = side ? -1 : 1;
    if (!stands_apart(*end, end[inwards], end[2 * inwards]) || isinf(oq_norm1(*end)))
        return OQ_OK;
    const double x = oq_rounded_point(grid->span, (double)side),
                 other = oq_rounded_point(grid->span, (double)!side);
    const double next = x == 0 ? copysign(DBL_MIN, other) : nextafter(x, other);
    OQ_TRY(oq_sample_integrand(grid->integrand, &(oq_point_list){1, &next}, &inside));
    if (isfinite(oq_norm1(inside)) && !stands_apart(inside, end[inwards], end[2 * inwards])) {
        *doubt += oq_norm1(*end - inside) * fabs((next - x) / grid->span->length);
        *end = inside;
    }
    return OQ_OK;
}

oq_status oq_take_own_side(const oq_grid *grid, double complex f[OQ_POINTS], double *doubt) {
    for (size_t side = 0; side < 2 && !grid->is_precise; side++)
        OQ_TRY(look_inside(grid, side, f, doubt));
    return OQ_OK;
}
