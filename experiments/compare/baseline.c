#include "experiments/compare/baseline.h"

#include <math.h>
#include <string.h>

#include "experiments/compare/reported.h"
#include "io/array.h"
#include "io/csv_write.h"
#include "io/decimal_comma.h"

enum {
    NAME,
    W,
    METHOD,
    N,
    RTOL,
    RE,
    IM,
    ERROR,
    EVALUATIONS,
    STATUS,
    REPORTED_SECONDS,
    TRUTH_RE,
    TRUTH_IM,
    PARAMETER_VALUE,
    ROW_N,
    MARKED
};
static const sheet_column columns[] = {
    {"name", COLUMN_TEXT, true},
    {"w", COLUMN_NUMBER, true},
    {"method", COLUMN_TEXT, true},
    {"n", COLUMN_NUMBER, false},
    {"rtol", COLUMN_NUMBER, false},
    {"re", COLUMN_LENIENT, false},
    {"im", COLUMN_LENIENT, false},
    {"error", COLUMN_NUMBER, false},
    {"evaluations", COLUMN_NUMBER, false},
    {"status", COLUMN_TEXT, true},
    {"reported_seconds", COLUMN_TEXT, false},
    {"truth_re", COLUMN_LENIENT, false},
    {"truth_im", COLUMN_LENIENT, false},
    {"parameter_value", COLUMN_LENIENT, false},
    {"row_n", COLUMN_LENIENT, false},
    {"marked", COLUMN_LENIENT, false},
};

/* A spreadsheet keeps 15 digits. NaN comes first. */
static int order_numbers(double a, double b) {
    if (isnan(a) || isnan(b))
        return !isnan(a) - !isnan(b);
    return fabs(a - b) > 1e-14 * fabs(a) ? (a < b ? -1 : 1) : 0;
}

int baseline_order(const char *name, double w, const double *varied, const baseline_row *row) {
    const int by_name = strcmp(name, row->name), by_w = order_numbers(w, row->w);
    return by_name != 0           ? by_name
           : by_w != 0 || !varied ? by_w
                                  : order_numbers(*varied, row->parameter_value);
}

static int by_problem(const void *left, const void *right) {
    const baseline_row *a = left, *b = right;
    const int first = baseline_order(a->name, a->w, &a->parameter_value, b);
    return first != 0 ? first : (a->line > b->line) - (a->line < b->line);
}

/* An empty cell is NaN. */
static bool read_number(const sheet_row *row, size_t column, double *out, failure *why) {
    const char *cell = row->cells[column];
    char *end;
    *out = strtod(cell, &end);
    if (*end || isnan(*out) || (column != W && *out < 0) || (column == N && *out > 1e15))
        return FAIL(why, "%s: '%.40s' is not a valid number", columns[column].name, cell);
    if (!*cell)
        *out = NAN;
    return true;
}

/* Half a unit in the last place shown. But 2 or 0.375 is short because it is exact. */
static double rounding_of(const char *cell) {
    const char *point = strpbrk(cell, ".,"), *exponent = strpbrk(cell, "eE");
    const size_t decimals = point ? strspn(point + 1, "0123456789") : 0;
    const double value = printed_number(cell);
    if (value == 0 || (!exponent && fmod(value, 0x1p-16) == 0 &&
                       !(point && point[decimals] == '0' && decimals > 1)))
        return 0;
    return 0.5 * pow(10, (exponent ? strtod(exponent + 1, NULL) : 0) - (double)decimals);
}

/* Whether some number still has the 16 or 17 digits that it was written with. */
static bool is_unrounded(const sheet *file) {
    for (const sheet_row *row = file->rows; row < file->rows + file->count; row++)
        if (strlen(row->cells[RE]) > 16 || strlen(row->cells[TRUTH_RE]) > 16)
            return true;
    return false;
}

/* Before release 1.3 a baseline had no truths, but a row's value and error tell much the same. */
static truth_record record_of(char *const *cells, double error, bool is_rounded) {
    const bool has_truth =
        isfinite(printed_number(cells[TRUTH_RE]) + printed_number(cells[TRUTH_IM]));
    const char *re = cells[has_truth ? TRUTH_RE : RE], *im = cells[has_truth ? TRUTH_IM : IM];
    return (truth_record){{printed_number(re), printed_number(im)},
                          has_truth ? 0 : error,
                          is_rounded ? rounding_of(re) + rounding_of(im) : 0,
                          is_rounded && !has_truth ? rounding_of(cells[ERROR]) : 0};
}

static bool read_row(const sheet_row *row, bool is_rounded, baseline_row *out, failure *why) {
    if (row->fault)
        return FAIL(why, "%s", row->fault);
    char *const *cells = row->cells;
    *out = (baseline_row){.line = row->line,
                          .name = csv_original_text(cells[NAME]),
                          .method = csv_original_text(cells[METHOD]),
                          .was_ok = strcmp(cells[STATUS], "ok") == 0,
                          .is_reported = strcmp(cells[STATUS], REPORTED_STATUS) == 0};
    double n;
    if (!read_number(row, W, &out->w, why) || !read_number(row, N, &n, why) ||
        !read_number(row, RTOL, &out->rtol, why) || !read_number(row, ERROR, &out->error, why) ||
        !read_number(row, EVALUATIONS, &out->evaluations, why))
        return false;
    out->n = isnan(n) ? 0 : (size_t)n;
    const double row_n = printed_number(cells[ROW_N]);
    out->row_n = row_n >= 1 && row_n <= 1e15 ? (size_t)row_n : out->n;
    out->has_marks = printed_number(cells[MARKED]) == 1;
    out->parameter_value = printed_number(cells[PARAMETER_VALUE]);
    out->truth = record_of(cells, out->error, is_rounded);
    if (out->is_reported)
        return true;
    if (isnan(n) && isnan(out->rtol))
        return FAIL(why, "the row has neither n nor rtol");
    if (isnan(out->evaluations))
        return FAIL(why, "evaluations: the cell is empty");
    return !(out->was_ok && isnan(out->error)) || FAIL(why, "error: the cell is empty");
}

static void keep_row(baseline *self, baseline_row row) {
    if (!isfinite(row.error)) {
        self->blanks[self->blank_count++] = row;
        return;
    }
    self->rows[self->count++] = row;
    size_t k = 0;
    while (k < self->method_count && strcmp(self->methods[k], row.method) != 0)
        k++;
    if (k == self->method_count && k < MOST_METHODS && !row.is_reported)
        self->methods[self->method_count++] = row.method;
}

bool baseline_read(baseline *out, const char *path, failure *why) {
    *out = (baseline){0};
    if (!sheet_read(&out->source, (text_source){path, .is_always_utf8 = true}, columns,
                    COUNT(columns), why))
        return false;
    const bool is_rounded = !is_unrounded(&out->source);
    out->is_version_1 = !out->source.header_of[REPORTED_SECONDS];
    out->rows = calloc(out->source.count, sizeof *out->rows);
    out->blanks = calloc(out->source.count, sizeof *out->blanks);
    bool ok = (out->rows && out->blanks) || out_of_memory(why);
    for (size_t k = 0; ok && k < out->source.count; k++) {
        failure cause;
        baseline_row row;
        ok = read_row(&out->source.rows[k], is_rounded, &row, &cause) ||
             FAIL(why, "%s, line %zu: %.400s", path, out->source.rows[k].line, cause.message);
        if (ok)
            keep_row(out, row);
    }
    ok = ok && (out->count > 0 || FAIL(why, "%s: no row has an error to compare with", path));
    if (!ok) {
        baseline_clear(out);
        return false;
    }
    qsort(out->rows, out->count, sizeof *out->rows, by_problem);
    qsort(out->blanks, out->blank_count, sizeof *out->blanks, by_problem);
    return true;
}

void baseline_clear(baseline *self) {
    sheet_clear(&self->source);
    free(self->rows);
    free(self->blanks);
    *self = (baseline){0};
}

typedef struct {
    const char *name;
    double w;
    const double *varied;
} problem_key;

static int against_key(const void *row, const void *key) {
    const problem_key *wanted = key;
    return -baseline_order(wanted->name, wanted->w, wanted->varied, row);
}

baseline_row *baseline_find(const baseline *self, const char *name, double w, const double *varied,
                            size_t *count) {
    const size_t low = first_not_below(&(const problem_key){name, w, varied}, self->rows,
                                       self->count, sizeof *self->rows, against_key);
    *count = 0;
    while (low + *count < self->count &&
           baseline_order(name, w, varied, &self->rows[low + *count]) == 0)
        ++*count;
    if (*count > 0 && order_numbers(self->rows[low].parameter_value,
                                    self->rows[low + *count - 1].parameter_value) != 0)
        *count = 0;
    return *count > 0 ? &self->rows[low] : NULL;
}

static bool has_method_among(const baseline_row *rows, size_t count, const char *method) {
    size_t k = 0;
    while (k < count && strcmp(rows[k].method, method) != 0)
        k++;
    return k < count;
}

const char *baseline_lacks_method(const baseline *self, const baseline_row *rows, size_t count) {
    size_t blank_count;
    const baseline_row *blanks =
        baseline_find(&(const baseline){.rows = self->blanks, .count = self->blank_count},
                      rows->name, rows->w, &rows->parameter_value, &blank_count);
    for (size_t k = 0; k < self->method_count; k++)
        if (!has_method_among(rows, count, self->methods[k]) &&
            !has_method_among(blanks, blank_count, self->methods[k]))
            return self->methods[k];
    return NULL;
}
