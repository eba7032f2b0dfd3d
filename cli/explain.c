#include "cli/explain.h"

#include <stdlib.h>

void explain_job(FILE *file, const job *problem, const oq_method *method) {
    const size_t row = oq_integral_widest(problem->integral);
    char *text = oq_integral_explain(problem->integral, row, method), label[JOB_LABEL_SIZE];
    if (!text)
        return; /* the run will say why */
    if (problem->source->file.rows || problem->w_count > 1 || problem->source->count > 1)
        fprintf(file, "%s\n", job_label(problem, row, label));
    fprintf(file, "%s\n", text);
    free(text);
}

void note_repeats(const job *problem) {
    const oq_slips slips = oq_integral_slips(problem->integral);
    if (slips.has_idle_w && !problem->source->file.rows)
        job_complain(problem->source, problem->index,
                     "note: the integrand has no w, and nothing is multiplied onto it, so --w "
                     "has no effect");
    if (slips.repeats_factor) {
        const char *kind = slips.factor.kind == OQ_POWER ? "power" : "log";
        failure note;
        failure_set(&note,
                    "note: the %s at %.15g is given twice, in --f and by --%s, and the two are "
                    "multiplied. --integrand takes a whole integrand",
                    kind, slips.factor.at, kind);
        job_complain(problem->source, problem->index, note.message);
    }
    if (slips.repeats_wave)
        job_complain(problem->source, problem->index,
                     "note: the oscillation is given twice, in --f and by --w, and the two are "
                     "multiplied. --integrand takes a whole integrand");
}
