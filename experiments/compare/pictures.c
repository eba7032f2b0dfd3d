#include "experiments/compare/pictures.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "experiments/compare/scoreboard.h"
#include "io/gnuplot.h"

enum { MOST_PANELS = 4, MOST_NAME_LETTERS = 40, MOST_TITLE_BYTES = 70, MOST_KEY_BYTES = 24 };
enum { OWN_VARIABLES = 3 };

/* Some contests, and the methods that have a value in one of them. */
typedef struct {
    const contest *contests;
    size_t count;
    method_list methods;
    plot_variable variables[OWN_VARIABLES + MOST_METHODS + 2];
    char looks[MOST_METHODS * 4], labels[MOST_METHODS][16], keys[MOST_METHODS][MOST_KEY_BYTES + 1];
} drawing;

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

static void shorten(char *out, size_t size, const char *text) {
    size_t length = strnlen(text, size - 1);
    while (length > 0 && ((unsigned char)text[length] & 0xC0U) == 0x80U)
        length--; /* not in the middle of a character */
    snprintf(out, size, "%.*s", (int)length, text);
}

/* A method keeps its style from picture to picture. */
static size_t look_of(const comparison *all, size_t m) {
    size_t look = 0;
    while (contender_at(look) && contender_at(look) != all->methods.items[m])
        look++;
    for (size_t k = 0; k < m && is_reported(all->methods.items[m]); k++)
        look += is_reported(all->methods.items[k]);
    return look + 1;
}

/* The caller sets the first OWN_VARIABLES. */
static void choose_methods(drawing *self, const comparison *all) {
    for (size_t m = 0; m < all->methods.count; m++) {
        const oq_method *method = all->methods.items[m];
        size_t k = 0;
        while (k < self->count && !contest_ladder(&self->contests[k], method)->best)
            k++;
        if (k == self->count)
            continue;
        k = self->methods.count++;
        self->methods.items[k] = method;
        snprintf(strchr(self->looks, '\0'), 4, "%zu ", look_of(all, m) % 100);
        snprintf(self->labels[k], sizeof self->labels[k], "name%zu", (k + 1) % 100);
        shorten(self->keys[k], sizeof self->keys[k], method->name);
        self->variables[OWN_VARIABLES + 1 + k] = (plot_variable){self->labels[k], self->keys[k]};
    }
    self->variables[OWN_VARIABLES] = (plot_variable){"looks", self->looks};
}

/* A method that gave no count of evaluations is drawn by its n. */
static double points_of(const trial *rung) {
    const double evaluations = trial_evaluations(rung);
    return isnan(evaluations) && rung->n > 0 ? (double)rung->n : evaluations;
}

static void write_trials(FILE *file, const void *content) {
    const drawing *self = content;
    fputs("method,w,default,deciding,error,evaluations,seconds\n", file);
    for (size_t m = 0; m < self->methods.count; m++) {
        for (const contest *match = self->contests; match < self->contests + self->count; match++) {
            const ladder *climb = contest_ladder(match, self->methods.items[m]);
            for (const trial *rung = climb->trials; rung < climb->trials + climb->count; rung++)
                fprintf(file, "%zu,%.17e,%d,%d,%g,%g,%g\n", m + 1, match->w, rung->usual,
                        rung == climb->reached[USUAL_TARGET], rung->error, points_of(rung),
                        rung->taken.seconds);
        }
    }
}

static bool draw(const drawing *self, stage_writer writer, const char *const *scripts,
                 const stage *pictures, failure *why) {
    if (self->methods.count == 0)
        return true;
    stage data;
    bool ok = stage_open(&data, pictures->folder, why) &&
              stage_write(&data, "points.csv", writer, self, why);
    for (; ok && *scripts; scripts++)
        ok = gnuplot_draw(*scripts, &data, pictures, self->variables, why);
    stage_discard(&data);
    return ok;
}

/* The contests are the frequencies of one problem. */
static bool draw_problem(const comparison *all, const contest *first, size_t count,
                         const stage *pictures, failure *why) {
    char picture[PICTURE_NAME_SIZE], title[MOST_TITLE_BYTES + 1], panels[MOST_PANELS * 32] = "";
    contest_picture_name(first, picture);
    shorten(title, sizeof title, first->name);
    const size_t shown = count < MOST_PANELS ? count : MOST_PANELS;
    for (size_t k = 0; k < shown; k++)
        snprintf(strchr(panels, '\0'), 32, "%.17e ",
                 first[shown > 1 ? k * (count - 1) / (shown - 1) : 0].w);
    drawing work = {first, count,
                    .variables = {{"picture", picture}, {"heading", title}, {"panels", panels}}};
    choose_methods(&work, all);
    const char *const scripts[] = {"work_precision.gp", count > 1 ? "frequency.gp" : NULL, NULL};
    return draw(&work, write_trials, scripts, pictures, why);
}

bool draw_each_problem(const comparison *all, const stage *pictures, failure *why) {
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < all->count; first = end) {
        while (end < all->count && all->contests[end].problem == all->contests[first].problem)
            end++;
        ok = draw_problem(all, &all->contests[first], end - first, pictures, why);
    }
    return ok;
}

/* Seconds or evaluations; NaN if it is unknown, or the problem was not solved. */
static double cost_of(const ladder *climb, bool in_seconds) {
    const ladder_outcome found = outcome_of(climb);
    if (found.judged != SOLVED)
        return NAN;
    return in_seconds ? found.deciding->taken.seconds : trial_evaluations(found.deciding);
}

static double cost_ratio(const contest *match, const ladder *climb, bool in_seconds) {
    double least = NAN;
    for (size_t k = 0; k < match->count; k++)
        least = fmin(least, cost_of(&match->ladders[k], in_seconds));
    return cost_of(climb, in_seconds) / least;
}

enum { STEPS = 112, CURVES = 3 };

/* Time, evaluations and accuracy, at steps of an eighth in log2 of the ratio and log10 of the
 * error. */
static void add_to_curves(double shares[][CURVES], const contest *match, const ladder *climb,
                          double share) {
    const double steps[CURVES] = {8 * log2(cost_ratio(match, climb, true)),
                                  8 * log2(cost_ratio(match, climb, false)),
                                  climb->best ? 8 * (log10(climb->best->error) + 16) : NAN};
    for (size_t j = 0; j <= STEPS; j++)
        for (size_t k = 0; k < CURVES; k++)
            shares[j][k] += steps[k] <= (double)j ? share : 0;
}

static void write_profile(FILE *file, const void *content) {
    const drawing *self = content;
    fputs("method,ratio,seconds,evaluations,error,accuracy\n", file);
    for (size_t m = 0; m < self->methods.count; m++) {
        double shares[STEPS + 1][CURVES] = {{0}};
        bool has_counts = false;
        for (const contest *match = self->contests; match < self->contests + self->count; match++) {
            const ladder *climb = contest_ladder(match, self->methods.items[m]);
            add_to_curves(shares, match, climb, 100 / (double)self->count);
            has_counts |= !isnan(trial_evaluations(climb->trials));
        }
        for (size_t j = 0; j <= STEPS; j++)
            fprintf(file, "%zu,%g,%g,%g,%g,%g\n", m + 1, exp2((double)j / 8),
                    is_reported(self->methods.items[m]) ? NAN : shares[j][0],
                    has_counts ? shares[j][1] : NAN, pow(10, (double)j / 8 - 16), shares[j][2]);
    }
}

bool draw_profile(const comparison *all, const stage *pictures, failure *why) {
    char title[MOST_TITLE_BYTES];
    snprintf(title, sizeof title, "Performance profiles over %zu integral%s", all->count,
             all->count == 1 ? "" : "s");
    drawing work = {all->contests, all->count,
                    .variables = {{"picture", "profile"}, {"heading", title}, {"panels", ""}}};
    choose_methods(&work, all);
    return draw(&work, write_profile, (const char *const[]){"profile.gp", NULL}, pictures, why);
}
