#include "auto/batches.h"

#include "auto/fit/steps.h"

enum { PANELS_A_CALL = OQ_MOST_AHEAD / (OQ_POINTS + OQ_FRESH_CHECK_POINTS) };

typedef struct {
    size_t count;
    double x[OQ_MOST_AHEAD];
} points_ahead;

static bool samples_ahead(const oq_integrand *integrand) {
    return integrand->part->term->is_for_plan && !integrand->reads_from &&
           oq_has_plain_callbacks(integrand->problem);
}

static void list_points(points_ahead *list, const oq_span *span, size_t count, const double *tau) {
    for (size_t j = 0; j < count; j++)
        list->x[list->count++] = oq_rounded_point(span, tau[j]);
}

oq_status oq_sample_first_panels(oq_integrand *integrand, const oq_first_panels *walk,
                                 size_t laid) {
    if (laid % PANELS_A_CALL != 0 || !samples_ahead(integrand))
        return OQ_OK;
    const size_t checks = oq_is_vouched_for(walk->problem) ? 0 : OQ_FRESH_CHECK_POINTS;
    oq_first_panels ahead = *walk;
    points_ahead list;
    list.count = 0;
    oq_span span;
    for (size_t k = 0; k < PANELS_A_CALL && oq_next_first_panel(&ahead, &span); k++) {
        list_points(&list, &span, OQ_POINTS, oq_panel_points);
        list_points(&list, &span, checks, oq_fresh_tau);
    }
    return oq_sample_ahead(integrand, list.count, list.x);
}

oq_status oq_sample_halves(oq_mesh *mesh, const oq_leaf *leaf) {
    oq_integrand *integrand = &mesh->integrand;
    if (integrand->ahead.next < integrand->ahead.count || !samples_ahead(integrand))
        return OQ_OK;
    points_ahead list;
    list.count = 0;
    for (size_t k = 0; k + 2 <= PANELS_A_CALL && leaf < mesh->leaves + mesh->count; leaf++) {
        oq_span halves[2];
        if (leaf->divide_at == 0)
            continue;
        oq_halves_of(leaf, halves);
        list_points(&list, &halves[0], OQ_POINTS, oq_panel_points);
        list_points(&list, &halves[1], OQ_POINTS, oq_panel_points);
        k += 2;
    }
    return oq_sample_ahead(integrand, list.count, list.x);
}
