/* One record of CSV text, split by libcsv. */
#ifndef IO_CSV_RECORD_H
#define IO_CSV_RECORD_H

#include <stdbool.h>
#include <stddef.h>

/* Start from zero; reuse for any number of records. */
typedef struct {
    char **fields; /* trimmed, with control characters turned into spaces */
    size_t count;
    size_t lines;    /* that it spans */
    bool open_quote; /* never closed: the record is then its first line alone */
    bool complete, out_of_memory;
} csv_record;

/* Reads the record that starts at `text`, and returns where the next one starts. */
const char *csv_record_read(csv_record *record, const char *text, char delimiter);
void csv_record_clear(csv_record *record);

#endif
