/* Enclosures of e^x and of 1 / e^x on one interval do not cancel. So where exponents would, each
 * part is written as rest times exp(exponent), and the exponents are added as expressions. Samples
 * only choose among identities. */
#include "problem/terms/steps.h"

#include <stdlib.h>

#include "formula/amplitude.h"
#include "formula/enclosure.h"
#include "formula/special_gamma.h"
#include "problem/terms/identities.h"
#include "problem/terms/rewrite.h"

/* Node k is an exponential, and more, where |measure| exceeds the level. */
typedef struct {
    node measure;
    double level; /* 0 if it never is */
} largeness;

static largeness largeness_of(const wave_search *region, node k) {
    algebra *nodes = region->nodes;
    const step now = *step_of(nodes, k);
    const bool is_power = now.op == OP_POWER && step_of(nodes, now.right)->varies;
    if (is_power || now.op == OP_EXP || now.op == OP_SINH || now.op == OP_COSH) {
        const node z = is_power ? step_of(nodes, plainer_form(nodes, k))->left : now.left;
        const node real = range_on(region, z).is_real ? z : node_apply(nodes, OP_REAL, z);
        return (largeness){real, range_on(region, real).most > 0 ? LARGE_EXPONENT : 0};
    }
    const special_function *row = special_of(now.op);
    return (largeness){now.left, row->large_from ? row->large_from(nodes, now) : 0};
}

bool exponents_may_cancel(algebra *nodes, node integrand, const arf_t low, const arf_t high) {
    const wave_search whole = search_between(nodes, low, high);
    bool *used = nodes_under(nodes, integrand), may_cancel = false;
    bool *has_one = used ? calloc(integrand + 1, sizeof *has_one) : NULL;
    for (node k = NODE_X + 1; has_one && k <= integrand; k++) {
        const step now = *step_of(nodes, k);
        if (!used[k] || !now.varies)
            continue;
        has_one[k] = has_one[now.left] || has_one[now.right] || largeness_of(&whole, k).level > 0;
        /* A step with one operand has it on both sides. */
        may_cancel |= has_one[now.left] && has_one[now.right] &&
                      (now.op == OP_MULTIPLY || now.op == OP_DIVIDE || now.op == OP_LOG);
    }
    free(has_one);
    free(used);
    return may_cancel;
}

void cut_at_large_exponents(root_list *cuts, algebra *nodes, node integrand, const arf_t low,
                            const arf_t high) {
    roots_of_limits(cuts, low, high);
    const wave_search whole = search_between(nodes, low, high);
    bool *used = nodes_under(nodes, integrand);
    for (node k = NODE_X + 1; used && k <= integrand; k++) {
        const largeness own =
            used[k] && step_of(nodes, k)->varies ? largeness_of(&whole, k) : (largeness){0};
        if (own.level > 0)
            cut_at_level(cuts, nodes, own.measure, own.level, true, low, high);
    }
    free(used);
}

static bool is_large(const wave_search *region, node k) {
    const largeness own = largeness_of(region, k);
    return own.level > 0 && range_on(region, own.measure).least > 0.9 * own.level;
}

/* With z = a x + b, every gamma function gets the same x log |x| in its exponent. */
static node linear_gamma(const wave_search *region, node copy, double complex direction) {
    algebra *nodes = region->nodes;
    const node z = step_of(nodes, copy)->left;
    node shift;
    const node slope = linear_slope(nodes, z, &shift), lead = node_multiply(nodes, slope, NODE_X);
    const double sign = region->low > 0 ? 1 : -1, nearest = sign > 0 ? region->low : -region->high;
    if (!(cabs(step_of(nodes, slope)->value) * nearest > 2 * cabs(step_of(nodes, shift)->value)) ||
        lies_to_the_left(direction) || step_of(nodes, copy)->right != NODE_ZERO)
        return special_rgamma.far_form(nodes, copy, (heading){direction});
    return stirling_form(
        nodes,
        (stirling_parts){z, lead, shift, node_apply(nodes, OP_LOG, node_scale(nodes, sign, slope)),
                         node_apply(nodes, OP_LOG, node_scale(nodes, sign, NODE_X))});
}

static node show_exponentials(void *context, node k, node copy, const node *moved) {
    (void)moved;
    const wave_search *region = context;
    algebra *nodes = region->nodes;
    const step now = *step_of(nodes, k);
    if (copy != k && (now.op == OP_ADD || now.op == OP_SUBTRACT)) { /* as in 1 - erf(x) */
        const linear_form sum = linear_form_of(nodes, copy);
        return linear_form_node(nodes, &sum);
    }
    if (now.op == OP_X || !is_large(region, k))
        return copy;
    const double complex direction = range_on(region, now.left).middle;
    if (now.op == OP_BESSEL_I && fabs(cimag(direction)) > fabs(creal(direction)))
        return copy; /* as waves it would have another value beyond their cut */
    return now.op == OP_RGAMMA  ? linear_gamma(region, copy, direction)
           : is_special(now.op) ? special_of(now.op)->far_form(nodes, copy, (heading){direction})
                                : plainer_form(nodes, copy);
}

/* In the exponent, each atom occurs once: w is part of the coefficients. */
typedef struct {
    node rest;
    linear_form exponent;
} scaled;

typedef struct {
    const wave_search *region;
    bool has_cancelled;
} scaler;

static node written_out(algebra *nodes, const scaled *a) {
    return node_multiply(nodes, a->rest,
                         node_apply(nodes, OP_EXP, linear_form_node(nodes, &a->exponent)));
}

static void add_exponent(algebra *nodes, scaled *sum, node factor, const linear_form *added) {
    for (const monomial *item = added->items; item < added->items + added->count; item++) {
        const node coefficient =
            node_multiply(nodes, factor, node_multiply(nodes, item->coefficient, item->scale));
        if (!linear_form_include(nodes, &sum->exponent,
                                 (monomial){coefficient, NODE_ONE, item->atom}))
            sum->rest = node_multiply(
                nodes, sum->rest,
                node_apply(nodes, OP_EXP, node_multiply(nodes, coefficient, item->atom)));
    }
}

/* An octave's enclosure survives a rate that takes away less than a quarter of another. */
static bool cancel(const algebra *nodes, const linear_form *a, double sign, const linear_form *b) {
    bool found = false;
    for (const monomial *u = a->items; u < a->items + a->count; u++)
        for (const monomial *v = b->items; v < b->items + b->count; v++) {
            const double ratio =
                -sign * node_value(nodes, u->coefficient) / node_value(nodes, v->coefficient);
            found |= u->atom == v->atom && u->atom != NODE_ONE && ratio > 0.25 && ratio < 4;
        }
    return found;
}

/* The dominant exponent is taken out, if there is one. */
static scaled sum_of(const scaler *self, opcode op, const scaled *a, const scaled *b) {
    algebra *nodes = self->region->nodes;
    const node minus = node_number(nodes, -1);
    scaled gap = {NODE_ONE, a->exponent}, parts[] = {*a, *b};
    add_exponent(nodes, &gap, minus, &b->exponent);
    const sampled_range range = range_on(self->region, linear_form_node(nodes, &gap.exponent));
    const linear_form common = range.sign == 0 && range.most > 1 ? (linear_form){0}
                               : range.sign < 0                  ? b->exponent
                                                                 : a->exponent;
    for (size_t k = 0; k < 2; k++)
        add_exponent(nodes, &parts[k], minus, &common);
    return (scaled){(op == OP_ADD ? node_add : node_subtract)(nodes, written_out(nodes, parts),
                                                              written_out(nodes, parts + 1)),
                    common};
}

/* This one is proved, since a logarithm would hide a wrong guess. */
static bool is_real_on(const wave_search *region, node a) {
    formula *own = node_formula(region->nodes, a);
    if (!own)
        return false;
    formula_ball point;
    enclosure range;
    arf_t low, high;
    formula_ball_init(&point, own);
    enclosure_init(&range, &point);
    arf_init(low);
    arf_init(high);
    arf_set_d(low, region->low);
    arf_set_d(high, region->high);
    enclose_interval(&range, low, high, NULL, 64);
    const bool is_real = enclosure_is_real(&range);
    arf_clear(low);
    arf_clear(high);
    enclosure_clear(&range);
    formula_ball_clear(&point);
    formula_free(own);
    return is_real;
}

/* The same number with a real exponent; or, without its turns, one of the same modulus. */
static scaled with_real_exponent(const scaler *self, const scaled *a, bool keeps_turns) {
    algebra *nodes = self->region->nodes;
    scaled real = {a->rest};
    for (const monomial *item = a->exponent.items; item < a->exponent.items + a->exponent.count;
         item++) {
        node parts[2], kept = item->coefficient;
        constant_parts(nodes, item->coefficient, parts);
        if (is_real_on(self->region, item->atom)) {
            linear_form_include(nodes, &real.exponent, (monomial){parts[0], NODE_ONE, item->atom});
            kept = keeps_turns ? node_multiply(nodes, node_i(nodes), parts[1]) : NODE_ZERO;
        }
        real.rest = node_multiply(
            nodes, real.rest, node_apply(nodes, OP_EXP, node_multiply(nodes, kept, item->atom)));
    }
    return real;
}

static scaled function_of(scaler *self, step now, const scaled *a) {
    algebra *nodes = self->region->nodes;
    double n;
    const node power = now.op == OP_SQRT ? node_number(nodes, 0.5) : now.right;
    const bool is_power = now.op == OP_POWER || now.op == OP_SQRT;
    const bool is_whole = now.op == OP_NEGATE || (is_power && node_is_whole(nodes, power, &n));
    const scaled base = is_whole ? *a : with_real_exponent(self, a, now.op != OP_ABS);
    scaled made = {is_power ? node_power(nodes, base.rest, power)
                            : node_apply(nodes, now.op, base.rest)};
    if (now.op == OP_LOG) {
        self->has_cancelled |= base.exponent.count > 0;
        made.rest = node_add(nodes, made.rest, linear_form_node(nodes, &base.exponent));
    } else if (now.op != OP_SIGN) {
        add_exponent(nodes, &made, is_power ? power : NODE_ONE, &base.exponent);
    }
    return made;
}

static scaled scale_step(scaler *self, node k, const scaled *a, const scaled *b) {
    algebra *nodes = self->region->nodes;
    const step now = *step_of(nodes, k);
    scaled made = {NODE_ONE};
    if (now.op == OP_EXP && is_large(self->region, k)) {
        const linear_form exponent = linear_form_of(nodes, written_out(nodes, a));
        add_exponent(nodes, &made, NODE_ONE, &exponent);
        return made;
    }
    const bool is_plain = a->exponent.count + b->exponent.count == 0;
    if (!is_plain && (now.op == OP_ADD || now.op == OP_SUBTRACT))
        return sum_of(self, now.op, a, b);
    if (!is_plain && (now.op == OP_MULTIPLY || now.op == OP_DIVIDE)) {
        const double sign = now.op == OP_MULTIPLY ? 1 : -1;
        self->has_cancelled |= cancel(nodes, &a->exponent, sign, &b->exponent);
        made = (scaled){(sign > 0 ? node_multiply : node_divide)(nodes, a->rest, b->rest),
                        a->exponent};
        add_exponent(nodes, &made, node_number(nodes, sign), &b->exponent);
        return made;
    }
    if (!is_plain &&
        (is_of_kind(now.op, KINDS_HOMOGENEOUS) || now.op == OP_LOG || now.op == OP_SQRT ||
         (now.op == OP_POWER && !step_of(nodes, now.right)->varies)))
        return function_of(self, now, a);
    return (scaled){node_step(nodes, now.op, written_out(nodes, a), written_out(nodes, b))};
}

node with_exponents_gathered(const wave_search *region, node integrand) {
    algebra *nodes = region->nodes;
    wave_search own = *region;
    const node shown = node_rewrite(nodes, integrand, show_exponentials, &own);
    bool *used = nodes_under(nodes, shown);
    scaled *forms = used ? calloc(shown + 1, sizeof *forms) : NULL;
    nodes->overflowed |= !forms;
    scaler self = {region};
    for (node k = 0; forms && k <= shown; k++) {
        const step now = *step_of(nodes, k);
        forms[k] = used[k] && now.varies && k != NODE_X
                       ? scale_step(&self, k, &forms[now.left], &forms[now.right])
                       : (scaled){k};
    }
    const node gathered =
        forms && self.has_cancelled ? written_out(nodes, &forms[shown]) : integrand;
    free(forms);
    free(used);
    return gathered;
}
