/* Builds formulas on one tape, on which equal expressions are one node. */
#ifndef FORMULA_ALGEBRA_H
#define FORMULA_ALGEBRA_H

#include "formula/formula_ball.h"

typedef size_t node;

enum { NODE_ZERO, NODE_ONE, NODE_X, ALGEBRA_MOST_STEPS = 20000 };

typedef struct {
    formula *tape;
    bool needs_this_w; /* something was worked out from the value of w */
    bool overflowed;   /* steps or memory ran out; it sticks, and every later node is nonsense */
    bool is_for_sweep; /* an oscillation without w stays in the amplitude */
} algebra;

/* False if memory ran out. Clear it in either case. */
bool algebra_init(algebra *self);
void algebra_clear(algebra *self);

static inline const step *step_of(const algebra *self, node a) {
    return &self->tape->steps[a];
}

/* Exactly as it was typed: nothing is simplified. */
node node_import(algebra *self, const formula *expression);

/* `value` is exact. */
node node_number(algebra *self, double value);
node node_i(algebra *self);
node node_pi(algebra *self);
/* A point of POINT_BITS. */
node node_point(algebra *self, const arf_t x);

/* One step, as it stands. */
node node_step(algebra *self, opcode op, node a, node b);

/* These fold exact arithmetic, drop 0 and 1, and gather constant factors on the left. */
node node_add(algebra *self, node a, node b);
node node_subtract(algebra *self, node a, node b);
node node_multiply(algebra *self, node a, node b);
node node_divide(algebra *self, node a, node b);
node node_power(algebra *self, node a, node b);
node node_scale(algebra *self, double factor, node a);
node node_times_i(algebra *self, double sign, node a);
node node_apply(algebra *self, opcode op, node a);

/* Of a constant, by balls. */
bool node_is_real(algebra *self, node a);
bool node_is_whole(algebra *self, node a, double *value);
log2_size node_size(algebra *self, node a);

/* In doubles, for choosing between forms that are all exact. */
static inline double node_value(const algebra *self, node a) {
    return creal(step_of(self, a)->value);
}

/* A formula of its own, to be freed. NULL, and `overflowed`, if memory ran out. */
formula *node_formula(algebra *self, node a);

/* For each node up to `root`, whether it depends on that; to be freed. Likewise NULL. */
bool *nodes_under(algebra *self, node root);

#endif
