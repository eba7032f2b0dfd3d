/* Puts typed integrals before the judge. */
#ifndef ENDS_EXISTENCE_H
#define ENDS_EXISTENCE_H

#include <oscquad/oscquad.h>

#include "problem/ends/judge.h"
#include "problem/integral.h"

/* One end of one term, for every w but 0 if it is judged with its phase. */
typedef struct {
    algebra nodes;
    arf_t at;
    judge own; /* of f with its factors; the verdict allows for the kernel */
} term_end;

term_end *term_end_create(const integral *typed, const arf_t at, int direction, bool with_phase);
/* It may be NULL. */
void term_end_free(term_end *self);

end_law law_of_phase(const integral *typed, const arf_t at, int direction);

/* Terms that have no integral may add up to one that has, so only this says `divergent`. It judges
 * the whole integrand at its limits, at its factors and at about `suspect`. */
typedef struct {
    bool diverges;
    const char *message; /* NULL if it found nothing to say */
    double where;
    oq_cause cause;
} existence_finding;

existence_finding judge_whole(const integral *typed, oq_split w, double suspect);

#endif
