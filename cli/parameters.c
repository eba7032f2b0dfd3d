#include "cli/parameters.h"

#include <stdint.h>
#include <string.h>

#include "cli/problem_file.h"
#include "formula/scope.h"
#include "io/text.h"

static bool parse_varied(given_names *out, const char *text, failure *why) {
    size_t body;
    const word name = definition_name(text, &body);
    if (name.length == 0 || name.length >= sizeof out->varied)
        return FAIL(why, "write --vary as NAME=LIST, as in a=0.1,0.5 or a=-0.9:0.9:7:linear");
    if (word_is_exactly(name, "w"))
        return FAIL(why, "--vary: w is set by --w, which takes a list itself");
    memcpy(out->varied, name.start, name.length);
    snprintf(out->some_value, sizeof out->some_value, "%s=0", out->varied);
    out->definitions[out->scope.count++] = out->some_value;
    return number_list_parse(&out->values, "--vary", text + body, true, NULL, why);
}

bool given_names_parse(given_names *out, const arguments *given, failure *why) {
    *out = (given_names){.values.count = 1, .scope = {out->definitions, .option_prefix = "--"}};
    if (given->variable && !formula_name_variable(&out->scope, given->variable))
        return FAIL(why, "--variable takes one name, such as t, not '%.40s'", given->variable);
    if (given->vary && !parse_varied(out, given->vary, why))
        return false;
    for (size_t k = 0; k < given->definitions.count; k++)
        out->definitions[out->scope.count++] = given->definitions.items[k];
    return true;
}

void given_names_clear(given_names *self) {
    number_list_clear(&self->values);
}

parameter given_value(const given_names *self, size_t job_index) {
    parameter varied = {""};
    char spare[NUMBER_TEXT_SIZE];
    failure ignored;
    if (*self->varied &&
        parse_real("", number_text(&self->values, job_index % self->values.count, spare),
                   &varied.value, &ignored))
        memcpy(varied.name, self->varied, sizeof varied.name);
    return varied;
}

/* A column that is ours cannot be a name, but for a limit under another header, as in (b - x)^2. */
static bool may_be_name(const sheet *file, size_t index) {
    for (size_t column = 0; column < SHEET_MAX_COLUMNS; column++)
        if (file->header_of[column] == &file->headers[index])
            return (column == FROM && sheet_has_stand_in(file, FROM, "from")) ||
                   (column == TO && sheet_has_stand_in(file, TO, "to"));
    return true;
}

typedef struct {
    size_t count;
    size_t items[FORMULA_MAX_DEFINITIONS];
} column_list;

static void add_named(column_list *found, const sheet *file, const formula_scope *scope,
                      const char *text) {
    size_t position = 0;
    for (word name; (name = scope_next_unknown(scope, text, &position)).length > 0;) {
        for (size_t k = 0; k < file->width && found->count < FORMULA_MAX_DEFINITIONS; k++) {
            size_t j = 0;
            while (j < found->count && found->items[j] != k)
                j++;
            if (j == found->count &&
                same_word(name, (word){file->headers[k].name, strlen(file->headers[k].name)}) &&
                may_be_name(file, k))
                found->items[found->count++] = k;
        }
    }
}

/* A quick test, which spares most rows the reading of their formulas. */
static bool may_use_a_header(const sheet *file, const sheet_row *row, const given_names *given) {
    for (size_t k = 0; k < file->width; k++) {
        const char *name = file->headers[k].name;
        bool occurs = false;
        for (size_t column = F; column <= INTEGRAND; column++)
            occurs |= strstr(row->cells[column], name) != NULL;
        for (size_t j = 0; j < given->scope.count; j++)
            occurs |= strstr(given->definitions[j], name) != NULL;
        if (occurs && may_be_name(file, k))
            return true;
    }
    return false;
}

/* The variable is chosen first, so a row that was complete without the columns stays as it was. */
static column_list named_columns(const sheet *file, const sheet_row *row,
                                 const given_names *given) {
    column_list found = {0};
    if (!may_use_a_header(file, row, given))
        return found;
    formula_scope scope = given->scope;
    const char *first = main_formula(row->cells);
    if (!*scope.variable)
        formula_choose_variable(&scope, first, row->cells[G]);
    add_named(&found, file, &scope, first);
    for (size_t column = G; column <= POWER; column++)
        add_named(&found, file, &scope, row->cells[column]);
    for (size_t k = 0; k < scope.count; k++)
        add_named(&found, file, &scope, scope.definitions[k]);
    return found;
}

void read_named_columns(sheet *file, const given_names *given) {
    for (const sheet_row *row = file->rows; row < file->rows + file->count; row++) {
        const column_list found = named_columns(file, row, given);
        for (size_t k = 0; k < found.count && !row->fault; k++) {
            sheet_header *header = &file->headers[found.items[k]];
            const char *value = sheet_field(row, found.items[k]);
            header->first_value = header->first_value ? header->first_value : value;
            header->varies |= strcmp(value, header->first_value) != 0;
            header->is_read = true;
            decimal_marks_observe(&file->marks, value);
        }
        column_list in_truth = {0};
        add_named(&in_truth, file, &given->scope, row->cells[TRUTH]);
        for (size_t k = 0; k < in_truth.count; k++)
            file->headers[in_truth.items[k]].is_read = true;
    }
}

static bool define(job_names *self, const char *definition, failure *why) {
    if (self->scope.count == FORMULA_MAX_DEFINITIONS)
        return FAIL(why, "there are more than %d names with a value", FORMULA_MAX_DEFINITIONS);
    self->definitions[self->scope.count++] = definition;
    return true;
}

/* The first name with a real value becomes the parameter, unless a later one is preferred. */
static bool define_own(job_names *self, const char *name, const char *value, bool is_preferred,
                       failure *why) {
    formula_error error;
    formula *parsed = formula_parse(value, &error);
    const bool is_constant = parsed && formula_require_constant(parsed, &error);
    constant real = {parsed};
    if (is_constant && (is_preferred || !*self->varied.name) &&
        strlen(name) < sizeof self->varied.name && constant_evaluate(&real, &error)) {
        self->varied.value = real.value + 0.0;
        snprintf(self->varied.name, sizeof self->varied.name, "%s", name);
    }
    formula_free(parsed);
    if (!is_constant)
        return FAIL(why, "%.60s: %s", name, *value ? error.message : "the cell is empty");
    char *definition = text_joined(name, "=", value);
    if (definition ? define(self, definition, why) : out_of_memory(why)) {
        self->texts[self->own++] = definition;
        return true;
    }
    free(definition);
    return false;
}

/* `is_settled` if the parameter has been chosen. */
static bool define_columns(job_names *self, column_list found, bool is_settled, const sheet *file,
                           const sheet_row *row, failure *why) {
    for (size_t k = 0; k < found.count; k++) {
        const sheet_header *header = &file->headers[found.items[k]];
        if (scope_find(&self->scope, self->scope.count,
                       (word){header->name, strlen(header->name)}) != SIZE_MAX)
            return FAIL(why, "the column '%.60s' appears twice", header->name);
        char *value = strdup(sheet_field(row, found.items[k]));
        failure cause = {"out of memory"};
        const bool ok =
            value && decimal_marks_apply(file->marks, value, &cause)
                ? define_own(self, header->name, value, header->varies && !is_settled, why)
                : FAIL(why, "%.60s: %.400s", header->name, cause.message);
        free(value);
        if (!ok)
            return false;
        is_settled |= header->varies && strcmp(self->varied.name, header->name) == 0;
    }
    return true;
}

bool job_names_make(job_names *out, const given_names *given, size_t value_index, const sheet *file,
                    const sheet_row *row, failure *why) {
    *out = (job_names){given->scope};
    out->scope.definitions = out->definitions;
    out->scope.count = 0;
    char spare[NUMBER_TEXT_SIZE];
    bool ok = (!*given->varied ||
               define_own(out, given->varied, number_text(&given->values, value_index, spare), true,
                          why)) &&
              (!row || define_columns(out, named_columns(file, row, given), *given->varied, file,
                                      row, why));
    for (size_t k = *given->varied ? 1 : 0; ok && k < given->scope.count; k++)
        ok = define(out, given->definitions[k], why);
    return ok;
}

bool job_names_extend(job_names *out, const job_names *names, const sheet *file,
                      const sheet_row *row, const char *text, failure *why) {
    *out = (job_names){names->scope};
    memcpy(out->definitions, names->definitions, sizeof out->definitions);
    out->scope.definitions = out->definitions;
    column_list found = {0};
    add_named(&found, file, &out->scope, text);
    return define_columns(out, found, true, file, row, why);
}

void job_names_clear(job_names *self) {
    for (size_t k = 0; k < self->own; k++)
        free(self->texts[k]);
    self->own = 0;
}

bool agree_but_in(const sheet *file, const sheet_row *a, const sheet_row *b, const char *name) {
    for (size_t k = 0; k < file->width; k++)
        if (file->headers[k].first_value && strcmp(file->headers[k].name, name) != 0 &&
            strcmp(sheet_field(a, k), sheet_field(b, k)) != 0)
            return false;
    return true;
}
