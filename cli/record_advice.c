#include "cli/record_advice.h"

#include <string.h>

#include "io/markup.h"
#include "io/stage.h"

/* Reported methods take part without being named, so one is named only if there is no other. */
static void print_methods(const baseline *earlier) {
    fputs(" --methods ", stderr);
    if (earlier->method_count == 0)
        shell_put_word(stderr, earlier->rows->method);
    for (size_t k = 0; k < earlier->method_count; k++) {
        fputs(k > 0 ? "," : "", stderr);
        shell_put_word(stderr, earlier->methods[k]);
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
    shell_put_word(stderr, is_in_place ? folder : "oscquad-compare");
    if (!is_in_place) {
        fputs(" &&\n  cp oscquad-compare/compare.csv ", stderr);
        shell_put_word(stderr, given->baseline);
    }
    fputc('\n', stderr);
}
