#include "experiments/compare/caption.h"

#include <string.h>

#include "experiments/compare/machine.h"
#include "io/array.h"

static void append(char *text, bool applies, const char *sentence) {
    const size_t length = strlen(text);
    if (applies)
        snprintf(text + length, CAPTION_SIZE - length, "%s%s", length > 0 ? " " : "", sentence);
}

static void append_survey(char *text, contest_list contests) {
    double *times = calloc(contests.count, sizeof *times), most = 0;
    if (!times)
        return;
    for (size_t k = 0; k < contests.count; k++)
        most = fmax(most, times[k] = 1e3 * contests.items[k].survey_seconds);
    const double median = median_of(times, contests.count);
    char sentence[160];
    if (contests.count > 1)
        snprintf(sentence, sizeof sentence,
                 "No time includes the survey, which took %.*f ms an integral at the median and "
                 "%.*f ms at most.",
                 median < 1 ? 2 : 1, median, most < 1 ? 2 : 1, most);
    else
        snprintf(sentence, sizeof sentence, "No time includes the survey, which took %.*f ms.",
                 most < 1 ? 2 : 1, most);
    append(text, true, sentence);
    free(times);
}

static void append_terms(char *text, contest_list contests, const entrant_list *methods) {
    bool has_run = false, has_adaptive = false, has_reported = false;
    for (size_t m = 0; m < methods->count; m++) {
        const entrant *by = methods->items[m];
        has_run |= !is_reported(by);
        has_adaptive |= is_adaptive(by);
        has_reported |= is_reported(by);
    }
    append(text, has_run,
           "Methods run here got the same singular factors, and f and g correctly rounded.");
    bool has_marked = false;
    for (const contest *match = contests.items; match < contests.items + contests.count; match++)
        for (size_t k = 0; k < match->count; k++)
            has_marked |= match->ladders[k].has_marks;
    append(text, has_adaptive || has_marked,
           "Adaptive methods also got the factors that were typed as part of f, and marks at the "
           "jumps, kinks and narrow peaks that a survey of the "
           "formula found.");
    append(text, has_marked, "So did a fixed rule, where they more than halved its cost.");
    append(text, has_method(methods, oq_method_auto()),
           "Only auto got the whole survey, and the phase to 100 bits.");
    append(text, has_method(methods, contender_find("auto-plain")),
           "The entrant auto-plain is auto with only what a plug-in gets.");
    append(text, has_method(methods, oq_method_find("steepest-descent")),
           "Bounds of f off the real axis, which steepest-descent asks for, were free.");
    append(text, has_reported,
           "Reported results were computed elsewhere, from whatever their authors gave them.");
    if (has_adaptive)
        append_survey(text, contests);
}

const char *caption_of(contest_list contests, const entrant_list *methods,
                       char text[CAPTION_SIZE]) {
    text[0] = '\0';
    if (contests.count > 0 && !isnan(contests.items[0].survey_seconds))
        append_terms(text, contests, methods);
    append(text, true, machine_sentence());
    return text;
}
