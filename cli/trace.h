/* Prints the library's trace. */
#ifndef CLI_TRACE_H
#define CLI_TRACE_H

#include <oscquad/oscquad.h>
#include <stdio.h>

/* Set `file`, and leave the rest zero. */
typedef struct {
    FILE *file;
    size_t runs, rounds, parts;
} trace_printer;

/* An oq_options.trace, whose data is a trace_printer. */
void trace_print(const oq_event *event, void *data);

#endif
