#include "experiments/paper/layout.h"

#include <math.h>

/* Cells are stored by series, then w, then n, and a table's series are all of one shape. */
typedef struct {
    const cell_table *computed;
    size_t series, w, n;
} shape;

static const cell *cell_at(shape size, size_t column, size_t w, size_t n) {
    return &size.computed->cells[(column * size.w + w) * size.n + n];
}

static layout_column *add_column(layout *out, const char *group, const char *head) {
    layout_column *added = &out->columns[out->count++];
    snprintf(added->group, LABEL_SIZE, "%s", group);
    snprintf(added->head, LABEL_SIZE, "%s", head);
    return added;
}

static const char *w_label(const cell *entry, char text[LABEL_SIZE]) {
    snprintf(text, LABEL_SIZE, "w = %g", entry->w);
    return text;
}

static void add_sizes(layout *out, shape size, size_t column) {
    layout_column *added = add_column(out, "", "n");
    for (size_t n = 0; n < size.n; n++)
        snprintf(added->keys[n], LABEL_SIZE, "%zu", cell_at(size, column, 0, n)->n);
}

static void add_errors(layout_column *added, shape size, size_t column, size_t w) {
    for (size_t n = 0; n < size.n; n++)
        added->cells[n] = cell_at(size, column, w, n);
}

/* Table 1: a block for each w, in which f = pi m / w is the oversampling. */
static void by_order(layout *out, shape size) {
    out->rows = size.w * size.n;
    layout_column *keys[] = {add_column(out, "", "w"), add_column(out, "", "m"),
                             add_column(out, "", "f")};
    for (size_t row = 0; row < out->rows; row++) {
        const cell *first = cell_at(size, 0, row / size.n, row % size.n);
        snprintf(keys[0]->keys[row], LABEL_SIZE, "%g", first->w);
        snprintf(keys[1]->keys[row], LABEL_SIZE, "%zu", first->n);
        snprintf(keys[2]->keys[row], LABEL_SIZE, "%.2f", M_PI * (double)first->n / first->w);
    }
    for (size_t column = 0; column < size.series; column++) {
        char head[LABEL_SIZE];
        snprintf(head, sizeof head, "order %zu",
                 cell_at(size, column, 0, 0)->column->options.alpert_order);
        layout_column *added = add_column(out, "", head);
        for (size_t row = 0; row < out->rows; row++)
            added->cells[row] = cell_at(size, column, row / size.n, row % size.n);
    }
}

/* Table 3: a row for each moment m, which has n = m + 1. */
static void by_moment(layout *out, shape size) {
    out->rows = size.series;
    layout_column *keys = add_column(out, "", "m");
    for (size_t row = 0; row < out->rows; row++)
        snprintf(keys->keys[row], LABEL_SIZE, "%zu", cell_at(size, row, 0, 0)->n - 1);
    for (size_t w = 0; w < size.w; w++) {
        char head[LABEL_SIZE];
        layout_column *added = add_column(out, "", w_label(cell_at(size, 0, w, 0), head));
        for (size_t row = 0; row < out->rows; row++)
            added->cells[row] = cell_at(size, row, w, 0);
    }
}

/* Tables 2 and 4: each integral has its own n. */
static void by_integral(layout *out, shape size) {
    for (size_t column = 0; column < size.series; column++) {
        add_sizes(out, size, column);
        for (size_t w = 0; w < size.w; w++) {
            const cell *first = cell_at(size, column, w, 0);
            char head[LABEL_SIZE];
            add_errors(
                add_column(out, size.series > 1 ? first->column->label : "", w_label(first, head)),
                size, column, w);
        }
    }
}

/* Tables 5 to 8: the methods side by side under each w. */
static void by_method(layout *out, shape size) {
    add_sizes(out, size, 0);
    for (size_t w = 0; w < size.w; w++) {
        for (size_t column = 0; column < size.series; column++) {
            const cell *first = cell_at(size, column, w, 0);
            char group[LABEL_SIZE];
            add_errors(add_column(out, w_label(first, group), first->column->method), size, column,
                       w);
        }
    }
}

void layout_make(layout *out, const cell_table *computed) {
    const table *source = computed->source;
    shape size = {computed, source->column_count, 1, 1};
    while (source->columns->w[size.w] != 0)
        size.w++;
    while (source->columns->n[size.n] != 0)
        size.n++;
    *out = (layout){.rows = size.n};
    if (source->number == 1)
        by_order(out, size);
    else if (source->number == 3)
        by_moment(out, size);
    else if (source->number <= 4)
        by_integral(out, size);
    else
        by_method(out, size);
}
