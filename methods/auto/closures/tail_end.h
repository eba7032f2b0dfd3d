/* Finds the depth at which the panels of a tail may stop, and the integral beyond it. */
#ifndef OQ_TAIL_END_H
#define OQ_TAIL_END_H

#include "auto/closures/tail_probe.h"

typedef struct {
    double depth;
    oq_closure beyond;
    double target;   /* the error that was aimed at */
    bool is_dropped; /* as negligible */
} oq_tail_end;

/* It aims at a small share of max(atol, rtol |I|), and guesses |I| from what it sees. Where that
 * cannot be had, the error says so. */
oq_status oq_find_tail_end(oq_tail_end *out, const oq_tail *tail, const oq_options *options);

#endif
