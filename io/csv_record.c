#include "io/csv_record.h"

#include <csv.h>
#include <string.h>

#include "io/array.h"

/* A stray quote would otherwise swallow the rest of the file. */
enum { MOST_LINES = 50 };

static const char no_break_space[] = "\u00a0";

void csv_record_clear(csv_record *record) {
    for (size_t k = 0; k < record->count; k++)
        free(record->fields[k]);
    free(record->fields);
    *record = (csv_record){0};
}

static void trim(char *text) {
    size_t length = 0;
    for (const char *c = text; *c; c++) {
        const bool wide_space = strncmp(c, no_break_space, 2) == 0;
        const bool space = wide_space || (unsigned char)*c <= ' ';
        c += wide_space;
        if (!space)
            text[length++] = *c;
        else if (length > 0)
            text[length++] = ' ';
    }
    while (length > 0 && text[length - 1] == ' ')
        length--;
    text[length] = '\0';
}

static void on_field(void *bytes, size_t length, void *context) {
    csv_record *record = context;
    char **fields = array_grow(record->fields, record->count, sizeof *fields);
    record->fields = fields ? fields : record->fields;
    char *copy = fields ? strndup(length ? bytes : "", length) : NULL;
    if (!copy) {
        record->out_of_memory = true;
        return;
    }
    trim(copy);
    fields[record->count++] = copy;
}

static void on_end(int terminator, void *context) {
    (void)terminator;
    ((csv_record *)context)->complete = true;
}

static int is_blank(unsigned char c) {
    return c == ' ';
}

static const char *read_lines(csv_record *record, const char *text, char delimiter,
                              unsigned char options, size_t most_lines) {
    struct csv_parser parser;
    csv_record_clear(record);
    csv_init(&parser, options | (unsigned char)CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, is_blank);
    do {
        const size_t length = strcspn(text, "\n");
        if (csv_parse(&parser, text, length, on_field, on_end, record) == length)
            csv_parse(&parser, "\n", 1, on_field, on_end, record);
        text += length + (text[length] == '\n');
        record->lines++;
    } while (!record->complete && *text && record->lines < most_lines && !csv_error(&parser));
    record->out_of_memory |= csv_error(&parser) == CSV_ENOMEM;
    csv_free(&parser);
    return text;
}

const char *csv_record_read(csv_record *record, const char *text, char delimiter) {
    /* Within one line stray quotes are forgiven. Across lines the quoting must be exact. */
    const char *next_line = read_lines(record, text, delimiter, 0, 1);
    if (record->complete)
        return next_line;
    const char *next = read_lines(record, text, delimiter, CSV_STRICT, MOST_LINES);
    if (record->complete)
        return next;
    record->open_quote = true;
    record->lines = 1;
    return next_line;
}
