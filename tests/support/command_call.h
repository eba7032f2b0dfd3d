/* `oscquad integrate`, run as a user would run it. */
#ifndef TESTS_COMMAND_CALL_H
#define TESTS_COMMAND_CALL_H

#include <oscquad/oscquad.h>
#include <stdio.h>

#include "problem/integral.h"

/* It points into the texts that it was made of. */
typedef struct {
    const char *words[64];
    size_t count;
} command_call;

/* Without --w. */
command_call command_call_for(const char *command, const integral_text *text, const char *rtol);
void command_call_print(const command_call *self, FILE *file);

/* `w` lists `count` frequencies. A row that is not printed is NaN and OQ_INVALID. */
void command_call_run(const command_call *self, const char *w, size_t count, oq_result *results);

#endif
