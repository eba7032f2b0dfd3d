#include "tests/support/written_known.h"

#include "reference/numbers.h"
#include "tests/support/testing.h"

void expect_known(const char *name, const written_case *posed, const char *re, const char *im,
                  double rtol) {
    const oq_result result = written_solve(posed, rtol);
    const double complex known = strtod(re, NULL) + I * strtod(im, NULL);
    assert_at_most(result.status != (*re ? OQ_OK : OQ_DIVERGENT), 0, "%s: %s", name,
                   result.message);
    if (*re)
        assert_at_most(cabs(complex_of(result.value) - known),
                       result.estimate + 2e-16 * cabs(known), "%s", name);
}

bool expect_reference(const char *name, const written_case *posed, const char *re, const char *im) {
    truth known;
    reference_compute(&known, &posed->typed, posed->w.exact, 24, NULL);
    assert_int_equal(known.digits, *re ? 24 : 0);
    mpc_t given;
    mpc_init2(given, 128);
    mpfr_set_str(mpc_realref(given), re, 10, MPFR_RNDN);
    mpfr_set_str(mpc_imagref(given), im, 10, MPFR_RNDN);
    mpc_sub(given, given, known.value, MPC_RNDNN);
    if (*re)
        assert_at_most(exp2(complex_size(given)), 1e-22 * truth_size(&known), "%s", name);
    const bool certified = known.certified;
    mpc_clear(given);
    truth_clear(&known);
    return certified;
}

void for_each_known_row(const char *path, size_t count,
                        void (*check)(const known_row *row, const written_case *posed)) {
    enum { NAME, INTEGRAND, W, FROM, TO, RE, IM, PRINCIPAL_VALUE, NEED };
    static const sheet_column columns[] = {{"name"}, {"integrand", COLUMN_TEXT, true},
                                           {"w"},    {"from"},
                                           {"to"},   {"re"},
                                           {"im"},   {"principal_value"},
                                           {"need"}};
    sheet cases;
    failure why;
    assert_true(sheet_read(&cases, (text_source){path}, columns, COUNT(columns), &why));
    assert_int_equal(cases.count, count);
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        char *const *cells = row->cells;
        written_case posed;
        written_open_principal(&posed, cells[INTEGRAND], cells[W], cells[FROM], cells[TO],
                               *cells[PRINCIPAL_VALUE]);
        check(&(const known_row){cells[NAME], cells[INTEGRAND], cells[RE], cells[IM], cells[NEED]},
              &posed);
        written_close(&posed);
    }
    sheet_clear(&cases);
}

static void expect_solved_and_confirmed(const known_row *row, const written_case *posed) {
    expect_known(row->name, posed, row->re, row->im, 1e-10);
    if (strcmp(row->im, "0") == 0 && !strstr(row->integrand, "i*"))
        assert_at_most(fabs(written_solve(posed, 1e-10).value.im), 0, "%s is real", row->name);
    expect_reference(row->name, posed, row->re, row->im);
}

void expect_written_cases(const char *path, size_t count) {
    for_each_known_row(path, count, expect_solved_and_confirmed);
}
