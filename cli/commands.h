#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/arguments.h"
#include "cli/output.h"
#include "experiments/study/cells.h"
#include "io/text_file.h"

typedef enum {
    EXIT_OK = 0,
    EXIT_MISSED = 1,   /* a check failed, or a tolerance was not met */
    EXIT_BAD_INPUT = 2 /* or a method cannot do the problem */
} exit_code;

typedef struct {
    const char *name, *summary, *help;
    unsigned groups; /* of flags */
    exit_code (*run)(const arguments *given);
} command;

extern const command reproduce_command, check_command, methods_command, integrate_command,
    reference_command, compare_command, bench_command;

/* Prints the reason, and returns EXIT_BAD_INPUT. */
exit_code refuse(const failure *why);

static inline exit_code worse(exit_code a, exit_code b) {
    return a > b ? a : b;
}

#endif
