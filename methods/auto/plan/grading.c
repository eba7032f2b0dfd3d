#include "auto/plan/grading.h"

#include <stdlib.h>

#include "numerics/sample.h"
#include "reduce/bessel_zones.h"

enum { MOST_LEVELS = 64, ZONE_SAMPLES = 128 };

static const double least_radians = 8;

static void add_mark(oq_grading *self, oq_split at) {
    self->marks[self->mark_count] = (oq_factor){OQ_POWER, at.high, 0};
    self->mark_lows[self->mark_count++] = (oq_factor){OQ_POWER, at.low, 0};
}

/* Half of the way to the next mark or limit. */
static oq_status grade_side(oq_grading *self, const oq_problem *problem, oq_split centre,
                            double direction, oq_result *result) {
    const oq_split limit = direction > 0 ? oq_upper_limit(problem) : oq_lower_limit(problem);
    double room = isinf(limit.high) ? 2 * oq_max(2, fabs(centre.high))
                                    : direction * oq_split_minus(limit, centre);
    for (size_t k = 0; k < self->mark_count; k++) {
        const double ahead =
            direction *
            oq_split_minus((oq_split){self->marks[k].at, self->mark_lows[k].at}, centre);
        room = ahead > 0 ? oq_min(room, ahead) : room;
    }
    oq_split g[2];
    if (!(room > 0) || centre.high < problem->from || centre.high > problem->to)
        return OQ_OK;
    OQ_TRY(oq_call_g(problem, 1, &centre, &g[0], result));
    double distance = room / 2;
    for (size_t level = 0; level < MOST_LEVELS && distance > 0x1p-40 * fabs(centre.high); level++) {
        const oq_split cut = oq_point_near(centre, direction * distance);
        self->cuts[self->cut_count++] = cut;
        OQ_TRY(oq_call_g(problem, 1, &cut, &g[1], result));
        /* Y and H need the same relative accuracy of g all the way down to a near miss. */
        const double rise = fabs(oq_split_minus(g[1], g[0])), least = fabs(g[0].high);
        const bool is_above_miss =
            problem->kernel > OQ_BESSEL_J && least > 0x1p-48 * rise && 4 * least < rise;
        if (fabs(problem->w) * rise <= least_radians && !is_above_miss)
            break;
        distance /= 3;
    }
    return OQ_OK;
}

static int ascending(const void *left, const void *right) {
    const oq_split *a = left, *b = right;
    return oq_split_order(*a, *b);
}

static oq_status fill(oq_grading *out, const oq_problem *problem, const oq_zone_list *zones,
                      oq_result *result) {
    const size_t given = problem->precise ? problem->precise->cut_count : 0;
    const size_t most_marks = problem->factor_count + zones->count + 1;
    out->marks = calloc(2 * most_marks, sizeof *out->marks);
    out->cuts = malloc((given + 2 * most_marks * MOST_LEVELS) * sizeof *out->cuts);
    if (!out->marks || !out->cuts)
        return oq_out_of_memory(result);
    out->mark_lows = out->marks + most_marks;
    for (; out->cut_count < given; out->cut_count++)
        out->cuts[out->cut_count] = problem->precise->cuts[out->cut_count];
    for (size_t k = 0; k < problem->factor_count; k++)
        add_mark(out, oq_factor_point(problem, k));
    for (const oq_zone *zone = zones->zones; zone && zone < zones->zones + zones->count; zone++)
        if (zone->zero_order > 0 || zone->is_near_miss)
            add_mark(out, zone->zero);
    for (size_t k = 0; k < out->mark_count; k++) {
        if (k < problem->factor_count && problem->factors[k].kind != OQ_POLE)
            continue;
        const oq_split centre = {out->marks[k].at, out->mark_lows[k].at};
        OQ_TRY(grade_side(out, problem, centre, -1, result));
        OQ_TRY(grade_side(out, problem, centre, 1, result));
    }
    qsort(out->cuts, out->cut_count, sizeof *out->cuts, ascending);
    return OQ_OK;
}

oq_status oq_grading_create(oq_grading *out, const oq_problem *problem, oq_result *result) {
    *out = (oq_grading){0};
    oq_zone_list zones = {0};
    oq_status status = OQ_OK;
    if (problem->kernel >= OQ_SIN && problem->w != 0)
        status =
            oq_find_zones(&zones, problem, least_radians, (oq_zone_search){ZONE_SAMPLES}, result);
    status = status == OQ_OK ? fill(out, problem, &zones, result) : status;
    free(zones.zones);
    return status;
}

void oq_grading_clear(oq_grading *self) {
    free(self->marks);
    free(self->cuts);
}
