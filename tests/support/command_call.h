/* `oscquad integrate`, run as a user would run it. */
#ifndef TESTS_COMMAND_CALL_H
#define TESTS_COMMAND_CALL_H

#include <oscquad/oscquad.h>
#include <stdio.h>

#include "tests/support/random_integral.h"

/* It points into itself, and into the texts that it was made of. */
typedef struct {
    const char *words[128];
    size_t count;
    char logs[TEXT_SIZE], powers[TEXT_SIZE];
} command_call;

/* Without --w. */
void command_call_init(command_call *self, const char *command, const integral_text *text,
                       const char *rtol);
void command_call_print(const command_call *self, FILE *file);

/* `w` lists `count` frequencies. A row that is not printed is NaN and OQ_INVALID. */
void command_call_run(const command_call *self, const char *w, size_t count, oq_result *results);

#endif
