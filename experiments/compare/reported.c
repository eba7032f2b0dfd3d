#include "experiments/compare/reported.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "io/array.h"
#include "io/csv_write.h"
#include "problem/integral.h"

enum { NAME, W, METHOD, N, RE, IM, EVALUATIONS, SECONDS };
static const sheet_column columns[] = {
    {"name", COLUMN_TEXT, true},           {"w", COLUMN_NUMBER, false},
    {"method", COLUMN_TEXT, true},         {"n", COLUMN_NUMBER, false},
    {"re", COLUMN_NUMBER, true},           {"im", COLUMN_NUMBER, true},
    {"evaluations", COLUMN_NUMBER, false}, {"seconds", COLUMN_NUMBER, false},
};

bool reported_read(sheet *out, text_source source, failure *why) {
    return sheet_read(out, source, columns, COUNT(columns), why);
}

/* An empty cell is NaN. A w may have been copied from the problem file, so formulas are read. */
static bool read_number(const sheet_row *row, size_t column, double *out, failure *why) {
    const char *cell = row->cells[column];
    char *end;
    *out = *cell ? strtod(cell, &end) : NAN;
    if (!*cell || !*end)
        return true;
    constant parsed;
    formula_error error;
    if (!constant_parse(&parsed, columns[column].name, cell, &error))
        return FAIL(why, "%s: '%.40s' is not a number", columns[column].name, cell);
    formula_free(parsed.exact);
    *out = parsed.value;
    return true;
}

static bool read_count(const sheet_row *row, size_t column, size_t *out, failure *why) {
    double count;
    if (!read_number(row, column, &count, why))
        return false;
    if (!isnan(count) && (count < 0 || count > 1e15 || count != floor(count)))
        return FAIL(why, "%s: '%.40s' is not a count", columns[column].name, row->cells[column]);
    *out = isnan(count) ? 0 : (size_t)count;
    return true;
}

/* Someone's own `levin` must not pass for ours. */
static const oq_method *method_named(reported_results *self, const char *given, failure *why) {
    char name[sizeof *self->names];
    if (strlen(given) > 4 * (size_t)MOST_METHOD_NAME) {
        failure_set(why, "method: the name is too long");
        return NULL;
    }
    snprintf(name, sizeof name, "%s%s", given, contender_find(given) ? " (reported)" : "");
    for (size_t k = 0; k < self->method_count; k++)
        if (strcmp(self->names[k], name) == 0)
            return &self->methods[k];
    if (every_contender().count + self->method_count == MOST_METHODS) {
        failure_set(why, "there are more than %d methods", MOST_METHODS);
        return NULL;
    }
    const size_t k = self->method_count++;
    memcpy(self->names[k], name, sizeof name);
    self->methods[k] = (oq_method){self->names[k], "computed elsewhere", "its own"};
    return &self->methods[k];
}

bool reported_add(reported_results *self, const sheet_row *row, const char *path, failure *why) {
    if (row->fault)
        return FAIL(why, "%s", row->fault);
    reported_row added = {path, row->line};
    if (!read_number(row, W, &added.w, why) || !read_count(row, N, &added.n, why) ||
        !read_number(row, RE, &added.value.re, why) ||
        !read_number(row, IM, &added.value.im, why) ||
        !read_count(row, EVALUATIONS, &added.evaluations, why) ||
        !read_number(row, SECONDS, &added.seconds, why))
        return false;
    added.w = row->cells[W][0] ? added.w : 0;
    if (added.seconds < 0 || isinf(added.seconds))
        return FAIL(why, "seconds: '%.40s' is not a time", row->cells[SECONDS]);
    added.method = method_named(self, csv_original_text(row->cells[METHOD]), why);
    if (!added.method)
        return false;
    reported_row *rows = array_grow(self->rows, self->count, sizeof *rows);
    if (!rows)
        return out_of_memory(why);
    self->rows = rows;
    added.name = strdup(csv_original_text(row->cells[NAME]));
    rows[self->count] = added;
    self->count += added.name != NULL;
    return added.name || out_of_memory(why);
}

void reported_clear(reported_results *self) {
    for (size_t k = 0; k < self->count; k++)
        free(self->rows[k].name);
    free(self->rows);
}

/* MATLAB and spreadsheets write 15 digits. */
bool reported_matches(const reported_row *row, const char *name, double w) {
    return fabs(row->w - w) <= 1e-14 * fabs(w) && strcmp(row->name, name) == 0;
}
