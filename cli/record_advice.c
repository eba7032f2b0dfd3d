#include "cli/record_advice.h"

#include <string.h>

#include "experiments/compare/reported.h"
#include "io/markup.h"
#include "io/stage.h"

/* Reported methods take part without being named, so one is named only if there is no other. */
static void print_methods(const baseline *earlier) {
    const char *names[MOST_METHODS];
    size_t count = 0;
    for (const baseline_row *row = earlier->rows; row < earlier->rows + earlier->count; row++) {
        size_t k = 0;
        while (k < count && strcmp(names[k], row->method) != 0)
            k++;
        if (k == count && count < MOST_METHODS && !row->is_reported)
            names[count++] = row->method;
    }
    if (count == 0)
        names[count++] = earlier->rows->method;
    for (size_t k = 0; k < count; k++) {
        fputs(k == 0 ? " --methods " : ",", stderr);
        shell_put_word(stderr, names[k]);
    }
}

void advise_recording(const arguments *given, const baseline *earlier, const char *when) {
    char folder[PATH_MAX];
    const char *name = split_path(given->baseline, folder);
    const bool is_in_place = strcmp(name, "compare.csv") == 0;
    fprintf(stderr, "oscquad: %s, record the baseline anew:\n  oscquad compare%s", when,
            given->shared_with_compare);
    print_methods(earlier);
    fputs(" --no-plots --out ", stderr);
    shell_put_word(stderr, is_in_place ? folder : "baseline");
    if (!is_in_place) {
        fputs(" &&\n  cp baseline/compare.csv ", stderr);
        shell_put_word(stderr, given->baseline);
    }
    fputc('\n', stderr);
}
