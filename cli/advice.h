/* The library's messages, in the words of the command. */
#ifndef CLI_ADVICE_H
#define CLI_ADVICE_H

#include <oscquad/oscquad.h>

enum { ADVICE_SIZE = 400 };

/* result->message, with flags in place of the options' names, and with the figures it speaks of. */
const char *advice_for(const oq_result *result, char text[ADVICE_SIZE]);

#endif
