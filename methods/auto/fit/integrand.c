#include "auto/fit/integrand.h"

static void pose_part(oq_integrand *self, const oq_part *part) {
    oq_problem *own = &self->own;
    oq_precise *precise = &self->own_precise;
    *own = *self->problem;
    *precise = own->precise ? *own->precise : (oq_precise){.rounded = true};
    self->problem = own;
    own->precise = own->precise || part->multiplier_rtol > 0 ? precise : NULL;
    precise->f_rtol += part->multiplier_rtol;
    own->w *= part->direction;
    own->w_low *= part->direction;
    if (own->w == 0) { /* then g plays no part, and need have no value */
        own->g = own->dg = NULL;
        precise->g = NULL;
        precise->dg = NULL;
    }
    if (part->factors) {
        own->factors = part->factors;
        own->factor_count = part->factor_count;
        precise->factor_lows = part->factors + part->factor_count;
    }
}

void oq_integrand_init(oq_integrand *self, const oq_problem *problem, const oq_part *part,
                       const oq_options *options, oq_result *result) {
    self->problem = problem;
    if (part && (oq_changes_integrand(part) || (problem->w == 0 && problem->g)))
        pose_part(self, part);
    self->part = part;
    self->options = options;
    self->result = result;
    self->reads_from = NULL;
    self->kept = self->ahead = (oq_sample_store){0};
    self->evaluations = 0;
    self->is_out_of_budget = self->saw_complex_f = self->conjugates_f = false;
    self->keeps_samples = self->keeps_once_complex = false;
}

void oq_integrand_clear(oq_integrand *self) {
    if (self->kept.items) /* the call alone would cost 1% of an easy integral */
        free(self->kept.items);
    if (self->ahead.items)
        free(self->ahead.items);
    self->kept.items = self->ahead.items = NULL;
}

static oq_status call_f(oq_integrand *self, const oq_point_list *points, double complex *f) {
    const size_t count = points->count;
    const oq_problem *problem = self->problem;
    self->is_out_of_budget = !oq_can_afford(self->options, count, self->result);
    if (self->is_out_of_budget)
        return oq_fail_by(self->result, OQ_BUDGET, OQ_CAUSE_BUDGET,
                          "the evaluations ran out before all of the interval was seen", NAN);
    self->evaluations += count;
    self->result->evaluations += count;
    const int cancelled =
        points->rounded ? problem->f(count, points->rounded, (oq_complex *)f, problem->data)
                        : problem->precise->f(count, points->split, (oq_complex *)f, problem->data);
    return cancelled ? oq_cancelled(self->result) : OQ_OK;
}

/* Looks only forward from the last samples that were read. */
static bool recall(oq_sample_store *store, const oq_point_list *points, double complex *f) {
    const size_t count = points->count;
    for (size_t first = store->next; first + count <= store->count; first++) {
        const oq_sample *kept = &store->items[first];
        size_t j = 0;
        for (; j < count && oq_split_equal(kept[j].x, oq_point_of(points, j)); j++)
            f[j] = kept[j].f;
        if (j == count) {
            store->next = first + count;
            return true;
        }
    }
    return false;
}

static oq_status keep(oq_sample_store *store, oq_sample sample, oq_result *result) {
    oq_sample *items =
        oq_make_room(store->items, NULL, store->count, &store->capacity, sizeof *items);
    if (!items)
        return oq_out_of_memory(result);
    store->items = items;
    items[store->count++] = sample;
    return OQ_OK;
}

oq_status oq_sample_ahead(oq_integrand *self, size_t count, const double *x) {
    oq_sample_store *ahead = &self->ahead;
    ahead->count = ahead->next = 0;
    if (count == 0 || !oq_can_afford(self->options, count, self->result))
        return OQ_OK;
    double complex f[OQ_MOST_AHEAD];
    if (!ahead->items && !(ahead->items = malloc(OQ_MOST_AHEAD * sizeof *ahead->items)))
        return oq_out_of_memory(self->result);
    OQ_TRY(call_f(self, &(oq_point_list){count, x}, f));
    for (; ahead->count < count; ahead->count++)
        ahead->items[ahead->count] = (oq_sample){{x[ahead->count], 0}, f[ahead->count]};
    return OQ_OK;
}

/* A NaN is none. The first loop spares a real f all comparisons. */
static bool has_imaginary_part(size_t count, const double complex *f) {
    uint64_t any_bits = 0;
    for (size_t j = 0; j < count; j++) {
        uint64_t bits;
        memcpy(&bits, (const double *)&f[j] + 1, sizeof bits);
        any_bits |= bits;
    }
    bool has = false;
    for (size_t j = 0; j < count && any_bits << 1U != 0; j++)
        has |= fabs(cimag(f[j])) > 0;
    return has;
}

oq_status oq_sample_integrand(oq_integrand *self, const oq_point_list *points, double complex *f) {
    const size_t count = points->count;
    if (!recall(self->reads_from ? &self->reads_from->kept : &self->ahead, points, f))
        OQ_TRY(call_f(self, points, f));
    if (self->problem->kernel == OQ_EXP) /* there is no mirror, and no multiplier */
        return OQ_OK;
    self->saw_complex_f = self->saw_complex_f || has_imaginary_part(count, f);
    self->keeps_samples |= self->keeps_once_complex && self->saw_complex_f;
    for (size_t j = 0; self->keeps_samples && j < count; j++)
        OQ_TRY(keep(&self->kept, (oq_sample){oq_point_of(points, j), f[j]}, self->result));
    for (size_t j = 0; self->conjugates_f && j < count; j++)
        f[j] = conj(f[j]);
    for (size_t done = 0; self->part && self->part->multiply && done < count; done += OQ_BATCH) {
        const size_t width = count - done < OQ_BATCH ? count - done : OQ_BATCH;
        oq_split x[OQ_BATCH];
        for (size_t j = 0; j < width; j++)
            x[j] = oq_point_of(points, done + j);
        OQ_TRY(self->part->multiply(self->part, width, x, f + done, self->result));
    }
    return OQ_OK;
}
