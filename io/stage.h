/* Output that appears whole or not at all: files are written in a hidden folder inside their
 * destination, and renamed into place once all of them are complete. */
#ifndef IO_STAGE_H
#define IO_STAGE_H

#include <limits.h>
#include <stdio.h>

#include "io/failure.h"

/* Both paths are absolute. A zeroed stage may be discarded. */
typedef struct {
    char destination[PATH_MAX];
    char folder[PATH_MAX + 32];
} stage;

/* Creates the destination and its parents if need be. */
bool stage_open(stage *self, const char *destination, failure *why);

/* Finds out, before a long computation, whether stage_open will work. */
bool stage_check(const char *destination, failure *why);

typedef void (*stage_writer)(FILE *file, const void *content);
bool stage_write(const stage *self, const char *name, stage_writer writer, const void *content,
                 failure *why);

/* Fails if something in the destination would stop stage_commit halfway. */
bool stage_ready(const stage *self, failure *why);
bool stage_commit(const stage *self, failure *why);

/* Removes the hidden folder and whatever is still in it. */
void stage_discard(stage *self);

/* All of that for one file. With no `writer`, it only finds out whether that will work. */
bool stage_file(const char *path, stage_writer writer, const void *content, failure *why);

/* Returns the name of the file, and sets its folder. */
const char *split_path(const char *path, char folder[PATH_MAX]);

/* Either may be NULL. */
bool is_same_file(const char *path, const char *other);

#endif
