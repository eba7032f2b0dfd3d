/* The routines of GSL and Boost.Math as they come: one call on the whole interval. */
#ifndef EXPERIMENTS_PLAIN_PEERS_H
#define EXPERIMENTS_PLAIN_PEERS_H

#include "experiments/bench/everyday.h"

typedef struct plain_routine plain_routine;

typedef struct {
    const everyday_integral *subject;
    double w, rtol;
    double size; /* of the integral, since QAWF takes only an absolute tolerance */
    const plain_routine *routine;
    bool has_run;
    double value;
} plain_call;

/* Sets the quickest routine whose value is within rtol of the truth, whatever its status, and the
 * rtol to ask of it; and makes its tables. False if there is none. Not from several threads. */
bool plain_call_choose(plain_call *call, double truth);

/* A timed_task's function. */
void plain_call_run(void *call);

const char *plain_call_name(const plain_call *call);

#endif
