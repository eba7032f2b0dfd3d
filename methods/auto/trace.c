/* Tells options.trace what the meshes came to. */
#include "auto/driver.h"

static void emit(const oq_options *options, oq_event event) {
    options->trace(&event, options->trace_data);
}

void oq_trace_round(const oq_options *options, const oq_result *result) {
    emit(options, (oq_event){OQ_EVENT_ROUND, "", .size = hypot(result->value.re, result->value.im),
                             .error = result->estimate, .evaluations = result->evaluations});
}

static const char *describe(const oq_panel *panel) {
    return panel->noisy                             ? "noisy"
           : panel->fit.rough || panel->phase.rough ? "rough"
           : oq_is_weighted(panel)                  ? "singular"
                                                    : "smooth";
}

static void trace_mesh(const oq_mesh *mesh) {
    static const char *const endings[] = {[OQ_BY_LEVIN] = "by Levin's antiderivative",
                                          [OQ_BY_POWER_LAW] = "by a power law",
                                          [OQ_AS_NEGLIGIBLE] = "negligible"};
    const oq_options *options = mesh->integrand.options;
    const oq_part *part = mesh->integrand.part;
    const double gain = mesh->gain;
    oq_error_causes error = {0};
    const double size = cabs(oq_mesh_sum(mesh, &error));
    emit(options,
         (oq_event){OQ_EVENT_PART,
                    mesh->integrand.reads_from && mesh->integrand.conjugates_f ? "its mirror"
                                                                               : part->name,
                    part->range.ends[0], part->range.ends[1], size,
                    error.truncation + oq_irreducible_error(&error), mesh->integrand.evaluations});
    for (size_t k = mesh->leftmost; k != OQ_NO_LEAF; k = mesh->leaves[k].next) {
        const oq_leaf *leaf = &mesh->leaves[k];
        const error_terms *own = &leaf->integral.error;
        emit(options,
             (oq_event){
                 OQ_EVENT_PANEL,
                 leaf->is_closed ? "singular, in the log of the distance" : describe(&leaf->panel),
                 oq_span_low(&leaf->panel.span), oq_span_high(&leaf->panel.span), gain * leaf->mass,
                 gain * (own->truncation + own->roundoff + own->input + own->phase)});
    }
    const oq_split nowhere = {NAN};
    if (mesh->windows.roundoff > 0)
        emit(options, (oq_event){OQ_EVENT_CLOSURE, "about the poles", nowhere, nowhere,
                                 gain * cabs(mesh->windows.value),
                                 gain * (mesh->windows.truncation + mesh->windows.roundoff)});
    for (const oq_tail *tail = mesh->tails; tail < mesh->tails + 2; tail++)
        if (oq_is_tail(tail) && tail->beyond.error < INFINITY)
            emit(options, (oq_event){OQ_EVENT_CLOSURE, endings[tail->ending],
                                     oq_tail_point(tail, tail->depth), tail->end,
                                     gain * cabs(tail->beyond.value), gain * tail->beyond.error});
}

void oq_trace_end(const oq_run *run, const oq_result *result) {
    const oq_options *options = run->options;
    const oq_diagnosis *why = &run->why;
    for (const oq_mesh *mesh = run->first; mesh && mesh->is_open; mesh = mesh->next)
        trace_mesh(mesh);
    const oq_error_causes *error = &why->error;
    const oq_event causes[] = {{OQ_EVENT_CAUSE, "truncation", .error = error->truncation},
                               {OQ_EVENT_CAUSE, "roundoff", .error = error->roundoff},
                               {OQ_EVENT_CAUSE, "inputs and kernel", .error = error->input},
                               {OQ_EVENT_CAUSE, "phase", .error = error->phase},
                               {OQ_EVENT_CAUSE, "tails", .error = error->tails},
                               {OQ_EVENT_CAUSE, "declared", .error = error->declared}};
    for (size_t k = 0; oq_has_value(result) && k < sizeof causes / sizeof *causes; k++)
        emit(options, causes[k]);
    const bool is_futile = oq_has_value(result) && why->obstacle == OQ_CAUSE_NONE;
    emit(options, (oq_event){OQ_EVENT_END,
                             result->status == OQ_OK ? "the tolerance is met"
                             : is_futile ? "more work cannot reduce the errors that are left"
                                         : result->message,
                             .error = result->estimate, .evaluations = result->evaluations});
}
