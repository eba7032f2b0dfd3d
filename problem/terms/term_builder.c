#include "problem/terms/term_builder.h"

#include <stdlib.h>

static bool copy_constant(constant *out, const constant *from) {
    *out = *from;
    out->exact = from->exact ? formula_copy(from->exact) : NULL;
    return out->exact || !from->exact;
}

/* With the given factors, and room for more. NULL on failure. */
static term *begin_term(term_list *list, const integral *typed, size_t more_factors) {
    term *items =
        list->count < MOST_TERMS ? realloc(list->items, (list->count + 1) * sizeof *items) : NULL;
    if (!items)
        return NULL;
    list->items = items;
    term *added = &items[list->count++];
    *added = (term){.typed.factors =
                        calloc(typed->factor_count + more_factors + 1, sizeof(integral_factor))};
    bool ok = added->typed.factors != NULL;
    for (size_t k = 0; ok && k < typed->factor_count; k++) {
        integral_factor *factor = &added->typed.factors[added->typed.factor_count++];
        ok = copy_constant(&factor->at, &typed->factors[k].at) &&
             copy_constant(&factor->alpha, &typed->factors[k].alpha);
    }
    return ok ? added : NULL;
}

static bool take_given_phase(term *added, const integral *typed) {
    formula_error error;
    added->typed.g = formula_copy(typed->g);
    added->typed.dg = formula_copy(typed->dg);
    return added->typed.g && added->typed.dg &&
           constant_parse(&added->multiple, "", typed->is_whole ? "0" : "1", &error) &&
           constant_parse(&added->offset, "", "0", &error);
}

bool append_unsplit(term_list *out, const integral *typed) {
    term *added = begin_term(out, typed, 0);
    if (!added)
        return false;
    added->typed.f = formula_copy(typed->f);
    return added->typed.f && take_given_phase(added, typed) &&
           copy_constant(&added->typed.from, &typed->from) &&
           copy_constant(&added->typed.to, &typed->to);
}

static bool set_constant(algebra *nodes, constant *out, node a) {
    formula_error error;
    out->exact = node_formula(nodes, a);
    return out->exact && constant_evaluate(out, &error);
}

/* With one atom, that is g. With several, the first monomial's constant is the frequency. */
static bool take_phase(algebra *nodes, term *added, const linear_form *phase) {
    const monomial first = phase->items[0];
    bool has_one_atom = true;
    for (size_t k = 0; k < phase->count; k++)
        has_one_atom &= phase->items[k].atom == first.atom;
    node g = has_one_atom ? first.atom : NODE_ZERO, multiple = NODE_ZERO, offset = NODE_ZERO;
    for (const monomial *item = phase->items; item < phase->items + phase->count; item++) {
        if (!has_one_atom) {
            const node ratio =
                node_multiply(nodes, node_divide(nodes, item->coefficient, first.coefficient),
                              node_divide(nodes, item->scale, first.scale));
            g = node_add(nodes, g, node_multiply(nodes, ratio, item->atom));
        }
        if (!has_one_atom && item != phase->items)
            continue;
        if (tape_is_w(nodes->tape, item->scale))
            multiple = item->coefficient;
        else
            offset = node_add(nodes, offset, node_multiply(nodes, item->coefficient, item->scale));
    }
    added->typed.g = node_formula(nodes, g);
    added->typed.dg = added->typed.g ? formula_derivative(added->typed.g) : NULL;
    return added->typed.dg && set_constant(nodes, &added->multiple, multiple) &&
           set_constant(nodes, &added->offset, offset);
}

void append_term(const term_builder *self, const wave *carrier, singular_part part, node point,
                 const arf_t low, const arf_t high) {
    algebra *nodes = self->nodes;
    nodes->overflowed |= work_is_spent();
    const size_t found = part.logs + (part.alpha != NODE_ZERO);
    term *added =
        nodes->overflowed ? NULL : begin_term(self->out, self->typed, found + self->extra_count);
    if (!added) {
        nodes->overflowed = true;
        return;
    }
    integral *typed = &added->typed;
    added->kernel = carrier->kernel;
    added->order = node_value(nodes, carrier->order);
    added->change = self->change.kind;
    added->to_x = added->change != UNCHANGED ? node_formula(nodes, self->change.to_x) : NULL;
    added->from_x = added->change == SUBSTITUTED ? node_formula(nodes, self->change.from_x) : NULL;
    typed->has_bessel_kernel = carrier->kernel >= OQ_BESSEL_J;
    typed->is_rewritten = true;
    typed->f = node_formula(nodes, part.amplitude);
    bool ok =
        set_constant(nodes, &typed->from, node_point(nodes, self->given->reversed ? high : low)) &&
        set_constant(nodes, &typed->to, node_point(nodes, self->given->reversed ? low : high)) &&
        (carrier->phase.count > 0 ? take_phase(nodes, added, &carrier->phase)
                                  : take_given_phase(added, self->typed));
    for (size_t k = 0; ok && k < found; k++) {
        integral_factor *factor = &typed->factors[typed->factor_count++];
        ok = set_constant(nodes, &factor->at, point) &&
             (k < part.logs ||
              (set_constant(nodes, &factor->alpha, part.alpha) && factor->alpha.value > -1));
    }
    for (const extra_factor *extra = self->extras; ok && extra < self->extras + self->extra_count;
         extra++) {
        integral_factor *factor = &typed->factors[typed->factor_count++];
        factor->role = extra->role;
        ok = set_constant(nodes, &factor->at, extra->at) &&
             set_constant(nodes, &factor->alpha, node_number(nodes, extra->alpha));
    }
    nodes->overflowed |= !ok;
}
