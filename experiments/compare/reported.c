#include "experiments/compare/reported.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formula/names.h"
#include "io/array.h"
#include "io/csv_write.h"
#include "io/decimal_comma.h"
#include "io/text.h"
#include "problem/integral.h"

enum {
    NAME,
    W,
    METHOD,
    N,
    RE,
    IM,
    EVALUATIONS,
    SECONDS,
    STATUS,
    ESTIMATE,
    PARAMETER,
    PARAMETER_VALUE
};
static const sheet_column columns[] = {
    {"name", COLUMN_TEXT, true},
    {"w", COLUMN_NUMBER, false, .also = "omega,\u03c9"},
    {"method", COLUMN_TEXT, false},
    {"n", COLUMN_NUMBER, false},
    {"re", COLUMN_NUMBER, true, .also = "real,real part", .may_be_empty = true},
    {"im", COLUMN_NUMBER, false, .also = "imag,imaginary,imaginary part"},
    {"evaluations", COLUMN_NUMBER, false},
    {"seconds", COLUMN_NUMBER, false},
    {"status", COLUMN_LENIENT, false},
    {"estimate", COLUMN_LENIENT, false},
    {"parameter", COLUMN_LENIENT, false},
    {"parameter_value", COLUMN_LENIENT, false},
};

static const char clash_mark[] = " (reported)";

static bool is_constant(const char *cell) {
    constant parsed;
    formula_error error;
    const bool is_one = constant_parse(&parsed, "", cell, &error);
    formula_free(parsed.exact);
    return is_one;
}

static bool is_estimate(const char *cell) {
    return printed_number(cell) >= 0 || text_is_one_of(cell, "NaN -NaN NA None");
}

bool reported_read(sheet *out, text_source source, failure *why) {
    if (!sheet_read(out, source, columns, COUNT(columns), why))
        return false;
    sheet_ignore_unless(out, ESTIMATE, is_estimate);
    if (sheet_has_stand_in(out, W, "w"))
        sheet_ignore_unless(out, W, is_constant);
    return true;
}

static bool says_it_failed(const char *said) {
    static const char *const starts[] = {
        "fail", "not", "err", "warn",   "max",   "diverg",  "round",      "budget",
        "flag", "no-", "no ", "cancel", "crash", "timeout", "unresolved", "unconverged"};
    for (size_t k = 0; k < COUNT(starts); k++)
        if (strncasecmp(said, starts[k], strlen(starts[k])) == 0)
            return strncasecmp(said, "no err", 6) != 0;
    return text_is_one_of(said, "no false");
}

/* Which failure it was is kept only in the message. */
static void read_status(const char *said, reported_row *row) {
    if (!*said ||
        text_is_one_of(said,
                       "ok 0 success solved converged done pass passed true yes " REPORTED_STATUS))
        return;
    const bool refuses = text_is_one_of(said, "refused unsupported invalid skipped");
    row->result.status = refuses ? OQ_UNSUPPORTED : OQ_BUDGET;
    row->is_status_unclear = !refuses && !says_it_failed(said);
    snprintf(row->message, sizeof row->message, "its status is '%.*s'", text_fitting(said, 70),
             said);
}

/* An empty cell is NaN. A w may have been copied from the problem file, so formulas are read. */
static bool read_number(const sheet_row *row, size_t column, double *out, failure *why) {
    const char *cell = row->cells[column];
    char *end;
    *out = *cell ? strtod(cell, &end) : NAN;
    if (!*cell || !*end)
        return true;
    /* Fortran drops the E from an exponent of three digits: 1.5-120. */
    if (strchr(cell, '.') && strchr("+-", *end) && strlen(end) == 4 &&
        strspn(end + 1, "0123456789") == 3) {
        *out *= pow(10, strtod(end, NULL));
        return true;
    }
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
static const entrant *method_named(reported_results *self, const char *given, failure *why) {
    char name[ENTRANT_NAME_SIZE];
    if (strlen(given) > 4 * (size_t)MOST_METHOD_NAME) {
        failure_set(why, "method: the name is too long");
        return NULL;
    }
    snprintf(name, sizeof name, "%.*s", (int)strcspn(given, strchr(given, '=') ? ":" : ""), given);
    const bool clashes = contender_find(name) != NULL;
    snprintf(name, sizeof name, "%s%s", given, clashes ? clash_mark : "");
    for (size_t k = 0; k < self->method_count; k++)
        if (strcmp(self->methods[k].name, name) == 0)
            return &self->methods[k];
    if (self->method_count == MOST_METHODS) {
        failure_set(why, "there are more than %d methods", MOST_METHODS);
        return NULL;
    }
    entrant *added = &self->methods[self->method_count++];
    memcpy(added->name, name, sizeof name);
    return added;
}

static bool read_result(const sheet_row *row, reported_row *out, failure *why) {
    oq_result *result = &out->result;
    *result = (oq_result){.estimate = printed_number(row->cells[ESTIMATE]), .where = NAN};
    read_status(row->cells[STATUS], out);
    if (!read_number(row, RE, &result->value.re, why) ||
        (row->cells[IM][0] && !read_number(row, IM, &result->value.im, why)) ||
        !read_count(row, EVALUATIONS, &result->evaluations, why))
        return false;
    const bool is_finite = isfinite(result->value.re) && isfinite(result->value.im);
    if (!is_finite || result->status == OQ_UNSUPPORTED)
        result->value = (oq_complex){NAN, NAN};
    if (is_finite || result->status != OQ_OK)
        return true;
    result->status = OQ_NOT_FINITE;
    snprintf(out->message, sizeof out->message, "its value is NaN or infinite");
    return row->cells[RE][0] || FAIL(why, "re: the cell is empty");
}

/* A stored file may use this header for anything. Six digits or more may have been rounded. */
static void read_parameter(const sheet_row *row, reported_row *out) {
    const char *cell = row->cells[PARAMETER_VALUE];
    failure ignored;
    out->parameter_value = printed_number(cell);
    if (isnan(out->parameter_value) &&
        !read_number(row, PARAMETER_VALUE, &out->parameter_value, &ignored))
        out->parameter_value = NAN;
    int digits = 0;
    for (const char *c = cell + strspn(cell, "+-0.,"); *c && strchr("0123456789.,", *c); c++)
        digits += *c >= '0';
    out->parameter_rounding = digits >= 6 && digits < 15 ? 0.5 * pow(10, 1 - digits) : 1e-14;
}

bool reported_add(reported_results *self, const sheet *file, const sheet_row *row, const char *path,
                  failure *why) {
    if (row->fault || (row->doubt && (row->cells[W][0] || sheet_has_stand_in(file, IM, "im"))))
        return FAIL(why, "%s", row->fault ? row->fault : row->doubt);
    reported_row added = {path, row->line, .w_is_omega = sheet_has_stand_in(file, W, "w")};
    read_parameter(row, &added);
    if (!read_number(row, W, &added.w, why) || !read_count(row, N, &added.n, why) ||
        !read_result(row, &added, why) || !read_number(row, SECONDS, &added.seconds, why))
        return false;
    if (added.seconds < 0 || isinf(added.seconds))
        return FAIL(why, "seconds: '%.40s' is not a time", row->cells[SECONDS]);
    const char *slash = strrchr(path, '/');
    const char *by_default = self->has_one_file ? "results" : slash ? slash + 1 : path;
    added.by = method_named(
        self, row->cells[METHOD][0] ? csv_original_text(row->cells[METHOD]) : by_default, why);
    if (!added.by)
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

typedef struct {
    const char *name;
    double w;
} row_key;

/* A row without a w stands at 0. */
static row_key key_of(const reported_row *row) {
    return (row_key){row->name, isnan(row->w) ? 0 : row->w};
}

static int against_key(const void *item, const void *key) {
    const row_key a = key_of(*(reported_row *const *)item), *b = key;
    const int order = strcmp(a.name, b->name);
    return order != 0 ? order : ascending_doubles(&a.w, &b->w);
}

static int by_name_w_and_place(const void *left, const void *right) {
    const reported_row *a = *(reported_row *const *)left, *b = *(reported_row *const *)right;
    const row_key key = key_of(b);
    const int order = against_key(left, &key);
    return order != 0 ? order : (a > b) - (a < b);
}

bool reported_sort(reported_results *self) {
    self->in_order = calloc(self->count + 1, sizeof(reported_row *));
    if (!self->in_order)
        return false;
    for (size_t k = 0; k < self->count; k++)
        self->in_order[k] = &self->rows[k];
    qsort(self->in_order, self->count, sizeof(reported_row *), by_name_w_and_place);
    return true;
}

static reported_row *const *first_from(const reported_results *self, const char *name, double w) {
    return self->in_order + first_not_below(&(const row_key){name, w}, self->in_order, self->count,
                                            sizeof(reported_row *), against_key);
}

void reported_clear(reported_results *self) {
    free(self->in_order);
    for (size_t k = 0; k < self->count; k++)
        free(self->rows[k].name);
    free(self->rows);
}

static bool is_for_problem(const reported_row *row, const char *name, double w,
                           const parameter *varied, bool is_only_one_named) {
    /* MATLAB and spreadsheets write 15 digits, and C's %g six. */
    const double rounding = is_only_one_named ? 1e-5 : 1e-14;
    const bool has_its_value = isnan(row->parameter_value)
                                   ? is_only_one_named
                                   : fabs(row->parameter_value - varied->value) <=
                                         row->parameter_rounding * fabs(varied->value);
    if (strcmp(row->name, name) != 0 || (varied->name[0] && !has_its_value))
        return false;
    if (isnan(row->w))
        return w == 0 || is_only_one_named;
    if (fabs(row->w - w) <= rounding * fabs(w))
        return true;
    /* An integrand without w has w = 0, whatever its omega. */
    return row->w_is_omega && w == 0 && is_only_one_named;
}

reported_row *reported_next(const reported_results *self, reported_search *search) {
    if (!search->next) {
        const double reach =
            search->is_only_one_named ? INFINITY : 1e-13 * fabs(search->w) + DBL_MIN;
        search->next = first_from(self, search->name, search->w - reach);
        search->end = first_from(self, search->name, search->w + reach);
    }
    while (search->next < search->end) {
        reported_row *row = *search->next++;
        if (row->by == search->by && is_for_problem(row, search->name, search->w, search->varied,
                                                    search->is_only_one_named)) {
            row->matched = true;
            return row;
        }
    }
    return NULL;
}

void reported_explain_unmatched(const reported_row *row, failure *why) {
    const int length = text_fitting(row->name, 80);
    if (isnan(row->w))
        failure_set(why, "no problem is named '%.*s' alone, and the row has no w", length,
                    row->name);
    else
        failure_set(why, "no problem is named '%.*s' with w = %.15g%s", length, row->name, row->w,
                    isnan(row->parameter_value) ? "" : " and this parameter_value");
}

void reported_pass_over(reported_results *self, const char *name) {
    for (size_t k = 0; self && k < self->count; k++)
        self->rows[k].matched |= strcmp(self->rows[k].name, name) == 0;
}

oq_result reported_result(const reported_row *row, bool is_right) {
    oq_result result = row->result;
    result.status = row->is_status_unclear && is_right ? OQ_OK : result.status;
    result.message = result.status == OQ_OK ? "ok" : row->message;
    return result;
}

bool is_reported_as(const entrant *by, const char *name) {
    const char *own = by->name;
    for (; *own && *own == *name; own++)
        name++;
    return (!*own || strcmp(own, clash_mark) == 0) && (!*name || strcmp(name, clash_mark) == 0);
}
