#include "reduce/part.h"

#include <stdlib.h>

bool oq_part_copy_factors(oq_part *part, size_t extra, oq_split point) {
    const oq_problem *problem = part->term->problem;
    const size_t given = problem->factor_count, count = given + extra;
    part->factor_count = count;
    part->factors = malloc(2 * count * sizeof *part->factors);
    for (size_t k = 0; part->factors && k < count; k++) {
        part->factors[k] = k < given ? problem->factors[k] : (oq_factor){OQ_POWER, point.high};
        part->factors[count + k] =
            k < given ? oq_factor_low(problem, k) : (oq_factor){OQ_POWER, point.low};
    }
    return part->factors != NULL;
}

void oq_part_problem(const oq_part *part, oq_problem *out, oq_precise *precise) {
    *out = *part->term->problem;
    out->w *= part->direction;
    out->w_low *= part->direction;
    if (out->w == 0)
        out->g = out->dg = NULL;
    if (part->factors) {
        out->factors = part->factors;
        out->factor_count = part->factor_count;
    }
    if (!out->precise && part->multiplier_rtol == 0)
        return;
    *precise = out->precise ? *out->precise : (oq_precise){.rounded = true};
    out->precise = precise;
    precise->f_rtol += part->multiplier_rtol;
    if (part->factors)
        precise->factor_lows = part->factors + part->factor_count;
    if (out->w == 0) {
        precise->g = NULL;
        precise->dg = NULL;
    }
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
    if (parts->count == parts->capacity) {
        const bool is_first = parts->items == &parts->first;
        oq_part *grown = realloc(is_first ? NULL : parts->items, 4 * parts->count * sizeof *grown);
        if (!grown)
            return NULL;
        if (is_first)
            *grown = parts->first;
        parts->items = grown;
        parts->capacity *= 4;
    }
    oq_part_init(&parts->items[parts->count], term, name, range);
    return &parts->items[parts->count++];
}
