/* A Fourier series in log x needs a periodic function. That is p = phi (2^top_octave x)^-bias,
 * tapered to 0 at both ends of a period. The frame chooses the bias and the period. */
#ifndef OQ_FRAME_H
#define OQ_FRAME_H

#include "auto/transform/half_line.h"

typedef struct {
    double bias;
    int cut; /* the octaves below this one are negligible */
    /* The series repeats phi below its period, smaller by 2^-(bias period). A period of so many
     * octaves makes that negligible too. */
    double least_period;
} oq_frame;

/* Negligible is `goal` times the half line's scale. False if no bias suits the kernel. */
bool oq_frame_choose(oq_frame *out, const oq_half_line *line, double goal);

/* Counts what lies below the cut, and the copies at this period, among the half line's errors. */
void oq_frame_note_errors(const oq_frame *self, oq_half_line *line, double period);

#endif
