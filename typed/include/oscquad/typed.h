/* liboscquad-typed integrates a formula, such as exp(x)*log(x)*cos(w*x). It finds the waves, the
 * singularities and the kinks itself, and proves that no peak hides between its samples. It also
 * gives the integral to many digits. The command and the Python package call it, so all three give
 * the same bits. Numbers have a decimal point, whatever the locale.
 *
 * Any function may be called from many threads, also on one integral. The work of each row is
 * capped, and its memory with it, unless you give a fixed rule its n; but if memory does run out
 * inside Arb or MPFR, they end the program. In every struct zero means the default, and fields
 * named `reserved` must stay zero. */
#ifndef OSCQUAD_TYPED_H
#define OSCQUAD_TYPED_H

#include <oscquad/oscquad.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An integral in the command's formulas. */
typedef struct oq_text {
    const char *integrand; /* all of it: nothing is multiplied onto it. It may use w */
    const char *from, *to; /* may be "inf" or "-inf"; with `integrand`, they may use w */

    /* At most one of these three gives the frequencies. `integrand` may go without: one row. */
    const char *w;      /* one constant */
    const char *w_list; /* A,B,C or FIRST:LAST:COUNT, which is log-spaced unless :linear follows */
    const double *w_values; /* each is read as oq_number_text writes it */
    size_t w_count;         /* of those */

    const char *const *let; /* definitions NAME=FORMULA, which may use those before them */
    size_t let_count;
    const char *variable;   /* default: x, or else the one unknown name */
    size_t principal_value; /* nonzero takes Cauchy's at each simple pole */

    /* In place of `integrand`: f times the factors times exp(i w g). */
    const char *f, *g;
    const char *log, *power; /* lists of C for log|x - C|, and of C:ALPHA for |x - C|^ALPHA */
    const char *separators;  /* of those lists; default white space */

    /* For a front end's error messages: what precedes its options' names, such as "--"; and what to
     * say if a formula uses w and there is none. */
    const char *option_prefix, *without_w;
    void *reserved[6];
} oq_text;

/* A double as a formula: the decimal that was surely meant, if ten digits give it back, as with
 * 0.1. Otherwise its exact value. Returns `text`. */
enum { OQ_NUMBER_SIZE = 40 };
OQ_API const char *oq_number_text(double number, char text[OQ_NUMBER_SIZE]);

/* It has a row for each frequency, keeps no pointer into its text, and does not change once made.
 */
typedef struct oq_integral oq_integral;

/* On failure *subject is NULL, and `message` says why, with a caret under the place. */
enum { OQ_MESSAGE_SIZE = 1024 };
OQ_API oq_status oq_integral_create(const oq_text *text, oq_integral **subject,
                                    char message[OQ_MESSAGE_SIZE]);
OQ_API void oq_integral_destroy(oq_integral *subject);

OQ_API size_t oq_integral_rows(const oq_integral *subject);
/* Rounded to a double; NaN past the last row. */
OQ_API double oq_integral_w(const oq_integral *subject, size_t row);
/* The row of the largest |w|. */
OQ_API size_t oq_integral_widest(const oq_integral *subject);

/* Fills in a result for each row, as oq_sweep does. `options` may be NULL. */
OQ_API oq_status oq_integral_evaluate(const oq_integral *subject, const oq_options *options,
                                      oq_result *results);

/* The same by the given method, which is called from several threads unless options->threads is 1.
 * `take` gets the rows as they come, and `data`. After a stop it returns OQ_CANCELLED. */
OQ_API oq_status oq_integral_run(const oq_integral *subject, const oq_method *method,
                                 const oq_options *options, oq_rows_fn take, void *data,
                                 oq_stop stop);

/* Likewise for many integrals of one row each, as if each were alone. A NULL among them gets the
 * status OQ_INVALID.
 */
OQ_API oq_status oq_integral_run_each(size_t count, const oq_integral *const *integrals,
                                      const oq_method *method, const oq_options *options,
                                      oq_rows_fn take, void *data, oq_stop stop);

enum { OQ_MOST_DIGITS = 300 };

typedef struct oq_truth {
    char re[OQ_MOST_DIGITS + 32], im[OQ_MOST_DIGITS + 32]; /* the trusted digits; or "nan" */
    size_t digits;  /* relative to |I|; at most those asked for */
    int certified;  /* enclosures bounded the integrand on the whole interval */
    oq_cause cause; /* with the message: why there are fewer digits */
    char message[OQ_MESSAGE_SIZE];
    void *reserved[4];
} oq_truth;

/* One row in high precision, by rules that share nothing with the methods. With fewer digits than
 * were asked for, it returns OQ_DIVERGENT, or OQ_ROUNDING if the integral cannot be told from 0, or
 * else OQ_UNRESOLVED. */
OQ_API oq_status oq_integral_truth(const oq_integral *subject, size_t row, size_t digits,
                                   oq_stop stop, oq_truth *out);

/* The terms, factors and cuts that the method is given at this row, for people to read. Free it.
 * NULL if there are none. */
OQ_API char *oq_integral_explain(const oq_integral *subject, size_t row, const oq_method *method);

/* The whole integrand at count points, to a few ulps however it cancels; NaN where it has no value.
 * A w in it is that of the widest row, here and in oq_integral_confirm. */
OQ_API oq_status oq_integral_values(const oq_integral *subject, size_t count, const double *x,
                                    oq_complex *out);

enum { OQ_MOST_CUTS = 256 };

typedef struct oq_cuts {
    size_t count;
    /* Ascending. The first and the last are the limits, or end the tails. */
    double at[OQ_MOST_CUTS];
    double unseen; /* a bound of the mass that samples between them may miss */
    void *reserved[4];
} oq_cuts;

/* For a caller who also has the whole integrand as a callback f, which is quicker to sample. It
 * finds cuts between which no peak, jump or pole can hide from "auto", and compares f with the
 * formula between each two. It returns OQ_UNRESOLVED if that takes too many cuts or too much
 * work, as with many waves, a slow tail or most singularities; and OQ_ROUNDING if f differs. */
OQ_API oq_status oq_integral_confirm(const oq_integral *subject, oq_complex_fn f, void *data,
                                     oq_cuts *out);

/* What is allowed, but seldom meant. */
typedef struct oq_slips {
    int has_idle_w;     /* the frequency is not 0, but a whole integrand does not use it */
    int repeats_wave;   /* f has the wave exp(i w g) already */
    int repeats_factor; /* f has this one of the given factors already: */
    oq_factor factor;
    void *reserved[4];
} oq_slips;

OQ_API oq_slips oq_integral_slips(const oq_integral *subject);

#ifdef __cplusplus
}
#endif
#endif
