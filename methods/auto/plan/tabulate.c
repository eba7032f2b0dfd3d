#include "auto/plan/tabulate.h"

#include "auto/fit/input_error.h"
#include "auto/plan/spherical.h"
#include "reduce/bessel.h"

/* For each panel, a transform's grid may have so many points. They take as long as a hundred runs
 * of the driver, or as the plans of spherical.h at a thousand frequencies. */
enum { POINTS_FOR_DRIVER = 2048, POINTS_FOR_WAVES = 256 };

/* The factors and the order add to the drift as they do in the driver. */
oq_status oq_list_panels(oq_fitted_panel **out, const oq_mesh *mesh, const oq_integrand *original) {
    const oq_problem *given = original->problem;
    oq_fitted_panel *listed = *out = malloc(mesh->count * sizeof *listed);
    if (!listed)
        return oq_out_of_memory(original->result);
    for (size_t k = mesh->leftmost; k != OQ_NO_LEAF; k = mesh->leaves[k].next) {
        const oq_panel *panel = &mesh->leaves[k].panel;
        const oq_span span = oq_span_from(given, panel->span.anchor, panel->span.end);
        const double of_inputs = oq_relative_input_error(given, &span) + oq_order_error(given);
        *listed++ = (oq_fitted_panel){.low = oq_span_low(&span).high,
                                      .high = oq_span_high(&span).high,
                                      .size = panel->size,
                                      .noise = panel->fit.noise,
                                      .drift = panel->drift + of_inputs * panel->size,
                                      .error = panel->fit.error};
    }
    return OQ_OK;
}

oq_status oq_tabulate(oq_surrogate *self, const oq_fitted_panel *panels, double lost,
                      const oq_integrand *original) {
    const size_t cuts = self->precise.cut_count;
    const oq_fitted_f fitted = {
        .problem = &self->problem,
        .count = self->count,
        .panels = panels,
        .smooth_from = {cuts ? -self->cuts[0].high : 0, cuts ? self->cuts[cuts - 1].high : 0},
        .has_faded = {self->has_faded[0], self->has_faded[1]},
        .declared_error = oq_declared_error(original->problem) + lost,
        .points_a_panel =
            oq_is_sum_of_waves(&self->problem) ? POINTS_FOR_WAVES : POINTS_FOR_DRIVER};
    return oq_transform_make(&self->transform, &fitted, original->options) == OQ_OK
               ? OQ_OK
               : oq_out_of_memory(original->result);
}
