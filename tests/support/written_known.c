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

void expect_written_cases(const char *path, size_t count) {
    enum { NAME, INTEGRAND, W, FROM, TO, RE, IM, PRINCIPAL_VALUE };
    static const sheet_column columns[] = {{"name"}, {"integrand", COLUMN_TEXT, true},
                                           {"w"},    {"from"},
                                           {"to"},   {"re"},
                                           {"im"},   {"principal_value"}};
    sheet cases;
    failure why;
    assert_true(sheet_read(&cases, (text_source){path}, columns, COUNT(columns), &why));
    assert_int_equal(cases.count, count);
    mpc_t given;
    mpc_init2(given, 128);
    for (const sheet_row *row = cases.rows; row < cases.rows + cases.count; row++) {
        char *const *cells = row->cells;
        written_case posed;
        written_open_principal(&posed, cells[INTEGRAND], cells[W], cells[FROM], cells[TO],
                               *cells[PRINCIPAL_VALUE]);
        expect_known(cells[NAME], &posed, cells[RE], cells[IM], 1e-10);
        if (strcmp(cells[IM], "0") == 0 && !strstr(cells[INTEGRAND], "i*"))
            assert_at_most(fabs(written_solve(&posed, 1e-10).value.im), 0, "%s is real",
                           cells[NAME]);
        truth known;
        reference_compute(&known, &posed.typed, posed.w.exact, 24, NULL);
        assert_int_equal(known.digits, *cells[RE] ? 24 : 0);
        mpfr_set_str(mpc_realref(given), cells[RE], 10, MPFR_RNDN);
        mpfr_set_str(mpc_imagref(given), cells[IM], 10, MPFR_RNDN);
        mpc_sub(given, given, known.value, MPC_RNDNN);
        if (*cells[RE])
            assert_at_most(exp2(complex_size(given)), 1e-22 * truth_size(&known), "%s",
                           cells[NAME]);
        truth_clear(&known);
        written_close(&posed);
    }
    mpc_clear(given);
    sheet_clear(&cases);
}
