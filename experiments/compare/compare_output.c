#include "experiments/compare/compare_output.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "io/csv_write.h"
#include "io/gnuplot.h"

enum { MOST_PANELS = 4, MOST_NAME_LETTERS = 40, MOST_TITLE_BYTES = 70 };

const char *format_seconds(double seconds, char text[16]) {
    static const char *const units[] = {"s", "ms", "us", "ns"};
    size_t unit = 0;
    for (; unit < 3 && seconds < 0.9995; unit++)
        seconds *= 1000;
    snprintf(text, 16, "%.3g %s", seconds, units[unit]);
    return text;
}

static void write_ranked(FILE *file, size_t rank, const ladder *climb) {
    fprintf(file, "| %4zu | %-13s |", rank, climb->method->name);
    for (size_t t = 0; t < TARGET_COUNT; t++) {
        const trial *rung = climb->reached[t];
        char time[16];
        if (rung)
            fprintf(file, " %8s %7zu |", format_seconds(rung->taken.seconds, time),
                    rung->result.evaluations);
        else
            fprintf(file, " %16s |", "not reached");
    }
    fprintf(file, " %10.1e |\n", climb->best->error);
}

void contest_write_ranking(FILE *file, const contest *match) {
    fputs("| rank | method        |          to 1e-6 |         to 1e-10 |         to 1e-13 |"
          " best error |\n"
          "|-----:|---------------|-----------------:|-----------------:|-----------------:|"
          "-----------:|\n",
          file);
    size_t k = 0;
    for (; k < match->count && match->ladders[k].best; k++)
        write_ranked(file, k + 1, &match->ladders[k]);
    if (k < match->count)
        fputc('\n', file);
    for (; k < match->count; k++) {
        const oq_result *refusal = &match->ladders[k].trials[0].result;
        fprintf(file, "- %s cannot do this problem: %s", match->ladders[k].method->name,
                refusal->message);
        if (!isnan(refusal->where))
            fprintf(file, " (x = %.6g)", refusal->where);
        fputc('\n', file);
    }
}

/* The user's name comes last in a row, where it cannot shift the columns that gnuplot reads. */
static void write_key(FILE *file, const contest *match, const ladder *climb) {
    fprintf(file, "%zu,", match->problem);
    csv_put_number(file, match->w, ',');
    csv_put_text(file, climb->method->name, ',');
}

static void write_trial(FILE *file, const trial *rung) {
    csv_put_number(file, rung->n ? (double)rung->n : NAN, ',');
    csv_put_measured(file, rung->rtol, ',');
    fprintf(file, "%d,", rung->usual);
    csv_put_number(file, rung->result.value.re, ',');
    csv_put_number(file, rung->result.value.im, ',');
    csv_put_number(file, rung->error, ',');
    csv_put_number(file, rung->result.estimate, ',');
    fprintf(file, "%zu,", rung->result.evaluations);
    csv_put_measured(file, isnan(rung->error) ? NAN : rung->taken.seconds, ',');
    csv_put_measured(file, rung->taken.spread, ',');
    csv_put_text(file, oq_status_name(rung->result.status), ',');
    csv_put_text(file, rung->result.status == OQ_OK ? "" : rung->result.message, ',');
}

void comparison_write_csv(FILE *file, const void *content) {
    const comparison *all = content;
    fputs("problem,w,method,n,rtol,default,re,im,error,estimate,evaluations,seconds,spread,status,"
          "message,name\n",
          file);
    for (const contest *match = all->contests; match < all->contests + all->count; match++) {
        for (const ladder *climb = match->ladders; climb < match->ladders + match->count; climb++) {
            for (size_t k = 0; k < climb->count; k++) {
                write_key(file, match, climb);
                write_trial(file, &climb->trials[k]);
                csv_put_text(file, match->name, '\n');
            }
        }
    }
}

static void write_ranking_csv(FILE *file, const void *content) {
    const comparison *all = content;
    fputs("problem,w,method,rank,target,seconds,evaluations,name\n", file);
    for (const contest *match = all->contests; match < all->contests + all->count; match++) {
        for (size_t k = 0; k < match->count && match->ladders[k].best; k++) {
            for (size_t t = 0; t < TARGET_COUNT; t++) {
                const trial *rung = match->ladders[k].reached[t];
                write_key(file, match, &match->ladders[k]);
                fprintf(file, "%zu,%g,", k + 1, targets[t]);
                csv_put_measured(file, rung ? rung->taken.seconds : NAN, ',');
                csv_put_number(file, rung ? (double)rung->result.evaluations : NAN, ',');
                csv_put_text(file, match->name, '\n');
            }
        }
    }
}

void contest_picture_name(const contest *match, char name[PICTURE_NAME_SIZE]) {
    size_t length = (size_t)snprintf(name, PICTURE_NAME_SIZE, "compare%zu-", match->problem);
    for (const char *c = match->name; *c && c < match->name + MOST_NAME_LETTERS; c++) {
        if (isalnum((unsigned char)*c))
            name[length++] = *c;
        else if (name[length - 1] != '-')
            name[length++] = '-';
    }
    name[name[length - 1] == '-' ? length - 1 : length] = '\0';
}

static bool has_value(const contest *first, size_t count, const oq_method *method) {
    for (const contest *match = first; match < first + count; match++)
        for (size_t k = 0; k < match->count; k++)
            if (match->ladders[k].method == method && match->ladders[k].best)
                return true;
    return false;
}

/* `first` and the contests after it are the frequencies of one problem. */
static bool draw_problem(const contest *first, size_t count, const stage *data,
                         const stage *pictures, failure *why) {
    char problem[24], picture[PICTURE_NAME_SIZE], title[MOST_TITLE_BYTES + 1];
    char panels[MOST_PANELS * 32] = "", methods[MOST_METHODS * 32] = "";
    snprintf(problem, sizeof problem, "%zu", first->problem);
    contest_picture_name(first, picture);
    size_t length = strnlen(first->name, MOST_TITLE_BYTES);
    while (length > 0 && ((unsigned char)first->name[length] & 0xC0U) == 0x80U)
        length--; /* not in the middle of a character */
    snprintf(title, sizeof title, "%.*s", (int)length, first->name);

    const size_t shown = count < MOST_PANELS ? count : MOST_PANELS;
    for (size_t k = 0; k < shown; k++)
        snprintf(panels + strlen(panels), sizeof panels - strlen(panels), "%.17e ",
                 first[shown > 1 ? k * (count - 1) / (shown - 1) : 0].w);
    const method_list all = every_contender();
    for (size_t k = 0; k < all.count; k++)
        if (has_value(first, count, all.items[k]))
            snprintf(methods + strlen(methods), sizeof methods - strlen(methods), "%s ",
                     all.items[k]->name);
    const plot_variable variables[] = {{"problem", problem}, {"picture", picture},
                                       {"heading", title},   {"panels", panels},
                                       {"methods", methods}, {NULL, NULL}};
    return !methods[0] ||
           (gnuplot_draw("work_precision.gp", data, pictures, variables, why) &&
            (count == 1 || gnuplot_draw("frequency.gp", data, pictures, variables, why)));
}

bool comparison_save(const comparison *all, const stage *data, const stage *pictures,
                     failure *why) {
    bool ok = stage_write(data, "compare.csv", comparison_write_csv, all, why) &&
              stage_write(data, "ranking.csv", write_ranking_csv, all, why);
    for (size_t first = 0, end = 0; ok && pictures && first < all->count; first = end) {
        while (end < all->count && all->contests[end].problem == all->contests[first].problem)
            end++;
        ok = draw_problem(&all->contests[first], end - first, data, pictures, why);
    }
    return ok;
}
