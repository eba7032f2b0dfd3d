/* Carries the reason for a failure up to the command, which prints it. */
#ifndef IO_FAILURE_H
#define IO_FAILURE_H

#include <stdbool.h>

typedef struct {
    char message[1024];
} failure;

__attribute__((format(printf, 2, 3))) void failure_set(failure *why, const char *format, ...);

/* Sets the message and is false, as in `return FAIL(why, "...")`. */
#define FAIL(why, ...) (failure_set(why, __VA_ARGS__), false)

static inline bool out_of_memory(failure *why) {
    return FAIL(why, "out of memory");
}

#endif
