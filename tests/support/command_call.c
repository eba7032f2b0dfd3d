#include "tests/support/command_call.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/array.h"

extern char **environ;

static void add_flag(command_call *self, const char *flag, const char *value) {
    if (!value || !*value)
        return;
    if (self->count + 4 > COUNT(self->words))
        abort();
    self->words[self->count++] = flag;
    self->words[self->count++] = value;
}

static void add_each(command_call *self, const char *flag, const char *list, char *copy) {
    snprintf(copy, TEXT_SIZE, "%s", list ? list : "");
    while (copy)
        add_flag(self, flag, strsep(&copy, " "));
}

void command_call_init(command_call *self, const char *command, const integral_text *text,
                       const char *rtol) {
    *self = (command_call){{command, "integrate"}, 2};
    add_flag(self, "--integrand", text->integrand);
    add_flag(self, "--f", text->f);
    add_flag(self, "--g", text->g);
    add_flag(self, "--from", text->from);
    add_flag(self, "--to", text->to);
    add_each(self, "--log", text->log, self->logs);
    add_each(self, "--power", text->power, self->powers);
    add_flag(self, "--rtol", rtol);
    for (size_t k = 0; text->scope && k < text->scope->count; k++)
        add_flag(self, "--let", text->scope->definitions[k]);
    if (text->principal_value)
        self->words[self->count++] = "--principal-value";
}

void command_call_print(const command_call *self, FILE *file) {
    for (size_t k = 2; k < self->count; k++)
        fprintf(file, self->words[k][0] == '-' && self->words[k][1] == '-' ? " %s" : " '%s'",
                self->words[k]);
}

/* name,w,re,im,estimate,evaluations,status,method,message */
static oq_result parse_row(char *line) {
    enum { RE = 2, IM, ESTIMATE, STATUS = 6, FIELDS };
    const char *fields[FIELDS];
    for (size_t k = 0; k < FIELDS; k++)
        fields[k] = line ? strsep(&line, ",") : "";
    oq_result row = {{*fields[RE] ? strtod(fields[RE], NULL) : NAN, strtod(fields[IM], NULL)},
                     *fields[ESTIMATE] ? strtod(fields[ESTIMATE], NULL) : NAN,
                     .status = OQ_INVALID};
    for (oq_status status = OQ_OK; status <= OQ_UNRESOLVED; status++)
        row.status = strcmp(fields[STATUS], oq_status_name(status)) == 0 ? status : row.status;
    return row;
}

void command_call_run(const command_call *self, const char *w, size_t count, oq_result *results) {
    command_call call = *self;
    add_flag(&call, "--w", w);
    add_flag(&call, "--format", "csv");
    FILE *output = tmpfile();
    if (!output)
        abort();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    char *words[COUNT(call.words)]; /* which posix_spawn does not change */
    memcpy(words, call.words, sizeof words);
    pid_t child;
    int status;
    if (posix_spawn(&child, words[0], &actions, NULL, words, environ) != 0 ||
        waitpid(child, &status, 0) != child || !WIFEXITED(status)) {
        command_call_print(&call, stderr);
        abort();
    }
    posix_spawn_file_actions_destroy(&actions);
    char line[1024];
    const bool has_header = fseek(output, 0, SEEK_SET) == 0 && fgets(line, sizeof line, output);
    for (size_t k = 0; k < count; k++)
        results[k] = parse_row(has_header ? fgets(line, sizeof line, output) : NULL);
    fclose(output);
}
