/* Where f drops to 0 along a tail, that may be meant, as in x < 1000. It is taken for a fault of
 * the callback if an overflow comes with it, as in x^98 / (1 + x^100); if f was about as small as
 * the rounding of its first values, as log(1 + 1 / x) is at 1e16; or if it follows noise that has
 * grown, as in x (1 - exp(-1 / x^3)). */
#include <fenv.h>

#include "auto/closures/look_ahead.h"

/* From here f underflows by itself, and loses nothing. */
static const double truly_tiny = 1e-270;

/* Roughness between these is noise that has left f some digits. */
static const double least_noise = 1e-13, most_noise = 1e-3;

enum { MOST_WINDOWS = 64 };

typedef struct {
    double depth, level;
    double size; /* of f s */
    bool overflowed;
} sample;

/* The caller's flag of overflow is left as it was. */
static oq_status take(const oq_tail *tail, double depth, sample *out) {
    oq_probe probe = {0};
    fexcept_t flag;
    fegetexceptflag(&flag, FE_OVERFLOW);
    feclearexcept(FE_OVERFLOW);
    const oq_status status = oq_probe_tail(tail, 1, &depth, &probe);
    const bool has_value = isfinite(oq_norm1(probe.mass));
    *out =
        (sample){depth, oq_probe_level(tail, probe), has_value ? oq_norm1(probe.mass) / depth : 0,
                 !has_value || fetestexcept(FE_OVERFLOW) != 0};
    fesetexceptflag(&flag, FE_OVERFLOW);
    return status;
}

static oq_status roughness_near(const oq_tail *tail, double depth, double share, double *out) {
    double depths[OQ_POINTS];
    oq_probe probes[OQ_POINTS];
    for (size_t j = 0; j < OQ_POINTS; j++)
        depths[j] = depth * (1 + share * oq_panel_points[j]);
    OQ_TRY(oq_probe_tail(tail, OQ_POINTS, depths, probes));
    oq_vector masses = {0};
    for (size_t j = 0; j < OQ_POINTS; j++) {
        masses.re[j] = creal(probes[j].mass);
        masses.im[j] = cimag(probes[j].mass);
    }
    *out = oq_roughness_of(&masses);
    return OQ_OK;
}

/* Unlike a table's kinks, noise is as rough in a far narrower window. */
oq_status oq_find_growing_noise(const oq_tail *tail, double last_depth, bool *found) {
    const double ratio = oq_max(2, pow(last_depth / tail->start, 1.0 / MOST_WINDOWS));
    double least = INFINITY, depth = tail->start, wide, narrow;
    *found = false;
    while (!*found && depth < last_depth) {
        OQ_TRY(roughness_near(tail, depth, 0x1p-3, &wide));
        least = wide < least ? wide : least;
        if (wide > oq_max(least_noise, 16 * least) && wide < most_noise) {
            OQ_TRY(roughness_near(tail, depth, 0x1p-9, &narrow));
            *found = narrow > wide / 16;
        }
        depth *= ratio;
    }
    return OQ_OK;
}

oq_status oq_find_false_zero(const oq_tail *tail, double alive_depth, double dead_depth,
                             double negligible, oq_false_zero *out) {
    *out = (oq_false_zero){0};
    if (!oq_is_sampled_to_infinity(tail))
        return OQ_OK;
    sample first, alive, dead = {dead_depth}, middle;
    OQ_TRY(take(tail, alive_depth, &first));
    for (alive = first;
         alive.level > negligible / OQ_MOST_E_FOLDS && dead.depth > 1.02 * alive.depth;) {
        OQ_TRY(take(tail, sqrt(alive.depth) * sqrt(dead.depth), &middle));
        *(middle.size > 0 ? &alive : &dead) = middle;
    }
    const double factors =
        fabs(oq_factors_but(tail->problem, NAN, 0, tail->direction * alive.depth));
    out->has_faded = !(alive.level > negligible / OQ_MOST_E_FOLDS);
    if (out->has_faded || alive.depth == first.depth ||
        alive.size < truly_tiny * oq_max(1, factors))
        return OQ_OK;
    bool is_false = dead.overflowed || alive.size < 0x1p-44 * first.size;
    if (!is_false)
        OQ_TRY(oq_find_growing_noise(tail, alive.depth, &is_false));
    if (!is_false)
        return OQ_OK;
    /* The rest goes on as a power, fitted from well before the last roundings. */
    OQ_TRY(take(tail, oq_max(first.depth, alive.depth / 256), &middle));
    const double decay = log(middle.level / alive.level) / log(alive.depth / middle.depth);
    *out = (oq_false_zero){
        alive.depth, decay > 1.0 / OQ_MOST_E_FOLDS ? 2 * alive.level / oq_min(decay, 1) : INFINITY};
    return OQ_OK;
}
