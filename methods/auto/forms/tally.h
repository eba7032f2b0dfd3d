/* Adds up pieces from left to right. Where two meet, their parts nearly cancel, and the error of
 * w g there counts only for what is left. Include a lanes_*.h first. */
#ifndef OQ_AUTO_TALLY_H
#define OQ_AUTO_TALLY_H

#include "auto/forms/evaluate.h"

/* Start from zero. */
typedef struct {
    pair sum, lost;    /* a compensated sum */
    pair open;         /* the last piece's part at its upper end */
    oq_node open_node; /* that end */
    error_terms error;
} tally;

static inline void add_compensated(lanes *sum, lanes *lost, lanes term) {
    const lanes next = *sum + term;
    *lost += OQ_SUM_ERROR(*sum, term, next);
    *sum = next;
}

/* Adds `part` and the open part at one node. `turn` is the rotation there. */
static inline void close_node(tally *total, const frequency *at, pair part, oq_node node,
                              pair turn) {
    const pair net = pair_add(total->open, part), term = pair_multiply(net, turn);
    add_compensated(&total->sum.re, &total->lost.re, term.re);
    add_compensated(&total->sum.im, &total->lost.im, term.im);
    /* rotation() rounds its remainder, which is up to 1.5 eps w g. */
    const double size = fabs(node.g.high), product_error = 2 * DBL_EPSILON * DBL_EPSILON * size;
    const lanes angle_error =
        at->size * (oq_max(node.error, total->open_node.error) + product_error) + at->error * size;
    total->error.phase += pair_size(net) * chord(angle_error);
}

static inline void close_open_node(tally *total, const frequency *at) {
    const pair zero = {lanes_of(0), lanes_of(0)};
    close_node(total, at, zero, total->open_node, rotation(at, total->open_node.g));
    total->open = zero;
    total->open_node.error = 0;
}

/* What the tally needs to know of a piece's ends. */
typedef struct {
    oq_node lower, upper;
    bool backward;
} piece_ends;

static inline piece_ends ends_of(const oq_piece *piece) {
    return piece->backward ? (piece_ends){piece->far, piece->near, true}
                           : (piece_ends){piece->near, piece->far, false};
}

/* `turn` is the rotation at the lower end. */
static inline void tally_add(tally *total, const frequency *at, const outcome *part,
                             const piece_ends *ends, pair turn) {
    if (!oq_split_equal(total->open_node.g, ends->lower.g)) /* g jumps */
        close_open_node(total, at);
    close_node(total, at, ends->backward ? part->far : part->near, ends->lower, turn);
    total->open = ends->backward ? part->near : part->far;
    total->open_node = ends->upper;
    total->error.truncation += part->error.truncation;
    total->error.roundoff += part->error.roundoff;
    total->error.input += part->error.input;
    total->error.phase += part->error.phase;
}

/* Adds part exp(i w g), with its roundoff, apart from the pieces. */
static inline void tally_add_at(tally *total, const frequency *at, pair part, lanes roundoff,
                                oq_split g) {
    close_open_node(total, at);
    close_node(total, at, part, (oq_node){g, 0}, rotation(at, g));
    total->error.roundoff += roundoff;
}

static inline pair tally_finish(tally *total, const frequency *at) {
    close_open_node(total, at);
    return pair_add(total->sum, total->lost);
}

#endif
