/* CSV files as people save them. */
#include <iconv.h>
#include <unistd.h>

#include "io/csv_write.h"
#include "tests/support/testing.h"

static const sheet_column columns[] = {
    {"name", COLUMN_TEXT, false}, {"w", COLUMN_NUMBER, true}, {"log", COLUMN_NUMBER, false}};

/* Saves the text in an encoding and reads it. Gives "line:name|w|log;" a row, with "line:!fault;"
 * for a bad one, or the failure. */
static const char *read_back(const char *text, const char *encoding) {
    static char seen[2048];
    char path[] = P_tmpdir "/oscquad-sheet-XXXXXX", plain[512], encoded[2048];
    char *in = plain, *out = encoded;
    size_t in_left = (size_t)snprintf(plain, sizeof plain, "%s", text), out_left = sizeof encoded;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    const int file = mkstemp(path);
    assert_int_equal(write(file, encoded, (size_t)(out - encoded)), out - encoded);
    close(file);

    sheet table;
    failure why = {""};
    sheet_read(&table, (text_source){path, encoding}, columns, COUNT(columns), &why);
    unlink(path);
    int length = snprintf(seen, sizeof seen, "%s", why.message);
    for (size_t k = 0; k < table.count; k++) {
        const sheet_row *row = &table.rows[k];
        const size_t room = sizeof seen - (size_t)length;
        length += row->fault ? snprintf(seen + length, room, "%zu:!%s;", row->line, row->fault)
                             : snprintf(seen + length, room, "%zu:%s|%s|%s;", row->line,
                                        row->cells[0], row->cells[1], row->cells[2]);
    }
    sheet_clear(&table);
    return seen;
}

static const char *utf8(const char *text) {
    return read_back(text, "UTF-8");
}

TEST(encodings_and_line_ends) {
    static const char *const encodings[] = {"UTF-8",    "UTF-16", "UTF-16LE",
                                            "UTF-16BE", "UTF-32", "WINDOWS-1252"};
    for (size_t k = 0; k < COUNT(encodings); k++)
        assert_string_equal(read_back("name,w,log\r\nCaf\u00e9 \u20ac,1.5,0 1\r\n", encodings[k]),
                            "2:Caf\u00e9 \u20ac|1.5|0 1;");
    assert_string_equal(utf8("\ufeffname,w\ra,1\rb,2"), "2:a|1|;3:b|2|;");
}

TEST(layouts) {
    assert_string_equal(utf8("LOG\t W \tnote\tName\n0\t2\tx,y\ta\n"), "2:a|2|0;");
    assert_string_equal(utf8("My integrals, 2026\n\nname;w\n;\na;2\n\n# done\n"), "5:a|2|;");
    assert_string_equal(utf8("sep=;\nname;w;;\n\"a;\"\"b\"\"\";2;;\n"), "3:a;\"b\"|2|;");
    assert_string_equal(utf8("name,w\n\"two\nlines\",1\n5\" pipe,2\n"),
                        "2:two lines|1|;4:5\" pipe|2|;");
}

TEST(decimal_commas) {
    assert_string_equal(utf8("w;log\n1,5e3;-0,5 0,25\n1,125;\n"), "2:|1.5e3|-0.5 0.25;3:|1.125|;");
    assert_string_equal(utf8("w,log\n\"2,5\",\"0,125\"\n"), "2:|2.5|0.125;");
    assert_string_equal(utf8("w;log\n1.000;0.5\n"), "2:|1.000|0.5;");
    assert_string_equal(utf8("w;log\n2,5;-0.5 1.125\n"), "2:|2.5|-0.5 1.125;");
    assert_contains(utf8("w;log\n(1);0\n"), "2:!w: '(1)' is ambiguous");
    assert_contains(utf8("w;log\n1,000;0\n"), "2:!w: '1,000' is ambiguous");
    assert_contains(utf8("w;log\n1.000;0,5\n"), "2:!w: '1.000' is ambiguous");
    assert_contains(utf8("w;log\n1.000,5;0\n"), "2:!w: '1.000,5' is ambiguous");
    assert_contains(utf8("w,log\n2.5,\"0,1\"\n"), "2:!log: '0,1' is ambiguous");
}

TEST(one_bad_row_does_not_lose_the_others) {
    assert_string_equal(utf8("name,w\n\"open,1\nb,2\n\"c\",3\n"),
                        "2:!a quote is never closed;3:b|2|;4:c|3|;");
    assert_string_equal(utf8("name,w\na\nb,2\n"), "2:!w: the cell is empty;3:b|2|;");
    assert_contains(utf8("name,w\na,1,5\nb,2\n"), "2:!there are more cells");
    assert_contains(utf8("name,w,log\na,1,5,\n"), "2:!there are more cells");
}

TEST(an_unusable_file_says_why) {
    assert_contains(utf8(""), "no header");
    assert_contains(utf8("name,omega\na,1\n"), "line 1: the header has no column 'w'");
    assert_contains(utf8("w,W\n1,2\n"), "'w' appears twice");
    assert_contains(utf8("name,w\n"), "no rows");
}

TEST(text_stays_text_in_csv_output) {
    static const char *const cases[][2] = {{"=1+1", "'=1+1"}, {"@a", "'@a"},
                                           {"'-x", "''-x"},   {"'a", "'a"},
                                           {"`id`", "`id`"},  {"a,\"b\"", "\"a,\"\"b\"\"\""}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        char written[40];
        FILE *file = fmemopen(written, sizeof written, "w");
        csv_put_text(file, cases[k][0], '\0');
        fclose(file);
        assert_string_equal(written, cases[k][1]);
        assert_true(written[0] == '"' || strcmp(csv_original_text(written), cases[k][0]) == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encodings_and_line_ends),
        cmocka_unit_test(layouts),
        cmocka_unit_test(decimal_commas),
        cmocka_unit_test(one_bad_row_does_not_lose_the_others),
        cmocka_unit_test(an_unusable_file_says_why),
        cmocka_unit_test(text_stays_text_in_csv_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
