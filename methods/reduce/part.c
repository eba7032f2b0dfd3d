#include "reduce/part.h"

bool oq_part_copy_factors(oq_part *part, size_t extra, oq_split point) {
    const oq_problem *problem = &part->term->problem;
    const size_t given = problem->factor_count, count = given + extra;
    part->factor_count = count;
    part->factors = malloc((2 * count + 1) * sizeof *part->factors);
    for (size_t k = 0; part->factors && k < count; k++) {
        part->factors[k] = k < given ? problem->factors[k] : (oq_factor){OQ_POWER, point.high};
        part->factors[count + k] =
            k < given ? oq_factor_low(problem, k) : (oq_factor){OQ_POWER, point.low};
    }
    return part->factors != NULL;
}

void oq_parts_clear(oq_parts *parts) {
    for (const oq_part *part = parts->items; part < parts->items + parts->count; part++) {
        if (part->multiply) { /* the others own nothing */
            free(part->context);
            free(part->factors);
        }
    }
    if (parts->items != &parts->first)
        free(parts->items);
}

oq_part *oq_add_part(oq_parts *parts, oq_term *term, const char *name, const oq_range *range) {
    oq_part *items =
        oq_make_room(parts->items, &parts->first, parts->count, &parts->capacity, sizeof *items);
    if (!items)
        return NULL;
    parts->items = items;
    items[parts->count] = (oq_part){term, name, *range, 1, term->sign};
    return &items[parts->count++];
}

oq_status oq_reduce(oq_parts *parts, size_t count, oq_term *terms, const oq_method *method,
                    const oq_options *options, oq_result *result) {
    parts->items = &parts->first;
    parts->count = 0;
    parts->capacity = 1;
    for (oq_term *term = terms; term < terms + count; term++) {
        const oq_problem *problem = &term->problem;
        const oq_range whole = oq_whole_range(problem);
        const bool is_empty = oq_split_equal(whole.ends[0], whole.ends[1]);
        if (!is_empty && oq_has_trigonometric_kernel(problem))
            OQ_TRY(oq_reduce_trigonometric(parts, term, !method->n_means, options, result));
        else if (!is_empty && oq_has_bessel_kernel(problem) && oq_is_auto(method))
            OQ_TRY(oq_reduce_bessel(parts, term, result));
        else if (!oq_add_part(parts, term, "exp", &whole))
            return oq_out_of_memory(result);
    }
    return OQ_OK;
}
