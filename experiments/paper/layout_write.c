#include <math.h>
#include <string.h>

#include "experiments/paper/layout.h"
#include "io/markup.h"

typedef struct {
    const char *row_start, *separator, *row_end;
    const char *differs[2], *rounding; /* marks around a cell of ours, and after one */
} notation;

static const notation markdown = {"| ", " | ", " |\n", {"**", "** ≠"}, " ~"};
static const notation latex = {"", " & ", " \\\\\n", {"\\textbf{", "}$^{\\neq}$"}, "$^{\\sim}$"};

static void write_number(FILE *file, const notation *marks, const cell *entry, bool ours) {
    const double value = ours ? entry->value : entry->paper.value;
    const bool differs = ours && entry->judged == VERDICT_DIFFERS;
    if (!ours && isnan(value))
        return;
    fprintf(file, "%s%.*e%s", differs ? marks->differs[0] : "",
            entry->judged == VERDICT_TIMING ? 1 : 4, value,
            differs                                     ? marks->differs[1]
            : ours && entry->judged == VERDICT_ROUNDING ? marks->rounding
                                                        : "");
}

static void write_row(FILE *file, const notation *marks, const layout *laid, size_t row,
                      bool ours) {
    fputs(marks->row_start, file);
    for (const layout_column *column = laid->columns; column < laid->columns + laid->count;
         column++) {
        if (column->cells[row])
            write_number(file, marks, column->cells[row], ours);
        else if (ours)
            fputs(column->keys[row], file);
        fputs(marks->separator, file);
    }
    fprintf(file, "%s%s", ours ? "ours" : "paper", marks->row_end);
}

void table_write_markdown(FILE *file, const void *content) {
    layout laid;
    layout_make(&laid, content);
    for (const layout_column *column = laid.columns; column < laid.columns + laid.count; column++)
        fprintf(file, "| %s%s%s ", column->group, *column->group ? ": " : "", column->head);
    fputs("| |\n|", file);
    for (size_t k = 0; k < laid.count; k++)
        fputs("---|", file);
    fputs("---|\n", file);
    for (size_t row = 0; row < 2 * laid.rows; row++)
        write_row(file, &markdown, &laid, row / 2, row % 2 == 0);
}

/* A label that is one letter, or an equation, is mathematics. */
static void write_label(FILE *file, const char *label) {
    const char *dollar = strlen(label) == 1 || strchr(label, '=') ? "$" : "";
    fprintf(file, "%s%s%s", dollar, label, dollar);
}

static size_t group_end(const layout *laid, size_t first) {
    size_t end = first + 1;
    while (end < laid->count && strcmp(laid->columns[end].group, laid->columns[first].group) == 0)
        end++;
    return end;
}

static void write_groups(FILE *file, const layout *laid) {
    for (size_t first = 0; first < laid->count; first = group_end(laid, first)) {
        fprintf(file, "\\multicolumn{%zu}{c}{", group_end(laid, first) - first);
        write_label(file, laid->columns[first].group);
        fputs("} & ", file);
    }
    fputs("\\\\\n", file);
    for (size_t first = 0; first < laid->count; first = group_end(laid, first))
        if (*laid->columns[first].group)
            fprintf(file, "\\cmidrule(lr){%zu-%zu}", first + 1, group_end(laid, first));
    fputc('\n', file);
}

void table_write_latex(FILE *file, const void *content) {
    const cell_table *computed = content;
    const table *source = computed->source;
    layout laid;
    layout_make(&laid, computed);
    fputs("% Needs \\usepackage{booktabs}.\n\\begin{table}[htbp]\n"
          "\\centering\\scriptsize\\setlength{\\tabcolsep}{3pt}\n\\caption{",
          file);
    fputs("Wang and Xiang's ", file);
    latex_put_text(file, source->title);
    fputs(source->measured == SECONDS
              ? ", in seconds. The paper's are MATLAB's, on another machine."
              : ". A cell marked $\\sim$ agrees within rounding, and one marked $\\neq$ differs.",
          file);
    fprintf(file, "}\n\\begin{tabular}{*{%zu}{l}l}\n\\toprule\n", laid.count);
    if (group_end(&laid, 0) < laid.count)
        write_groups(file, &laid);
    for (size_t k = 0; k < laid.count; k++) {
        write_label(file, laid.columns[k].head);
        fputs(" & ", file);
    }
    fputs("\\\\\n\\midrule\n", file);
    for (size_t row = 0; row < 2 * laid.rows; row++) {
        fputs(row > 0 && row % 2 == 0 ? "\\addlinespace[2pt]\n" : "", file);
        write_row(file, &latex, &laid, row / 2, row % 2 == 0);
    }
    fputs("\\bottomrule\n\\end{tabular}\n\\end{table}\n", file);
}
