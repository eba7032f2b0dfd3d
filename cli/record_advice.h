#ifndef CLI_RECORD_ADVICE_H
#define CLI_RECORD_ADVICE_H

#include "cli/arguments.h"
#include "experiments/compare/baseline.h"

/* Prints, to standard error, the `compare` command that records this check's baseline anew. */
void advise_recording(const arguments *given, const baseline *earlier, const char *when);

#endif
