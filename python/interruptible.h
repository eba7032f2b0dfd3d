/* Lets other Python threads run during a long call, and yet heeds Ctrl-C. */
#ifndef PYTHON_INTERRUPTIBLE_H
#define PYTHON_INTERRUPTIBLE_H

#include <Python.h>
#include <oscquad/oscquad.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    pthread_t caller;
    PyThreadState *released; /* NULL while the caller holds the interpreter */
    bool is_needed;          /* by a callback, since the last look */
    double next_look;
    atomic_bool has_raised;
} signal_watch;

/* The interpreter is released when the library first asks this stop. */
oq_stop watch_begin(signal_watch *watch);

/* Takes the interpreter back: in a callback, and after the call. False if an exception is set. */
bool watch_hold(signal_watch *watch);

#endif
