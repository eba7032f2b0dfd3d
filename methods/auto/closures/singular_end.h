/* A singularity that no factor names, on an end of a panel. */
#ifndef OQ_AUTO_SINGULAR_END_H
#define OQ_AUTO_SINGULAR_END_H

#include "auto/forms/lanes_scalar.h"

#include "auto/forms/evaluate.h"

/* Whether the panel's samples look like one, and the phase is slow enough to close it. */
bool oq_has_singular_end(const oq_panel *panel, const oq_problem *problem, double w);

typedef struct {
    outcome integral;
    double mass;   /* 0 if it has failed. Halving can then tell what is wrong with f */
    double missed; /* or 0: the tau of a sample that shows something else, such as a peak */
} oq_closed_end;

/* Aims at an error of `share` times the panel's mass. */
oq_status oq_close_singular_end(oq_closed_end *out, const oq_panel *panel, oq_integrand *integrand,
                                const frequency *at, double share);

#endif
