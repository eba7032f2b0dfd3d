/* Writes an integrand as slow amplitudes times single Bessel functions, which the library takes as
 * its kernels, and a rest without any. */
#include "problem/terms/steps.h"

#include <stdlib.h>

#include "problem/terms/special_call.h"

/* The survey knows nothing of the kernel, so it must not grow much faster than 1 / |z|. */
static const double most_order_of_y = 4;

/* A wave of so few radians costs less in the amplitude than the kernel would as two waves. */
static const double most_radians_in_amplitude = 400;

/* parts[k] times call k, plus parts[MOST_KERNELS]. */
typedef struct {
    bool has_call;
    node parts[MOST_KERNELS + 1];
} combination;

typedef struct {
    const wave_search *search;
    size_t count;
    special_call calls[MOST_KERNELS];
} call_list;

static bool has_real_constants(algebra *nodes, const linear_form *form) {
    bool is_real = true;
    for (const monomial *item = form->items; item < form->items + form->count; item++)
        is_real &= node_is_real(nodes, item->coefficient) && node_is_real(nodes, item->scale);
    return is_real;
}

static bool is_bessel(const special_call *call) {
    return call->op == OP_BESSEL_J || call->op == OP_BESSEL_Y;
}

static bool is_kernel(const wave_search *search, const special_call *call) {
    algebra *nodes = search->nodes;
    const double order = node_value(nodes, call->raised), radians = radians_of(search, call->z);
    const double excess = node_value(nodes, call->order) - order;
    if (!is_bessel(call) || order < 0 || (excess != 0 && excess != 0.5) || isnan(radians) ||
        !may_oscillate(search, call->z) || step_of(nodes, call->order)->uses_w ||
        (call->op == OP_BESSEL_Y && order > most_order_of_y))
        return false;
    const linear_form form = linear_form_of(nodes, call->z);
    if (isinf(search->low) || isinf(search->high))
        return has_real_constants(nodes, &form) && grows_at_infinite_ends(search, call->z);
    return has_real_constants(nodes, &form) &&
           (step_of(nodes, call->z)->uses_w || radians > search->least_without);
}

static bool combine_part(algebra *nodes, step now, const combination *a, const combination *b,
                         size_t j, node *out) {
    if (now.op == OP_ADD || now.op == OP_SUBTRACT)
        *out = (now.op == OP_ADD ? node_add : node_subtract)(nodes, a->parts[j], b->parts[j]);
    else if (now.op == OP_NEGATE)
        *out = node_scale(nodes, -1, a->parts[j]);
    else if (now.op == OP_MULTIPLY && !(a->has_call && b->has_call))
        *out = node_multiply(nodes, a->has_call ? a->parts[j] : now.left,
                             b->has_call ? b->parts[j] : now.right);
    else if (now.op == OP_DIVIDE && !b->has_call)
        *out = a->parts[j] == NODE_ZERO ? NODE_ZERO : node_divide(nodes, a->parts[j], now.right);
    else
        return false;
    return true;
}

/* One that the library lacks, and that has to be taken apart. */
static bool is_other_wave(const wave_search *search, const special_call *call) {
    return !is_bessel(call) && special_of(call->op)->as_waves && may_oscillate(search, call->z) &&
           radians_of(search, call->z) > most_radians_in_amplitude;
}

/* False if the node is not linear in the calls. */
static bool combine(call_list *self, const combination *all, node k, combination *out) {
    algebra *nodes = self->search->nodes;
    const step now = *step_of(nodes, k);
    const combination *a = &all[now.left], *b = &all[now.right];
    special_call call;
    *out = (combination){false};
    const bool is_call = special_call_at(nodes, k, &call);
    if (is_call && is_other_wave(self->search, &call))
        return false;
    if (is_call && !all[call.z].has_call && is_kernel(self->search, &call)) {
        if (self->count == MOST_KERNELS)
            return false;
        out->has_call = true;
        out->parts[self->count] = NODE_ONE;
        self->calls[self->count++] = call;
        return true;
    }
    out->has_call = now.varies && now.op != OP_X && (a->has_call || b->has_call);
    out->parts[MOST_KERNELS] = k;
    for (size_t j = 0; out->has_call && j <= MOST_KERNELS; j++)
        if (!combine_part(nodes, now, a, b, j, &out->parts[j]))
            return false;
    return true;
}

static bool is_slow(const wave_search *search, node amplitude) {
    wave_search own = *search;
    own.least_without = most_radians_in_amplitude;
    wave_sum *waves = calloc(1, sizeof *waves);
    if (waves)
        waves_of(&own, amplitude, waves);
    const bool slow =
        waves && !waves->too_many && waves->count == 1 && waves->items[0].phase.count == 0;
    free(waves);
    return slow;
}

/* The spherical function is sqrt(pi) / 2 times its call. */
static wave wave_of(algebra *nodes, const special_call *call, node amplitude) {
    wave found = {amplitude, call->op == OP_BESSEL_Y ? OQ_BESSEL_Y : OQ_BESSEL_J,
                  linear_form_of(nodes, call->z), call->raised};
    if (call->raised != call->order) {
        const node factor =
            node_divide(nodes, node_number(nodes, 2), node_apply(nodes, OP_SQRT, node_pi(nodes)));
        found.amplitude = node_multiply(nodes, factor, amplitude);
        found.kernel = OQ_SPHERICAL_J;
    }
    return found;
}

/* J +- i Y is one kernel. */
static bool merge_into_hankel(algebra *nodes, wave *j, const wave *y) {
    if (j->kernel != OQ_BESSEL_J || y->kernel != OQ_BESSEL_Y || j->order != y->order ||
        !linear_forms_agree(nodes, &j->phase, &y->phase))
        return false;
    const node turned = node_multiply(nodes, node_i(nodes), j->amplitude);
    if (node_subtract(nodes, y->amplitude, turned) == NODE_ZERO)
        j->kernel = OQ_HANKEL_1;
    else if (node_add(nodes, y->amplitude, turned) == NODE_ZERO)
        j->kernel = OQ_HANKEL_2;
    return j->kernel != OQ_BESSEL_J;
}

static bool list_kernels(const call_list *self, const combination *whole, kernel_sum *out) {
    algebra *nodes = self->search->nodes;
    *out = (kernel_sum){.rest = whole->parts[MOST_KERNELS]};
    for (size_t k = 0; k < self->count; k++) {
        if (whole->parts[k] == NODE_ZERO)
            continue;
        if (!is_slow(self->search, whole->parts[k]))
            return false;
        const wave found = wave_of(nodes, &self->calls[k], whole->parts[k]);
        size_t j = 0;
        while (j < out->count && !merge_into_hankel(nodes, &out->items[j], &found))
            j++;
        if (j == out->count)
            out->items[out->count++] = found;
    }
    return out->count > 0;
}

bool kernels_of(const wave_search *search, node integrand, kernel_sum *out) {
    bool *used = nodes_under(search->nodes, integrand);
    combination *all = used ? calloc(integrand + 1, sizeof *all) : NULL;
    call_list self = {search};
    bool is_linear = all != NULL;
    for (node k = 0; is_linear && k <= integrand; k++)
        is_linear = !used[k] || combine(&self, all, k, &all[k]);
    const bool found = is_linear && list_kernels(&self, &all[integrand], out);
    free(all);
    free(used);
    return found;
}
