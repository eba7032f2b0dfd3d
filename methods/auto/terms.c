#include "auto/terms.h"

#include "auto/first_panels.h"

static oq_status reduce(const oq_run *run, oq_term *term, oq_result *ledger) {
    return oq_reduce(&term->parts, 1, term, &oq_auto_method, run->options, ledger);
}

/* A mesh for each of the term's parts from this one on, after *last. */
static oq_status add_meshes(oq_mesh **last, const oq_term *term, size_t first_part) {
    for (size_t k = first_part; k < term->parts.count; k++, *last = (*last)->next)
        OQ_TRY(oq_mesh_insert(*last, &term->parts.items[k]));
    return OQ_OK;
}

/* Reduces one term again. Its first mesh stays in its place, and no other term's is touched. */
static oq_status renew(oq_run *run, oq_mesh *head) {
    oq_term *term = head->integrand.part->term;
    oq_mesh *last = head;
    while (last->next && last->next->integrand.part->term == term)
        last = last->next;
    oq_mesh *rest = last->next;
    last->next = NULL;
    oq_mesh_clear(head);
    head->next = rest;
    oq_parts_clear(&term->parts);
    term->is_void = term->may_be_whole_panels = false;
    oq_result own = oq_fresh_result; /* a reduction stops at any failure that its result holds */
    own.evaluations = run->ledger.evaluations;
    const oq_status status = reduce(run, term, &own);
    run->ledger = own;
    OQ_TRY(status);
    oq_mesh_init(head, term->parts.items, run->options, &run->ledger);
    head->next = rest;
    return add_meshes(&head, term, 1);
}

static oq_status renew_void_terms(oq_run *run, bool *has_renewed) {
    *has_renewed = false;
    for (oq_mesh *mesh = run->first; mesh; mesh = mesh->next) {
        if (mesh->integrand.part->term->is_void) {
            OQ_TRY(renew(run, mesh));
            *has_renewed = true;
        }
    }
    return OQ_OK;
}

/* A term is void once after whole panels, and then at most OQ_MOST_MISSES times. */
static oq_status solve(oq_run *run, size_t count, oq_term *terms, oq_result *result) {
    bool has_whole_panels = false;
    for (size_t k = 0; k < count; k++) {
        terms[k].may_be_whole_panels = oq_has_bessel_kernel(&terms[k].problem) &&
                                       !terms[k].is_for_plan &&
                                       !oq_is_cut_at_every_scale(&terms[k].problem);
        OQ_TRY(reduce(run, &terms[k], &run->ledger));
        has_whole_panels |= terms[k].parts.items->has_hankel_weight;
    }
    oq_mesh *last = run->first = &run->room_for_first;
    oq_mesh_init(last, terms->parts.items, run->options, &run->ledger);
    for (size_t k = 0; k < count; k++)
        OQ_TRY(add_meshes(&last, &terms[k], k == 0));
    oq_status status =
        has_whole_panels ? oq_try_whole_panels(run, result) : oq_refine(run, OQ_ALL_ROUNDS, result);
    for (bool has_renewed;; status = oq_refine(run, OQ_ALL_ROUNDS, result)) {
        OQ_TRY(renew_void_terms(run, &has_renewed));
        if (!has_renewed)
            return status;
    }
}

oq_status oq_run_terms(oq_run *run, size_t count, oq_term *terms, const oq_options *options,
                       oq_result *result) {
    run->purpose = OQ_FOR_ONE_W;
    run->options = options;
    run->ledger = oq_fresh_result;
    run->first = NULL;
    if (solve(run, count, terms, result) == OQ_OK)
        oq_give_verdict(options, &run->why, result);
    else
        oq_withdraw(result, oq_fail_like(result, &run->ledger));
    result->evaluations = run->ledger.evaluations;
    if (options->trace && run->first && run->first->is_open)
        oq_trace_end(run, result);
    return result->status;
}

void oq_run_clear(oq_run *run, size_t count, oq_term *terms) {
    oq_mesh_clear(run->first);
    for (size_t k = 0; k < count; k++)
        oq_parts_clear(&terms[k].parts);
}
