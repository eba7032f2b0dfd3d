/* Text files that the build copies into the binary. */
#ifndef IO_EMBEDDED_H
#define IO_EMBEDDED_H

typedef struct {
    const char *name, *text;
} embedded_file;

/* Ends with a NULL name. */
extern const embedded_file embedded_files[];

#endif
