#ifndef IO_TEXT_FILE_H
#define IO_TEXT_FILE_H

#include "io/failure.h"

typedef struct {
    const char *path;     /* "-" is standard input */
    const char *encoding; /* iconv's name for it; NULL for UTF-8 */
    bool is_always_utf8;  /* then --encoding is no remedy */
} text_source;

/* Returns the file in UTF-8 with \n line ends and no byte-order mark, to be freed; or NULL. */
char *text_file_read(text_source source, failure *why);

#endif
