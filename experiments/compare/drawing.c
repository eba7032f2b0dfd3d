#include "experiments/compare/drawing.h"

#include <string.h>

#include "experiments/compare/outcome.h"
#include "io/gnuplot.h"

enum { USUAL_CURVES = 6, FEWEST_RIVALS = 3 };

typedef struct {
    const entrant *by;
    size_t solved;
    double seconds;
} rival;

static int by_strength(const void *left, const void *right) {
    const rival *a = left, *b = right;
    if (a->solved != b->solved)
        return a->solved > b->solved ? -1 : 1;
    if (a->seconds < b->seconds || a->seconds > b->seconds)
        return a->seconds < b->seconds ? -1 : 1;
    return strcmp(a->by->name, b->by->name);
}

/* auto and auto-plain draw nearly one curve, so the one on equal terms stands for both. */
static bool gives_way_to_auto_plain(const drawing *self, const entrant *by) {
    return by->method == oq_method_auto() &&
           has_method(&self->all->methods, contender_find("auto-plain"));
}

void drawing_choose_methods(drawing *self, entrant_filter *passes) {
    const bool is_fixed = self->all->drawn.count > 0;
    const entrant_list *offered = is_fixed ? &self->all->drawn : &self->all->methods;
    rival rivals[MOST_METHODS];
    size_t count = 0;
    self->methods.count = 0;
    for (size_t m = 0; m < offered->count; m++) {
        const entrant *by = offered->items[m];
        if (!passes(self->contests, by) || (!is_fixed && gives_way_to_auto_plain(self, by)))
            continue;
        if (is_users(by))
            self->methods.items[self->methods.count++] = by;
        else
            rivals[count++] = (rival){by, count_outcomes(self->contests, by, SOLVED),
                                      median_cost(self->contests, by, COST_SECONDS, NULL)};
    }
    qsort(rivals, count, sizeof *rivals, by_strength);
    for (size_t k = 0; k < count && (is_fixed || self->has_room_for_all || k < FEWEST_RIVALS ||
                                     self->methods.count < USUAL_CURVES);
         k++)
        self->methods.items[self->methods.count++] = rivals[k].by;
}

static size_t place_of(const oq_method *method) {
    size_t place = 0;
    while (contender_at(place) && contender_at(place) != method)
        place++;
    return place;
}

/* A rival's look is its method's place among the contenders, so that it keeps its style from
 * picture to picture. Look k has colour k mod 9 (see methods.gp): if an earlier rival has that, it
 * takes the next. */
static int rival_look(const drawing *self, const entrant *by) {
    enum { COLOURS = 9 };
    bool is_taken[COLOURS] = {false};
    for (size_t k = 0; k < MOST_METHODS; k++) {
        for (size_t m = 0; m < self->methods.count; m++) {
            const entrant *other = self->methods.items[m];
            if (is_users(other) || place_of(other->method) != k)
                continue;
            size_t look = k;
            while (look < k + COLOURS && is_taken[look % COLOURS])
                look++;
            if (other == by)
                return (int)look;
            is_taken[look % COLOURS] = true;
        }
    }
    return 0;
}

/* -1 for the user's first method, -2 for the second, and so on. */
static int users_look(const comparison *all, const entrant *by) {
    int look = -1;
    for (size_t m = 0; all->methods.items[m] != by; m++)
        look -= is_users(all->methods.items[m]);
    return look;
}

bool drawing_draw(const drawing *self, stage_writer writer, const char *script, failure *why) {
    if (self->methods.count == 0)
        return true;
    char looks[4 * MOST_METHODS + 1] = "", keys[MOST_METHODS][ENTRANT_NAME_SIZE + NOTE_SIZE + 16];
    plot_variables variables = {0};
    plot_set(&variables, "picture", self->picture);
    plot_set(&variables, "heading", self->heading);
    plot_set(&variables, "panels", self->panels);
    plot_set(&variables, "looks", looks);
    for (size_t k = 0; k < MOST_PANELS; k++)
        plot_set_nth(&variables, "title", k, self->titles[k]);
    for (size_t m = 0; m < self->methods.count; m++) {
        const entrant *by = self->methods.items[m];
        const bool is_favoured =
            by->method == oq_method_auto() && !isnan(self->contests.items->survey_seconds);
        const int look = is_users(by) ? users_look(self->all, by) : rival_look(self, by);
        snprintf(strchr(looks, '\0'), 5, "%d ", look % 100);
        snprintf(keys[m], sizeof keys[m], "%s%s%s", by->name, is_favoured ? " (whole survey)" : "",
                 self->notes[m]);
        plot_set_nth(&variables, "name", m, keys[m]);
    }
    return gnuplot_draw_points(script, writer, self, self->pictures, &variables, why);
}
