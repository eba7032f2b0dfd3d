/* Arithmetic on sums of waves. Each function adds to `sum`, and merges waves of one phase. */
#ifndef TERMS_WAVE_ALGEBRA_H
#define TERMS_WAVE_ALGEBRA_H

#include "problem/terms/waves.h"

void add_wave(algebra *nodes, wave_sum *sum, wave added);
void add_multiple(algebra *nodes, wave_sum *sum, node factor, const wave_sum *a);
void add_product(algebra *nodes, wave_sum *sum, const wave_sum *a, const wave_sum *b);

/* The real part, the imaginary part or the conjugate. */
void add_part(algebra *nodes, wave_sum *sum, opcode op, const wave_sum *a);

/* a, with each pair of opposite exponentials that is a cosine or a sine written as that. */
void add_paired(algebra *nodes, wave_sum *sum, const wave_sum *a);

/* The amplitude times exp, cos or sin, as one expression. */
node wave_node(algebra *nodes, const wave *item);

linear_form opposite_phase(algebra *nodes, const linear_form *phase);

#endif
