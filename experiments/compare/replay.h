/* Keeps ball arithmetic out of a method's time. One run records the accurate samples; the timed
 * runs evaluate the formulas in plain doubles, as a program would, and then take the recorded
 * values, so that the method follows the same path. */
#ifndef EXPERIMENTS_REPLAY_H
#define EXPERIMENTS_REPLAY_H

#include "problem/binding.h"

/* It points into itself. */
typedef struct {
    method_call call;
    const binding *bound;
    oq_problem accurate;
    oq_precise precise;
    char *recorded;
    size_t count, capacity, next; /* in bytes */
    size_t evaluations;
    bool recording, out_of_memory;
} replay;

/* Runs the call once, as binding_call does. False if memory ran out. Clear it in either case. */
bool replay_record(replay *self, const binding *bound, const oq_method *method, oq_split w,
                   oq_options options);
void replay_clear(replay *self);

/* A timed_task's function. */
void replay_run(void *self);

#endif
