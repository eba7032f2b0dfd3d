#ifndef IO_TEXT_FILE_H
#define IO_TEXT_FILE_H

#include "io/failure.h"

/* Reads a file ("-": standard input) in UTF-8, UTF-16, UTF-32 or Windows-1252. Returns it in
 * UTF-8 with \n line ends and no byte-order mark, to be freed; or NULL. */
char *text_file_read(const char *path, failure *why);

#endif
