/* Users' text in Markdown, LaTeX, XML and a command to be copied, where it must stay text. */
#ifndef IO_MARKUP_H
#define IO_MARKUP_H

#include <stdio.h>

/* Pads with spaces to `width` characters, as a cell of a table. */
void markdown_put_text(FILE *file, const char *text, size_t width);

/* Letters beyond ASCII are left in UTF-8. */
void latex_put_text(FILE *file, const char *text);

/* For an attribute or an element. A byte that is not UTF-8 becomes a question mark. */
void xml_put_text(FILE *file, const char *text);

/* In quotes, if a shell would otherwise act on it. */
void shell_put_word(FILE *file, const char *text);

#endif
