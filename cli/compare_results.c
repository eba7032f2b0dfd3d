#include "cli/compare_results.h"

#include "experiments/compare/caption.h"
#include "experiments/compare/compare_output.h"
#include "experiments/compare/families.h"
#include "experiments/compare/machine.h"
#include "experiments/compare/pictures.h"
#include "experiments/compare/ranking.h"
#include "experiments/compare/scoreboard.h"
#include "experiments/study/table_picture.h"
#include "experiments/study/table_text.h"
#include "io/array.h"
#include "io/text.h"

/* Errors and times with --n, and the scaled error with --scale. */
typedef struct {
    size_t count;
    cell_table items[3];
    char titles[3][320];
} study_tables;

static bool add_table(study_tables *tables, const comparison *all, const arguments *given,
                      cell_table blank, failure *why) {
    const char *subject = problem_title(given);
    const char *scale = blank.scale ? blank.scale : "";
    snprintf(tables->titles[tables->count], sizeof *tables->titles, "%s%.*s%s%.*s", blank.title,
             text_fitting(scale, 100), scale, *subject ? " on " : "", text_fitting(subject, 160),
             subject);
    blank.title = tables->titles[tables->count];
    tables->items[tables->count] = blank;
    const bool ok = cells_gather(&tables->items[tables->count], all, why);
    tables->count += tables->items[tables->count].count > 0;
    return ok;
}

static bool has_zero_truth(const comparison *all) {
    for (size_t k = 0; k < all->count; k++)
        if (all->contests[k].is_error_absolute)
            return true;
    return false;
}

static bool make_tables(study_tables *tables, const comparison *all, const arguments *given,
                        failure *why) {
    const cell_table errors = {"errors",
                               has_zero_truth(all)
                                   ? "Relative errors (absolute where the integral is 0)"
                                   : "Relative errors",
                               REL_ERROR},
                     times = {"times", "Times in seconds", SECONDS},
                     scaled = {"scaled", "Absolute errors times ", SCALED_ERROR, given->scale};
    return (!all->sizes || (add_table(tables, all, given, errors, why) &&
                            add_table(tables, all, given, times, why))) &&
           (!given->scale || add_table(tables, all, given, scaled, why));
}

enum { MOST_REASONS = 6 };

/* Why a method has a dash, or no column: each of its reasons, where it first arose. */
static size_t print_reasons(const comparison *all, const entrant *by) {
    const char *said[MOST_REASONS];
    size_t count = 0;
    for (const contest *match = all->contests; match < all->contests + all->count; match++) {
        const ladder *climb = contest_ladder(match, by);
        for (const trial *rung = climb->trials;
             rung < climb->trials + climb->count && count < MOST_REASONS; rung++) {
            size_t k = 0;
            while (k < count && strcmp(said[k], rung->result.message) != 0)
                k++;
            if (k < count || rung->result.status == OQ_OK)
                continue;
            said[count++] = rung->result.message;
            char varied[PARAMETER_TEXT_SIZE], where[200];
            snprintf(where, sizeof where, ", first on %.*s%s, w = %g, n = %zu",
                     text_fitting(match->name, 40), match->name,
                     format_parameter(", ", &match->varied, varied), match->w, rung->row_n);
            ladder_write_failure(output, climb, rung, where);
        }
    }
    return count;
}

static void print_summary(const comparison *all, const study_tables *tables,
                          const arguments *given) {
    for (const cell_table *table = tables->items; table < tables->items + tables->count; table++) {
        fprintf(output, "%s. ", table->title);
        table_write_markdown(output, table);
    }
    char caption[CAPTION_SIZE];
    size_t reasons = 0;
    for (size_t m = 0; all->sizes && m < all->methods.count; m++)
        reasons += print_reasons(all, all->methods.items[m]);
    fputs(reasons > 0 ? "\n" : "", output);
    if (all->sizes || (all->count == 1 && !given->problems && !given->suite)) {
        fprintf(output, "%s\n", caption_of(contests_of(all), &all->methods, caption));
        return;
    }
    fprintf(output, "Outcomes on %zu integral%s at a relative error of 1e-10:\n\n", all->count,
            all->count == 1 ? "" : "s");
    scoreboard_write_markdown(output, all);
    if (has_families(all))
        families_write_markdown(output, all);
}

/* The suite's integrals are too many to draw one by one. */
static bool save_ladders(const comparison *all, bool is_suite, const stage *folder, bool draws,
                         failure *why) {
    return comparison_save_rankings(all, folder, why) &&
           comparison_save_scoreboard(all, folder, why) &&
           (!draws || (draw_summaries(all, folder, why) &&
                       (is_suite || draw_each_problem(all, folder, why))));
}

static bool save(const comparison *all, const suite *standard, const study_tables *tables,
                 const char *path, bool draws, failure *why) {
    stage folder;
    bool ok = stage_open(&folder, path, why) && comparison_save_trials(all, &folder, why) &&
              stage_write(&folder, "terms.csv", comparison_write_terms, all, why) &&
              stage_write(&folder, "machine.md", machine_write, NULL, why) &&
              (!standard || stage_write(&folder, "suite.csv", suite_write_csv, standard, why)) &&
              (all->sizes || save_ladders(all, standard != NULL, &folder, draws, why));
    for (size_t k = 0; ok && k < tables->count; k++)
        ok = table_save(&tables->items[k], &folder, draws ? &folder : NULL, why);
    ok = ok && stage_commit(&folder, why);
    stage_discard(&folder);
    return ok;
}

static void name_files(const comparison *all, bool is_suite, const study_tables *tables,
                       const char *path, bool draws) {
    fprintf(stderr, "Wrote compare.csv, orders.csv, terms.csv%s%s", is_suite ? ", suite.csv" : "",
            all->sizes ? "" : ", outcomes.csv, the ranking, the scoreboard");
    for (size_t k = 0; k < tables->count; k++)
        fprintf(stderr, ", %s.csv, %s.tex", tables->items[k].name, tables->items[k].name);
    fprintf(stderr, "%s in %s\n", draws ? " and pictures" : "", path);
}

static bool is_table_in(const char *input, const char *folder, const char *name) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s.csv", folder, name);
    return is_same_file(input, path);
}

bool check_inputs_are_safe(const arguments *given, const char *folder, failure *why) {
    const struct {
        const char *name;
        bool is_written;
    } files[] = {{"compare", true},
                 {"orders", true},
                 {"terms", true},
                 {"suite", given->suite},
                 {"errors", given->sizes},
                 {"times", given->sizes},
                 {"scaled", given->scale},
                 {"outcomes", !given->sizes},
                 {"ranking", !given->sizes},
                 {"scoreboard", !given->sizes}};
    for (size_t k = 0; k <= given->results.count; k++) {
        const char *input = k < given->results.count ? given->results.items[k] : given->problems;
        for (size_t j = 0; j < COUNT(files); j++)
            if (files[j].is_written && is_table_in(input, folder, files[j].name))
                return FAIL(why,
                            "%s would be overwritten by this run's %s.csv: rename it, or give "
                            "another --out",
                            input, files[j].name);
    }
    return true;
}

bool present_comparison(const comparison *all, const suite *standard, const arguments *given,
                        const char *folder, failure *why) {
    study_tables tables = {0};
    bool ok = make_tables(&tables, all, given, why);
    if (ok && given->csv)
        comparison_write_csv(output, all);
    else if (ok)
        print_summary(all, &tables, given);
    fflush(output);
    ok = ok && save(all, standard, &tables, folder, !given->no_plots, why);
    if (ok)
        name_files(all, standard != NULL, &tables, folder, !given->no_plots);
    for (size_t k = 0; k < tables.count; k++)
        cells_clear(&tables.items[k]);
    return ok;
}
