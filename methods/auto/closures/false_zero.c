/* Where f drops to 0 along a tail, that may be meant, as in x < 1000. It is taken for a fault of
 * the callback if an overflow comes with it, as in x^98 / (1 + x^100); or if f was about as small
 * as the rounding of its first values, as log(1 + 1 / x) is at 1e16. */
#include <fenv.h>

#include "auto/closures/tail.h"

/* From here f underflows by itself, and loses nothing. */
static const double truly_tiny = 1e-270;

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
    *out = (sample){depth, oq_probe_level(tail, probe), oq_norm1(probe.mass) / depth,
                    fetestexcept(FE_OVERFLOW) != 0};
    fesetexceptflag(&flag, FE_OVERFLOW);
    return status;
}

oq_status oq_find_false_zero(const oq_tail *tail, double dead_depth, double negligible,
                             oq_false_zero *out) {
    *out = (oq_false_zero){0};
    if (isfinite(tail->end.high) || oq_is_vouched_for(tail->problem))
        return OQ_OK;
    sample first, alive, dead = {dead_depth}, middle;
    OQ_TRY(take(tail, tail->start, &first));
    for (alive = first;
         alive.level > negligible / OQ_MOST_E_FOLDS && dead.depth > 1.02 * alive.depth;) {
        OQ_TRY(take(tail, sqrt(alive.depth) * sqrt(dead.depth), &middle));
        *(middle.size > 0 ? &alive : &dead) = middle;
    }
    const double factors =
        fabs(oq_factors_but(tail->problem, NAN, 0, tail->direction * alive.depth));
    if (!(alive.level > negligible / OQ_MOST_E_FOLDS) || alive.depth == first.depth ||
        alive.size < truly_tiny * oq_max(1, factors) ||
        !(dead.overflowed || alive.size < 0x1p-44 * first.size))
        return OQ_OK;
    /* The rest goes on as a power, fitted from well before the last roundings. */
    OQ_TRY(take(tail, oq_max(first.depth, alive.depth / 256), &middle));
    const double decay = log(middle.level / alive.level) / log(alive.depth / middle.depth);
    *out = (oq_false_zero){
        alive.depth, decay > 1.0 / OQ_MOST_E_FOLDS ? 2 * alive.level / oq_min(decay, 1) : INFINITY};
    return OQ_OK;
}
