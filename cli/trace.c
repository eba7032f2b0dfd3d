#include "cli/trace.h"

#include <math.h>

/* With the digits that tell a narrow panel's ends apart. */
static void print_place(FILE *file, const char *label, const oq_event *event) {
    const double from = event->from.high, to = event->to.high;
    const double shared_digits = log10(fmax(fabs(from), fabs(to)) / fabs(to - from));
    const int digits = shared_digits > 3 ? (int)fmin(shared_digits + 3, 17) : 6;
    char place[64] = "";
    if (!isnan(from))
        snprintf(place, sizeof place, "%.*g to %.*g", digits, from + 0.0, digits, to + 0.0);
    fprintf(file, "%-9s %-28s size %.1e  error %.1e  ", label, place, event->size, event->error);
}

void trace_print(const oq_event *event, void *data) {
    trace_printer *self = data;
    FILE *file = self->file;
    char label[32];
    if (self->runs > 0 && self->rounds + self->parts == 0)
        fprintf(file, "run %zu, with the integrand divided in another way\n", self->runs + 1);
    switch (event->kind) {
    case OQ_EVENT_ROUND:
        fprintf(file, "round %-3zu %7zu evaluations          size %.1e  error %.1e\n",
                ++self->rounds, event->evaluations, event->size, event->error);
        break;
    case OQ_EVENT_PART:
        snprintf(label, sizeof label, "part %zu", ++self->parts);
        print_place(file, label, event);
        fprintf(file, "%s, %zu evaluations\n", event->what, event->evaluations);
        break;
    case OQ_EVENT_PANEL:
    case OQ_EVENT_CLOSURE:
        print_place(file, event->kind == OQ_EVENT_PANEL ? "  panel" : "  closed", event);
        fprintf(file, "%s\n", event->what);
        break;
    case OQ_EVENT_CAUSE:
        if (event->error > 0)
            fprintf(file, "%-9s %-42s error %.1e\n", "cause", event->what, event->error);
        break;
    default:
        fprintf(file, "ended     after %zu evaluations: %s\n\n", event->evaluations, event->what);
        *self = (trace_printer){file, self->runs + 1};
    }
}
