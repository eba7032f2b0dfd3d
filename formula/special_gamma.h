/* Stirling's formula, for a caller that wants to choose its large part. */
#ifndef FORMULA_SPECIAL_GAMMA_H
#define FORMULA_SPECIAL_GAMMA_H

#include "formula/algebra.h"

/* 1 / Gamma(z) by Stirling's formula, where z = lead + shift and log(lead) = log_factor + log_rest.
 * The shift must be well below the lead. */
typedef struct {
    node z, lead, shift, log_factor, log_rest;
} stirling_parts;

node stirling_form(algebra *nodes, stirling_parts of);

#endif
