#ifndef IO_TEXT_FILE_H
#define IO_TEXT_FILE_H

#include "io/failure.h"

typedef struct {
    const char *path;     /* "-" is standard input */
    const char *encoding; /* iconv's name for it, used if it is not Unicode; NULL to guess */
} text_source;

typedef struct {
    bool is_legacy;    /* not Unicode throughout */
    char warning[512]; /* what was guessed, or empty */
} text_origin;

/* Returns the file in UTF-8 with \n line ends and no byte-order mark, to be freed; or NULL. */
char *text_file_read(text_source source, text_origin *origin, failure *why);

#endif
