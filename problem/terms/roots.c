#include "problem/terms/roots.h"

#include <stdlib.h>

#include "formula/breakpoint.h"

enum { SAMPLES = 257, MOST_OPERANDS = 48 };

/* In the units of formula_ball: some tens of milliseconds. */
static const double most_work = 3e5;

static bool may_branch(const formula *tape, const step *now) {
    const step *exponent = &tape->steps[now->right];
    return now->varies &&
           (now->op == OP_LOG || now->op == OP_SQRT ||
            (now->op == OP_POWER && !exponent->varies &&
             (exponent->op != OP_INTEGER || exponent->value != round(creal(exponent->value)))));
}

bool has_branch_point(const formula *expression) {
    for (size_t k = 0; k < expression->count; k++)
        if (may_branch(expression, &expression->steps[k]))
            return true;
    return false;
}

static void insert(root_list *self, const arf_t x) {
    size_t k = 0;
    while (k < self->count && !points_agree(&self->at[k], x))
        k++;
    if (k < self->count || self->count == MOST_ROOTS)
        return;
    arf_init(&self->at[k]);
    arf_set(&self->at[self->count++], x);
    for (; k > 0 && arf_cmp(&self->at[k - 1], &self->at[k]) > 0; k--)
        arf_swap(&self->at[k - 1], &self->at[k]);
}

typedef struct {
    root_list *found;
    arf_srcptr low, high;
    double x[SAMPLES];
    double work;
} search;

static void set_sample(const search *self, size_t j, arf_t out) {
    arf_set_d(out, self->x[j]);
    arf_max(out, j == 0 ? self->low : out, self->low);
    arf_min(out, j + 1 == SAMPLES ? self->high : out, self->high);
}

/* Beside a root, the nearest sample is at most half of the larger of its neighbours. */
static void search_dips(search *self, const formula *reciprocal, const double complex *values) {
    formula_ball point;
    formula_ball_init(&point, reciprocal);
    arf_t below, above, root;
    arf_init(below);
    arf_init(above);
    arf_init(root);
    for (size_t j = 0; j < SAMPLES && self->work + point.work < most_work; j++) {
        const size_t left = j > 0 ? j - 1 : j, right = j + 1 < SAMPLES ? j + 1 : j;
        const double here = cabs(values[j]), u = cabs(values[left]), v = cabs(values[right]);
        const bool is_end = left == j || right == j;
        if (here > fmin(u, v) || !(here < (is_end ? 1 : 0.6) * fmax(u, v)) ||
            (is_end && here < 1e-9 * fmax(u, v)))
            continue;
        set_sample(self, left, below);
        set_sample(self, right, above);
        if ((!is_end || here < 0.6 * fmax(u, v) || creal(values[left] * values[right]) < 0) &&
            arf_cmp(below, above) < 0 &&
            find_breakpoint(&point, reciprocal->result, below, above, root))
            insert(self->found, root);
    }
    self->work += point.work;
    arf_clear(below);
    arf_clear(above);
    arf_clear(root);
    formula_ball_clear(&point);
}

static void search_operand(search *self, algebra *nodes, node operand) {
    double complex values[SAMPLES];
    formula *tape = node_formula(nodes, operand);
    if (tape && formula_evaluate(tape, SAMPLES, self->x, values)) {
        tape->result = tape_binary(tape, OP_DIVIDE, tape->result, tape->result, 0);
        if (!tape->out_of_memory)
            search_dips(self, tape, values);
    }
    formula_free(tape);
}

void roots_find(root_list *out, algebra *nodes, node a, const arf_t low, const arf_t high) {
    search self = {out, low, high};
    const double from = arf_get_d(low, ARF_RND_NEAR), to = arf_get_d(high, ARF_RND_NEAR);
    for (size_t j = 0; j < SAMPLES; j++)
        self.x[j] = j + 1 < SAMPLES ? from + (to - from) / (SAMPLES - 1) * (double)j : to;
    out->count = 0;
    insert(out, low);
    insert(out, high);
    arf_t origin;
    arf_init(origin);
    if (arf_sgn(low) < 0 && arf_sgn(high) > 0)
        insert(out, origin);
    arf_clear(origin);

    bool *used = nodes_under(nodes, a);
    node searched[MOST_OPERANDS] = {NODE_X};
    for (size_t k = 0, count = 1; used && k <= a && count < MOST_OPERANDS && isfinite(to - from);
         k++) {
        const step now = *step_of(nodes, k);
        const node operand = now.op == OP_DIVIDE           ? now.right
                             : now.op == OP_TAN && used[k] ? node_apply(nodes, OP_COS, now.left)
                                                           : now.left;
        size_t j = 0;
        while (j < count && searched[j] != operand)
            j++;
        if (used[k] && j == count && step_of(nodes, operand)->varies &&
            (now.op == OP_DIVIDE || now.op == OP_TAN || now.op == OP_ABS ||
             may_branch(nodes->tape, &now))) {
            searched[count++] = operand;
            search_operand(&self, nodes, operand);
        }
    }
    free(used);
}

void roots_clear(root_list *self) {
    for (size_t k = 0; k < self->count; k++)
        arf_clear(&self->at[k]);
}
