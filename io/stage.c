#include "io/stage.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FILE_PATH_SIZE = PATH_MAX + 32 + NAME_MAX + 2 };

static bool make_folders(const char *path) {
    char prefix[PATH_MAX];
    const size_t length = strlen(path);
    if (length >= sizeof prefix) {
        errno = ENAMETOOLONG;
        return false;
    }
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        memcpy(prefix, path, end);
        prefix[end] = '\0';
        if (mkdir(prefix, 0777) != 0 && errno != EEXIST)
            return false;
    }
    return true;
}

bool stage_open(stage *self, const char *destination, failure *why) {
    if (make_folders(destination) && realpath(destination, self->destination)) {
        snprintf(self->folder, sizeof self->folder, "%s/.oscquad-XXXXXX", self->destination);
        if (mkdtemp(self->folder))
            return true;
    }
    self->folder[0] = '\0';
    return FAIL(why, "cannot write to the folder '%s': %s", destination, strerror(errno));
}

bool stage_check(const char *destination, failure *why) {
    stage trial;
    const bool ok = stage_open(&trial, destination, why);
    stage_discard(&trial);
    return ok;
}

static const char *join(char path[FILE_PATH_SIZE], const char *folder, const char *name) {
    snprintf(path, FILE_PATH_SIZE, "%s/%s", folder, name);
    return path;
}

static bool cannot_write(const stage *self, const char *name, failure *why) {
    return FAIL(why, "cannot write '%s/%s': %s", self->destination, name, strerror(errno));
}

bool stage_write(const stage *self, const char *name, stage_writer writer, const void *content,
                 failure *why) {
    char path[FILE_PATH_SIZE];
    FILE *file = fopen(join(path, self->folder, name), "w");
    if (!file)
        return cannot_write(self, name, why);
    writer(file, content);
    const bool written = (fflush(file) == 0 && !ferror(file)) || cannot_write(self, name, why);
    return (fclose(file) == 0 || cannot_write(self, name, why)) && written;
}

/* An action gets a file's staged and final paths, and sets errno if it fails. */
typedef bool (*file_action)(const char *staged, const char *final);

static bool for_each_file(const stage *self, file_action action, failure *why) {
    struct dirent **entries = NULL;
    const int count = scandir(self->folder, &entries, NULL, alphasort);
    bool ok = count >= 0 || cannot_write(self, "", why);
    for (int k = 0; k < count; k++) {
        const char *name = entries[k]->d_name;
        char staged[FILE_PATH_SIZE], final[FILE_PATH_SIZE];
        if (ok && strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            ok = action(join(staged, self->folder, name), join(final, self->destination, name)) ||
                 cannot_write(self, name, why);
        free(entries[k]);
    }
    free(entries);
    return ok;
}

static bool can_replace(const char *staged, const char *final) {
    (void)staged;
    struct stat status;
    const bool is_folder = lstat(final, &status) == 0 && S_ISDIR(status.st_mode);
    errno = EISDIR;
    return !is_folder;
}

static bool move_into_place(const char *staged, const char *final) {
    return rename(staged, final) == 0;
}

static bool remove_staged(const char *staged, const char *final) {
    (void) final;
    return unlink(staged) == 0;
}

bool stage_ready(const stage *self, failure *why) {
    return for_each_file(self, can_replace, why);
}

bool stage_commit(const stage *self, failure *why) {
    return stage_ready(self, why) && for_each_file(self, move_into_place, why);
}

void stage_discard(stage *self) {
    failure ignored;
    if (self->folder[0] && for_each_file(self, remove_staged, &ignored))
        rmdir(self->folder);
    self->folder[0] = '\0';
}

const char *split_path(const char *path, char folder[PATH_MAX]) {
    const char *slash = strrchr(path, '/');
    snprintf(folder, PATH_MAX, "%.*s", slash && slash > path ? (int)(slash - path) : 1,
             slash ? path : ".");
    return slash ? slash + 1 : path;
}

bool stage_file(const char *path, stage_writer writer, const void *content, failure *why) {
    char folder[PATH_MAX];
    const char *name = split_path(path, folder);
    struct stat status;
    const bool exists = lstat(path, &status) == 0;
    if (!exists && errno != ENOENT)
        return FAIL(why, "cannot write '%.400s': %s", path, strerror(errno));
    /* Renaming would replace a device or a link, and not write to it. */
    if (!*name || (exists && !S_ISREG(status.st_mode)))
        return FAIL(why, "cannot write '%.400s': it is not a plain file", path);
    stage place;
    const bool ok =
        stage_open(&place, folder, why) &&
        (!writer || (stage_write(&place, name, writer, content, why) && stage_commit(&place, why)));
    stage_discard(&place);
    return ok;
}

bool is_same_file(const char *path, const char *other) {
    struct stat a, b;
    return path && other && stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}
