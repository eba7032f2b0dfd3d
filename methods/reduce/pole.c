#include "reduce/pole.h"

#include <stdlib.h>

#include "auto/closures/pole_window.h"
#include "auto/driver.h"
#include "sum.h"

typedef struct {
    oq_split pole;
    double radius;
    oq_result result;
} window;

/* The windows are the first parts, and the stretches between them the rest. */
typedef struct {
    const oq_problem *problem;
    const oq_range *range;
    size_t count;
    window *windows; /* ascending */
} division;

/* The first pole above x that lies inside the range; the range's end if there is none. */
static oq_split next_pole(const oq_problem *problem, const oq_range *range, oq_split x) {
    oq_split next = range->ends[1];
    for (size_t k = 0; k < problem->factor_count; k++) {
        const oq_split at = oq_factor_point(problem, k);
        if (problem->factors[k].kind == OQ_POLE && oq_split_less(x, at) && oq_split_less(at, next))
            next = at;
    }
    return next;
}

static double distance_between(oq_split pole, oq_split x) {
    return isinf(x.high) || oq_split_equal(pole, x) ? INFINITY : fabs(oq_split_minus(x, pole));
}

/* A window keeps clear of the ends and of every other factor, and stays within the pole's cells. */
static double room_about(const oq_problem *problem, const oq_range *range, oq_split pole) {
    double room =
        oq_min(distance_between(pole, range->ends[0]), distance_between(pole, range->ends[1]));
    if (oq_is_unbounded(problem))
        room = oq_min(room, oq_max(OQ_UNBOUNDED_UNIT, fabs(pole.high)));
    for (size_t k = 0; k < problem->factor_count; k++)
        room = oq_min(room, distance_between(pole, oq_factor_point(problem, k)));
    /* Another window may take the half beyond; a cut may be the window's own end. */
    room /= 3;
    for (size_t k = 0; problem->precise && k < problem->precise->cut_count; k++)
        room = oq_min(room, distance_between(pole, problem->precise->cuts[k]));
    return room;
}

static oq_status open_window(const division *self, window *opened, const oq_options *options,
                             oq_result *result) {
    size_t order = 0;
    for (size_t k = 0; k < self->problem->factor_count; k++)
        order += self->problem->factors[k].kind == OQ_POLE &&
                 oq_split_equal(oq_factor_point(self->problem, k), opened->pole);
    if (order > 1)
        return oq_fail_at(result, OQ_DIVERGENT, "a double pole has no principal value",
                          opened->pole.high);
    oq_integrand integrand;
    oq_integrand_init(&integrand, self->problem, NULL, options, result);
    opened->radius = room_about(self->problem, self->range, opened->pole);
    OQ_TRY(oq_integrate_about_pole(&integrand, opened->pole, &opened->radius));
    opened->result = *result;
    opened->result.evaluations = 0;
    result->value = (oq_complex){NAN, NAN};
    result->estimate = NAN;
    return OQ_OK;
}

static void run_part(const void *context, size_t k, const oq_options *options, oq_result *result) {
    const division *self = context;
    if (k < self->count) {
        *result = self->windows[k].result;
        return;
    }
    oq_range between = *self->range;
    k -= self->count;
    if (k > 0)
        between.ends[0] = oq_split_add(self->windows[k - 1].pole, self->windows[k - 1].radius);
    if (k < self->count)
        between.ends[1] = oq_split_add(self->windows[k].pole, -self->windows[k].radius);
    between.has_mass_elsewhere |= options->atol > 0;
    *result = oq_fresh_result();
    result->status = oq_run_with_tails(self->problem, &between, options, result);
}

oq_status oq_run_with_poles(const oq_problem *problem, const oq_range *range,
                            const oq_options *options, oq_result *result) {
    oq_split pole = next_pole(problem, range, range->ends[0]);
    if (oq_split_equal(pole, range->ends[1]))
        return oq_run_with_tails(problem, range, options, result);
    division self = {problem, range, 0, malloc(problem->factor_count * sizeof(window))};
    oq_status status = self.windows ? OQ_OK : oq_out_of_memory(result);
    for (; status == OQ_OK && oq_split_less(pole, range->ends[1]);
         pole = next_pole(problem, range, pole)) {
        self.windows[self.count].pole = pole;
        status = open_window(&self, &self.windows[self.count++], options, result);
    }
    if (status == OQ_OK)
        status = oq_add_parts(&(const oq_runs){2 * self.count + 1, true, run_part, &self}, options,
                              result);
    free(self.windows);
    return status;
}
