#include "cli/jobs.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/explain.h"
#include "cli/problem_file.h"
#include "cli/progress.h"
#include "experiments/compare/families.h"
#include "formula/scope.h"
#include "io/array.h"
#include "io/text.h"
#include "problem/messages.h"

const char fill_in_w[] = "w has no value: fill in the column w";

static bool check_flags(job_source *source, failure *why) {
    const arguments *given = source->given;
    if (given->integrand && (given->f || given->g || given->log || given->power))
        return FAIL(why, "nothing is multiplied onto an integrand, so it goes without --f, --g, "
                         "--log and --power");
    const char *missing = !given->integrand && !given->f ? "integrand"
                          : given->f && !given->w        ? "w"
                          : !given->from                 ? "from"
                          : !given->to                   ? "to"
                                                         : NULL;
    if (missing)
        return FAIL(why,
                    "--%s is missing. A problem is EXPR --from A --to B, or --f EXPR --w W --from "
                    "A --to B, or "
                    "--problems FILE",
                    missing);
    job parsed;
    /* A fault at only some values of a parameter is one of their rows. */
    if (!job_parse(&parsed, source, source->count - 1, why) && !job_parse(&parsed, source, 0, why))
        return false;
    source->has_w_list = parsed.w_count > 1;
    note_repeats(&parsed);
    job_close(&parsed);
    return true;
}

/* A name that nothing uses is a slip, and would give one integral many times. */
static bool check_varied(const job_source *source, failure *why) {
    const arguments *given = source->given;
    const char *name = source->names.varied;
    const char *const texts[] = {given->integrand, given->f,     given->g,
                                 given->w,         given->from,  given->to,
                                 given->log,       given->power, given->methods};
    bool is_used = !*name;
    for (size_t k = 0; k < COUNT(texts); k++)
        is_used |= formula_mentions(texts[k], name);
    for (size_t k = 0; k < given->definitions.count; k++)
        is_used |= formula_mentions(given->definitions.items[k], name);
    for (size_t k = 0; k < source->file.count && !is_used; k++)
        for (size_t column = F; column <= INTEGRAND; column++)
            is_used |= formula_mentions(source->file.rows[k].cells[column], name);
    return is_used || FAIL(why, "--vary: no formula has the name '%s'", name);
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool sort_names(job_source *source, failure *why) {
    const sheet *file = &source->file;
    source->names_in_order = calloc(file->count + 1, sizeof(const char *));
    if (!source->names_in_order)
        return out_of_memory(why);
    for (size_t k = 0; k < file->count; k++)
        source->names_in_order[k] = file->rows[k].cells[NAME];
    qsort(source->names_in_order, file->count, sizeof(const char *), by_text);
    return true;
}

bool jobs_open(job_source *source, const arguments *given, failure *why) {
    *source = (job_source){.given = given};
    if (given->problems && given->problem_flag_given)
        return FAIL(why, "give a problem by --problems or by flags such as --f and --w, not both");
    if (!given_names_parse(&source->names, given, why) ||
        (given->problems &&
         !problem_file_read(&source->file, (text_source){given->problems, given->encoding},
                            &source->names, why)))
        return false;
    source->count = (given->problems ? source->file.count : 1) * source->names.values.count;
    return sort_names(source, why) && check_families(given->families, &source->file, FAMILY, why) &&
           (given->problems || check_flags(source, why)) && check_varied(source, why);
}

void jobs_close(job_source *source) {
    free(source->names_in_order);
    sheet_clear(&source->file);
    given_names_clear(&source->names);
}

bool has_parameters(const job_source *source) {
    bool has_one = *source->names.varied;
    for (size_t k = 0; k < source->file.width; k++)
        has_one |= source->file.headers[k].first_value != NULL;
    return has_one;
}

size_t job_line(const job_source *source, size_t index) {
    return source->file.rows ? row_of(source, index)->line : 0;
}

const char *job_name(const job_source *source, size_t index, char spare[JOB_NAME_SIZE]) {
    if (!source->file.rows)
        return source->given->name ? source->given->name : "integral";
    const char *name = row_of(source, index)->cells[NAME];
    if (!name[0])
        snprintf(spare, JOB_NAME_SIZE, "row %zu", job_row(source, index) + 1);
    return name[0] ? name : spare;
}

const char *job_family(const job_source *source, size_t index) {
    return source->file.rows ? row_of(source, index)->cells[FAMILY] : "";
}

void job_complain(const job_source *source, size_t index, const char *message) {
    char spare[JOB_NAME_SIZE], value[PARAMETER_TEXT_SIZE];
    const parameter varied = given_value(&source->names, index);
    progress_clear();
    fputs("oscquad: ", stderr);
    if (source->file.rows)
        fprintf(stderr, "%s, line %zu (%.80s): ", source->given->problems,
                row_of(source, index)->line, job_name(source, index, spare));
    fprintf(stderr, "%s%s%s\n", format_parameter("", &varied, value), *varied.name ? ": " : "",
            message);
}

void job_warn(const job_source *source, size_t index, const char *message) {
    failure warning;
    failure_set(&warning, "warning: %.1000s", message);
    job_complain(source, index, warning.message);
}

/* A row that has an f is in parts, whatever else it has. */
static oq_text text_of(const job_source *source, size_t index) {
    const arguments *given = source->given;
    if (!source->file.rows)
        return (oq_text){.integrand = given->integrand,
                         .from = given->from,
                         .to = given->to,
                         .principal_value = given->principal_value,
                         .f = given->f,
                         .g = given->g,
                         .log = given->log,
                         .power = given->power,
                         .separators = "\n",
                         .without_w = "w has no value: give --w, or --variable w"};
    char *const *cells = row_of(source, index)->cells;
    oq_text text = {.from = cells[FROM],
                    .to = cells[TO],
                    .principal_value = given->principal_value || is_yes(cells[PRINCIPAL_VALUE]),
                    .without_w = fill_in_w};
    if (!cells[F][0] && cells[INTEGRAND][0]) {
        text.integrand = cells[INTEGRAND];
        return text;
    }
    text.f = cells[F];
    text.g = cells[G];
    text.log = cells[LOG];
    text.power = cells[POWER];
    return text;
}

static const char *w_text_of(const job_source *source, size_t index) {
    const char *text = source->file.rows ? row_of(source, index)->cells[W] : source->given->w;
    return text && *text ? text : NULL;
}

static bool check_row(const sheet_row *row, bool is_whole, failure *why) {
    char *const *cells = row->cells;
    if (row->fault)
        return FAIL(why, "%s", row->fault);
    if (cells[F][0] && is_plain_number(cells[F]) && formula_mentions(cells[INTEGRAND], "f"))
        return FAIL(why, "the column f is the amplitude, and gives no value to the f of the "
                         "integrand: rename both");
    if (is_whole && cells[PRINCIPAL_VALUE][0] && !is_yes_or_no(cells[PRINCIPAL_VALUE]))
        return FAIL(why, "principal_value is yes or empty, not '%.40s'", cells[PRINCIPAL_VALUE]);
    if (is_whole && (cells[G][0] || cells[LOG][0] || cells[POWER][0]))
        return FAIL(why,
                    "nothing is multiplied onto an integrand, so leave g, log and power empty");
    return is_whole || (cells[F][0] && cells[W][0]) ||
           FAIL(why, "%s: the cell is empty", cells[F][0] ? "w" : "f");
}

/* `w_text` may be NULL. */
static bool parse_with_w(job *out, oq_text text, const char *w_text, failure *why) {
    const formula_scope *scope = &out->names.scope;
    *(out->source->file.rows ? &text.w : &text.w_list) = w_text;
    text.let = scope->definitions;
    text.let_count = scope->count;
    text.variable = *scope->variable ? scope->variable : NULL;
    text.option_prefix = scope->option_prefix;
    oq_integral_create(&text, &out->integral, why->message);
    out->has_w = w_text != NULL;
    out->w_count = oq_integral_rows(out->integral);
    return out->integral != NULL;
}

/* As with exp(-a*t), and columns a and t. */
static bool columns_leave_no_variable(const job *parsed, const char *first, const char *g) {
    const formula_scope *scope = &parsed->names.scope;
    const given_names *given = &parsed->source->names;
    const size_t columns = parsed->names.own - (*given->varied ? 1 : 0);
    if (*scope->variable || columns == 0 ||
        scope_next_unknown(&given->scope, first, &(size_t){0}).length == 0)
        return false;
    for (size_t k = 0; k < scope->count + 2; k++) {
        const char *text = k < scope->count ? scope->definitions[k] : k == scope->count ? first : g;
        if (formula_mentions(text, "x") || formula_mentions(text, "X"))
            return false;
    }
    return true;
}

/* The library would choose the same, and says what is wrong with a doubtful choice. */
static bool choose_variable(job *out, const oq_text *text, failure *why) {
    const char *first = text->integrand ? text->integrand : text->f;
    if (*out->names.scope.variable ||
        (!formula_choose_variable(&out->names.scope, first, text->g) && text->integrand))
        return true;
    return !columns_leave_no_variable(out, first, text->g) ||
           FAIL(why, "the integrand has no x, and a column for each of its names: say which is the "
                     "variable with --variable");
}

static bool parse_named(job *out, failure *why) {
    const job_source *source = out->source;
    const sheet_row *row = row_of(source, out->index);
    const oq_text text = text_of(source, out->index);
    if ((row && !check_row(row, text.integrand != NULL, why)) ||
        !job_names_make(&out->names, &source->names, out->index % source->names.values.count,
                        &source->file, row, why) ||
        !choose_variable(out, &text, why))
        return false;
    /* A row that is complete without a column `omega` keeps the w = 0 that baselines know it by. */
    if (text.integrand && sheet_has_stand_in(&source->file, W, "w") &&
        parse_with_w(out, text, NULL, why))
        return true;
    if (row && row->doubt)
        return FAIL(why, "%s", row->doubt);
    return parse_with_w(out, text, w_text_of(source, out->index), why);
}

bool job_parse(job *out, const job_source *source, size_t index, failure *why) {
    *out = (job){source, index};
    if (parse_named(out, why))
        return true;
    job_names_clear(&out->names);
    return false;
}

void job_close(job *opened) {
    oq_integral_destroy(opened->integral);
    job_names_clear(&opened->names);
}

static bool is_in_series(const job *parsed, const sheet_row *other) {
    const sheet *file = &parsed->source->file;
    const sheet_row *own = row_of(parsed->source, parsed->index);
    const char *varied = parsed->names.varied.name;
    unsigned columns = sheet_columns(F, PRINCIPAL_VALUE) & ~sheet_columns(W, W);
    for (size_t limit = FROM; limit <= TO; limit++)
        columns &=
            strcmp(file->header_of[limit]->name, varied) == 0 ? ~sheet_columns(limit, limit) : ~0U;
    return sheet_rows_agree(other, own, columns) && agree_but_in(file, other, own, varied);
}

size_t job_series(const job *parsed) {
    const sheet_row *rows = parsed->source->file.rows;
    size_t first = 0;
    while (rows && !is_in_series(parsed, &rows[first]))
        first++;
    return first + 1;
}

const char *job_series_name(const job *parsed) {
    const sheet *file = &parsed->source->file;
    char spare[JOB_NAME_SIZE], text[JOB_LABEL_SIZE];
    const char *name = job_name(parsed->source, parsed->index, spare);
    const sheet_row *own = row_of(parsed->source, parsed->index);
    const char *formula_cell = own ? main_formula(own->cells) : name;
    for (const sheet_row *row = file->rows; name != formula_cell && row < file->rows + file->count;
         row++)
        if (row != own &&
            (!row->cells[NAME][0] || strcmp(row->cells[NAME], own->cells[NAME]) != 0) &&
            is_in_series(parsed, row))
            name = formula_cell;
    snprintf(text, sizeof text, "%.*s", text_fitting(name, 80), name);
    for (size_t k = 0; own && k < file->width; k++) {
        const char *header = file->headers[k].name, *value = sheet_field(own, k);
        if (file->headers[k].varies && *value && strcmp(header, parsed->names.varied.name) != 0)
            snprintf(strchr(text, '\0'), sizeof text - strlen(text), ", %s = %s", header, value);
    }
    return keep_message(text);
}

const char *job_label(const job *parsed, size_t w_index, char text[JOB_LABEL_SIZE]) {
    char spare[JOB_NAME_SIZE], varied[PARAMETER_TEXT_SIZE];
    const char *name = job_name(parsed->source, parsed->index, spare);
    snprintf(text, JOB_LABEL_SIZE, "%.*s%s, w = %.15g", text_fitting(name, 280), name,
             format_parameter(", ", &parsed->names.varied, varied),
             oq_integral_w(parsed->integral, w_index));
    return text;
}

study_point job_point(const job *parsed, size_t w_index) {
    const text_list *definitions = &parsed->source->given->definitions;
    return (study_point){definitions->items, definitions->count, parsed->names.varied,
                         oq_integral_w(parsed->integral, w_index)};
}

bool job_is_only_one_named(const job *parsed) {
    const job_source *source = parsed->source;
    const sheet_row *row = row_of(source, parsed->index);
    if (parsed->w_count > 1 || source->names.values.count > 1)
        return false;
    if (!row || !row->cells[NAME][0])
        return true;
    const char *name = row->cells[NAME];
    const size_t count = source->file.count, next = first_not_below(&name, source->names_in_order,
                                                                    count, sizeof name, by_text) +
                                                    1;
    return next == count || strcmp(source->names_in_order[next], name) != 0;
}
