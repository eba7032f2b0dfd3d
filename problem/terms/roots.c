#include "problem/terms/roots.h"

#include <float.h>
#include <stdlib.h>

#include "formula/breakpoint.h"
#include "formula/special.h"

enum { SAMPLES = 257, MOST_OPERANDS = 48, MOST_DIPS = 24, BISECTIONS = 16 };

/* For placing the roots of one search: see work.h. */
static const double most_work = 1.5e5;

static bool may_branch(const formula *tape, const step *now) {
    const step *exponent = &tape->steps[now->right];
    return now->varies &&
           (now->op == OP_LOG || now->op == OP_SQRT || special_of(now->op)->near_zero ||
            (now->op == OP_POWER && !exponent->varies &&
             (exponent->op != OP_INTEGER || exponent->value != round(creal(exponent->value)))));
}

bool has_branch_point(const formula *expression) {
    for (size_t k = 0; k < expression->count; k++)
        if (may_branch(expression, &expression->steps[k]))
            return true;
    return false;
}

void roots_insert(root_list *self, const arf_t x) {
    size_t k = 0;
    while (k < self->count && !points_agree(&self->at[k], x))
        k++;
    self->is_full |= k == MOST_ROOTS;
    if (k < self->count || self->is_full)
        return;
    arf_init(&self->at[k]);
    arf_set(&self->at[self->count++], x);
    for (; k > 0 && arf_cmp(&self->at[k - 1], &self->at[k]) > 0; k--)
        arf_swap(&self->at[k - 1], &self->at[k]);
}

typedef struct {
    root_list *found;
    arf_srcptr low, high;
    double x[SAMPLES]; /* of one pass */
    double work;
    const double *beside; /* or NULL: the `beside_count` points that the passes close in on */
    size_t beside_count;
    /* Dips in which no root was found, as where two lie close together. */
    size_t most_dips, dip_count;
    double dips[MOST_DIPS][2];
} search;

static void set_sample(const search *self, size_t j, arf_t out) {
    arf_set_d(out, self->x[j]);
    if (self->x[j] <= arf_get_d(self->low, ARF_RND_NEAR))
        arf_set(out, self->low);
    if (self->x[j] >= arf_get_d(self->high, ARF_RND_NEAR))
        arf_set(out, self->high);
}

static void keep_dip(search *self, double from, double to) {
    if (self->dip_count < self->most_dips && to - from > 0x1p-46 * fabs(to)) {
        self->dips[self->dip_count][0] = from;
        self->dips[self->dip_count++][1] = to;
    }
}

/* Beside a root, the nearest sample is at most half of the larger of its neighbours. */
static void search_dips(search *self, const formula *reciprocal, const double complex *values) {
    const work_mark start = work_now();
    formula_ball point;
    formula_ball_init(&point, reciprocal);
    arf_t below, above, root;
    arf_init(below);
    arf_init(above);
    arf_init(root);
    for (size_t j = 0;
         j < SAMPLES && !self->found->is_full && self->work + work_since(start) < most_work; j++) {
        const size_t left = j > 0 ? j - 1 : j, right = j + 1 < SAMPLES ? j + 1 : j;
        const double here = cabs(values[j]), u = cabs(values[left]), v = cabs(values[right]);
        const bool is_end = left == j || right == j;
        if (here > fmin(u, v) || !(here < (is_end ? 1 : 0.6) * fmax(u, v)) ||
            (is_end && here < 1e-9 * fmax(u, v)))
            continue;
        set_sample(self, left, below);
        set_sample(self, right, above);
        if (!(!is_end || here < 0.6 * fmax(u, v) || creal(values[left] * values[right]) < 0) ||
            arf_cmp(below, above) >= 0)
            continue;
        if (find_breakpoint(&point, reciprocal->result, below, above, root))
            roots_insert(self->found, root);
        else if (!is_end)
            keep_dip(self, self->x[left], self->x[right]);
    }
    self->work += work_since(start);
    arf_clear(below);
    arf_clear(above);
    arf_clear(root);
    formula_ball_clear(&point);
}

static bool has_root_in(const root_list *found, double from, double to) {
    for (size_t k = 0; k < found->count; k++)
        if (arf_cmp_d(&found->at[k], from) >= 0 && arf_cmp_d(&found->at[k], to) <= 0)
            return true;
    return false;
}

/* A root shows no dip where the operand grows fast, as x sinh x - 20 cosh x does. So each other
 * change of sign is bisected, and kept as a dip for a later pass. */
static void search_signs(search *self, const formula *operand, const double complex *values) {
    for (size_t j = 0; j + 1 < SAMPLES && self->dip_count < self->most_dips; j++) {
        double ends[] = {self->x[j], self->x[j + 1]};
        if (cimag(values[j]) != 0 || !(creal(values[j]) / creal(values[j + 1]) < 0) ||
            has_root_in(self->found, ends[0], ends[1]))
            continue;
        double complex value = NAN;
        for (size_t k = 0; k < BISECTIONS; k++) {
            const double middle = ends[0] / 2 + ends[1] / 2;
            formula_evaluate(operand, 1, &middle, &value);
            ends[creal(value) / creal(values[j]) < 0] = middle;
        }
        if (cabs(value) < fmin(cabs(values[j]), cabs(values[j + 1]))) /* else it has a pole there */
            keep_dip(self, 2 * ends[0] - ends[1], 2 * ends[1] - ends[0]);
    }
}

/* One even pass over a finite interval. If it is long or infinite, there are even ones near 0 and
 * near its nearer limit, and geometric ones out to 2^120. False if this pass misses the interval.
 */
enum { PASSES = 7, EVEN_PASSES = 3 };
static bool lay_samples(search *self, size_t pass) {
    const double low = arf_get_d(self->low, ARF_RND_NEAR),
                 high = arf_get_d(self->high, ARF_RND_NEAR);
    const double limit = fabs(high) < fabs(low) ? high : low, reach = 17 * fmax(1, fabs(limit));
    const double ends[PASSES][2] = {{low, high},
                                    {-17, 17},
                                    {limit - reach, limit + reach},
                                    {-0x1.1p40, -0x1.1p-40},
                                    {0x1.1p-40, 0x1.1p40},
                                    {-0x1.1p120, -0x1.1p39},
                                    {0x1.1p39, 0x1.1p120}};
    const double from = fmax(low, ends[pass][0]), to = fmin(high, ends[pass][1]);
    if (!(from < to) || (pass > 0 && high - low < 2 * fmin(reach, DBL_MAX / 2)) ||
        (pass == 2 && !(fabs(limit) > 8 && isfinite(limit))))
        return false;
    for (size_t j = 0; j + 1 < SAMPLES; j++)
        self->x[j] = pass < EVEN_PASSES ? from + (to - from) / (SAMPLES - 1) * (double)j
                                        : from * pow(to / from, (double)j / (SAMPLES - 1));
    self->x[SAMPLES - 1] = to;
    return isfinite(to - from);
}

/* Two passes for each point, from a fiftieth of the way to its neighbour down to a few ulps. */
static bool lay_close_samples(search *self, size_t pass) {
    const size_t k = pass / 2;
    const bool upward = pass % 2;
    if (isinf(self->beside[k]) || (upward ? k + 1 == self->beside_count : k == 0))
        return false;
    const double at = self->beside[k];
    const double widest =
        fmin(fabs(self->beside[upward ? k + 1 : k - 1] - at), 17 * fmax(1, fabs(at))) / 50;
    const double nearest = at == 0 ? 0x1p-100 * widest : 0x1p-49 * fabs(at);
    for (size_t j = 0; j < SAMPLES; j++) {
        const double distance = nearest * pow(widest / nearest, (double)j / (SAMPLES - 1));
        self->x[upward ? j : SAMPLES - 1 - j] = upward ? at + distance : at - distance;
    }
    return nearest < widest;
}

static bool lay_pass(search *self, size_t pass, size_t passes) {
    if (pass < passes)
        return (self->beside ? lay_close_samples : lay_samples)(self, pass);
    const double *dip = self->dips[pass - passes];
    for (size_t j = 0; j < SAMPLES; j++)
        self->x[j] = dip[0] + (dip[1] - dip[0]) / (SAMPLES - 1) * (double)j;
    return true;
}

static void search_operand(search *self, algebra *nodes, node operand) {
    const size_t passes = self->beside ? 2 * self->beside_count : PASSES;
    self->dip_count = 0;
    double complex values[SAMPLES];
    formula *tape = node_formula(nodes, operand), *reciprocal = tape ? formula_copy(tape) : NULL;
    if (reciprocal)
        reciprocal->result =
            tape_binary(reciprocal, OP_DIVIDE, reciprocal->result, reciprocal->result, 0);
    for (size_t pass = 0;
         reciprocal && !reciprocal->out_of_memory && pass < passes + self->dip_count; pass++) {
        if (work_is_spent() || !lay_pass(self, pass, passes) ||
            !formula_evaluate(tape, SAMPLES, self->x, values))
            continue;
        search_dips(self, reciprocal, values);
        if (pass < passes)
            search_signs(self, tape, values);
    }
    formula_free(tape);
    formula_free(reciprocal);
}

void roots_of_limits(root_list *out, const arf_t low, const arf_t high) {
    out->count = 0;
    out->is_full = false;
    roots_insert(out, low);
    roots_insert(out, high);
}

static void search_operands(search *self, algebra *nodes, node a) {
    bool *used = nodes_under(nodes, a);
    node searched[MOST_OPERANDS] = {NODE_X};
    for (size_t k = 0, count = 1; used && k <= a && count < MOST_OPERANDS; k++) {
        const step now = *step_of(nodes, k);
        const node operand = now.op == OP_DIVIDE           ? now.right
                             : now.op == OP_TAN && used[k] ? node_apply(nodes, OP_COS, now.left)
                                                           : now.left;
        size_t j = 0;
        while (j < count && searched[j] != operand)
            j++;
        const bool inverts = now.op == OP_POWER && node_value(nodes, now.right) < 0;
        if (used[k] && j == count && step_of(nodes, operand)->varies &&
            (inverts || now.op == OP_DIVIDE || now.op == OP_TAN || now.op == OP_ABS ||
             may_branch(nodes->tape, &now))) {
            searched[count++] = operand;
            search_operand(self, nodes, operand);
        }
    }
    free(used);
}

void roots_find(root_list *out, algebra *nodes, node a, const arf_t low, const arf_t high) {
    roots_of_limits(out, low, high);
    arf_t origin;
    arf_init(origin);
    if (arf_sgn(low) < 0 && arf_sgn(high) > 0)
        roots_insert(out, origin);
    arf_clear(origin);
    search_operands(&(search){out, low, high}, nodes, a);
}

void roots_find_closely(root_list *out, algebra *nodes, node a, const arf_t low, const arf_t high) {
    roots_find(out, nodes, a, low, high);
    search_operands(&(search){out, low, high, .most_dips = MOST_DIPS}, nodes, a);
    double found[MOST_ROOTS];
    for (size_t k = 0; k < out->count; k++)
        found[k] = arf_get_d(&out->at[k], ARF_RND_NEAR);
    search_operands(&(search){out, low, high, .beside = found, .beside_count = out->count}, nodes,
                    a);
}

void roots_clear(root_list *self) {
    for (size_t k = 0; k < self->count; k++)
        arf_clear(&self->at[k]);
}
