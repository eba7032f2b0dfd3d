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
        if (oq_changes_integrand(part)) { /* the others own nothing */
            free(part->context);
            free(part->factors);
        }
    }
    if (parts->items != &parts->first)
        free(parts->items);
}

oq_part *oq_add_part(oq_parts *parts, oq_term *term, const char *name, oq_split low,
                     oq_split high) {
    oq_part *items =
        oq_make_room(parts->items, &parts->first, parts->count, &parts->capacity, sizeof *items);
    if (!items)
        return NULL;
    parts->items = items;
    oq_part *part = &items[parts->count++];
    part->term = term; /* field by field: to clear it first would cost 2% of an easy integral */
    part->name = name;
    part->range = oq_range_between(low, high);
    part->direction = 1;
    part->coefficient = term->sign;
    part->mirror_coefficient = part->multiplier_rtol = 0;
    part->multiply = NULL;
    part->has_hankel_weight = false;
    part->context = part->factors = NULL;
    return part;
}

oq_status oq_reduce(oq_parts *parts, size_t count, oq_term *terms, const oq_method *method,
                    const oq_options *options, oq_result *result) {
    parts->items = &parts->first;
    parts->count = 0;
    parts->capacity = 1;
    for (oq_term *term = terms; term < terms + count; term++) {
        const oq_problem *problem = &term->problem;
        const oq_split low = oq_lower_limit(problem), high = oq_upper_limit(problem);
        const bool is_empty = oq_split_equal(low, high);
        if (!is_empty && oq_has_trigonometric_kernel(problem))
            OQ_TRY(oq_reduce_trigonometric(parts, term, !method->n_means, options, result));
        else if (!is_empty && oq_has_bessel_kernel(problem) && oq_is_auto(method))
            OQ_TRY(oq_reduce_bessel(parts, term, options, result));
        else if (!oq_add_part(parts, term, "the integral as given", low, high))
            return oq_out_of_memory(result);
    }
    return OQ_OK;
}
