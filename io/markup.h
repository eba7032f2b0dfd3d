/* Users' text in Markdown and LaTeX, where it must stay text. */
#ifndef IO_MARKUP_H
#define IO_MARKUP_H

#include <stdio.h>

/* Pads with spaces to `width` characters, as a cell of a table. */
void markdown_put_text(FILE *file, const char *text, size_t width);

/* Letters beyond ASCII are left in UTF-8. */
void latex_put_text(FILE *file, const char *text);

#endif
