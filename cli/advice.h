/* What to do about each cause, in the words of the command. */
#ifndef CLI_ADVICE_H
#define CLI_ADVICE_H

#include <oscquad/oscquad.h>

enum { ADVICE_SIZE = 600 };

/* The result's message, and then which flags to change. */
const char *advice_for(const oq_result *result, char text[ADVICE_SIZE]);

#endif
