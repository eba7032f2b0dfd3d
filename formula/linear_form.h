/* An expression as a sum of monomials, so that phases can be added and compared. */
#ifndef FORMULA_LINEAR_FORM_H
#define FORMULA_LINEAR_FORM_H

#include "formula/algebra.h"

/* Their product. Any may be NODE_ONE. */
typedef struct {
    node coefficient; /* a constant without w */
    node scale;       /* a constant with w */
    node atom;        /* it varies */
} monomial;

enum { MOST_MONOMIALS = 8 };

typedef struct {
    size_t count;
    monomial items[MOST_MONOMIALS]; /* in a fixed order, with no two alike and none 0 */
} linear_form;

linear_form linear_form_of(algebra *nodes, node a);
node linear_form_node(algebra *nodes, const linear_form *form);

/* Each is false if there would be too many monomials. */
bool linear_form_include(algebra *nodes, linear_form *sum, monomial added);
bool linear_form_add(algebra *nodes, linear_form *sum, double factor, const linear_form *added);

bool linear_forms_agree(algebra *nodes, const linear_form *a, const linear_form *b);

/* Whether it is 0 at this w, as w x - x is at 1. The terms then hold for that w alone. */
bool linear_form_vanishes(algebra *nodes, const linear_form *form);

/* If a is slope x + shift, this gives both; otherwise both are NODE_ZERO. */
node linear_slope(algebra *nodes, node a, node *shift);

/* The real and the imaginary part of a constant. */
void constant_parts(algebra *nodes, node a, node parts[2]);

#endif
