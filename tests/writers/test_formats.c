#include "tests/support/testing.h"

#include "core/display.h"
#include "writers/html.h"
#include "writers/writer.h"

static void fill(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("name", TEXT, NONE, "A name"),
        COLUMN("id", IDENTIFIER, NONE, "An ID"),
        COLUMN("bytes", COUNT, BYTES, "A size"),
        COLUMN("mb_in_per_s", REAL, MEGABYTES_PER_SECOND, "A rate"),
    };
    table_init(table, "things", NULL);
    TABLE_ADD_COLUMNS(table, columns);
    table_set(table, "name", value_text("=\"<b>\",\\"));
    table_set(table, "id", value_identifier(0x7E4, 4));
    table_set(table, "bytes", value_count((uint128)1 << 64));
    table_set(table, "mb_in_per_s", value_real(1234.5));
    table_end_row(table);
    table_set(table, "mb_in_per_s", value_real(INFINITY));
    assert_true(table_end_row(table));
}

static void expect_output(const struct format *format, const char *expected)
{
    struct table table;
    struct buffer output = {0};
    const struct zone utc = {0};
    fill(&table);
    assert_true(writer_whole_table(&(struct writer){.format = format,
                                                    .table = &table,
                                                    .sink = buffer_as_sink(&output),
                                                    .zone = &utc,
                                                    .width = 80}));
    assert_string_equal(buffer_text(&output), expected);
    buffer_free(&output);
    table_free(&table);
}

#define JSON_ROW                                                                                \
    "{\"name\":\"=\\\"<b>\\\",\\\\\",\"id\":\"0x07E4\",\"bytes\":18446744073709551616,\"mb_in_" \
    "per_s\":1234.5}"

TEST(each_format)
{
    expect_output(&csv_format, "name,id,bytes,mb_in_per_s\n\"'=\"\"<b>\"\",\\\",0x07E4,"
                               "18446744073709551616,1234.5\n,,,\n");
    expect_output(&json_lines_format, JSON_ROW "\n{}\n");
    expect_output(&json_format, "{\"schema_version\":1,\"rows\":[\n" JSON_ROW ",\n{}\n]}\n");
    expect_output(&text_format, "name      id        bytes    data_in\n"
                                "=\"<b>\",\\  0x07E4  18.4 EB  1.23 GB/s\n"
                                "-         -             -          -\n");
}

TEST(text_never_becomes_markup)
{
    struct table table;
    struct buffer page = {0};
    struct json_builder builder = {0};
    json_object *document = json_object_new_object();
    fill(&table);
    json_add_table(&builder, document, &table);
    html_table(&page, &table, &(struct html_style){.zone = NULL});
    html_list(&page, &table, &(struct html_style){.zone = NULL});
    html_json(&page, document);
    assert_null(strstr(buffer_text(&page), "<b>"));
    assert_non_null(strstr(buffer_text(&page), "&#60;b&#62;"));
    assert_non_null(strstr(buffer_text(&page), "\\u003cb\\u003e"));
    json_object_put(document);
    buffer_free(&page);
    table_free(&table);
}

static void expect_csv_cell(const char *text, const char *expected)
{
    static const struct column column = COLUMN("a", TEXT, NONE, "");
    struct table table;
    struct buffer output = {0};
    table_init(&table, "things", NULL);
    table_add_columns(&table, &column, 1);
    table_set(&table, "a", value_text(text));
    table_end_row(&table);
    assert_true(writer_whole_table(
        &(struct writer){.format = &csv_format, .table = &table, .sink = buffer_as_sink(&output)}));
    output.length--;
    assert_string_equal(buffer_text(&output) + strlen("a\n"), expected);
    buffer_free(&output);
    table_free(&table);
}

TEST(csv_quotes_each_character_that_needs_it_and_disarms_formulas)
{
    static const char *const cases[][2] = {{"a b", "a b"},
                                           {"a,b", "\"a,b\""},
                                           {"a;b", "\"a;b\""},
                                           {"a\"b", "\"a\"\"b\""},
                                           {" a", "\" a\""},
                                           {"a ", "\"a \""},
                                           {"\"\"\"", "\"\"\"\"\"\"\"\""},
                                           {"=a", "'=a"},
                                           {"+a", "'+a"},
                                           {"-a", "'-a"},
                                           {"@a", "'@a"},
                                           {"=a,b", "\"'=a,b\""},
                                           {NULL, "\"\""}};
    for (size_t i = 0; i < LENGTH_OF(cases); i++)
        expect_csv_cell(cases[i][0], cases[i][1]);
}

TEST(html_escapes_each_character_that_has_a_meaning)
{
    struct buffer page = {0};
    html_text(&page, "a&b<c>d\"e'f");
    assert_string_equal(buffer_text(&page), "a&#38;b&#60;c&#62;d&#34;e&#39;f");
    page.length = 0;
    json_object *text = json_object_new_string("a&b</c");
    html_json(&page, text);
    assert_string_equal(buffer_text(&page), "\"a\\u0026b\\u003c/c\"");
    json_object_put(text);
    buffer_free(&page);
}

static void put_name(void *context, const char *name, struct buffer *output)
{
    (void)context;
    buffer_format(output, "[%s]", name);
}

TEST(a_template_is_filled_by_name)
{
    struct buffer page = {0};
    html_template(&page, "a{{one}}{b}{{two}}{{", put_name, NULL);
    assert_string_equal(buffer_text(&page), "a[one]{b}[two]{{");
    buffer_free(&page);
}

TEST(figures_are_shown_with_three_digits_and_a_fitting_unit)
{
    static const struct {
        enum unit unit;
        double real;
        const char *text;
    } cases[] = {{UNIT_NONE, 0, "0"},
                 {UNIT_NONE, 0.004, "<0.01"},
                 {UNIT_NONE, -0.004, ">-0.01"},
                 {UNIT_NONE, 1.234, "1.23"},
                 {UNIT_NONE, 12.34, "12.3"},
                 {UNIT_NONE, 1234.4, "1234"},
                 {UNIT_ITEMS, 999, "999"},
                 {UNIT_ITEMS, 999.6, "1 k"},
                 {UNIT_PER_SECOND, 12, "12/s"},
                 {UNIT_PER_SECOND, 2.5e6, "2.5 M/s"},
                 {UNIT_BYTES, 12, "12 B"},
                 {UNIT_BYTES, 2e21, "2000 EB"},
                 {UNIT_KILOBYTES, 1500, "1.5 MB"},
                 {UNIT_MEGABYTES, 0.5, "500 kB"},
                 {UNIT_MEGABYTES_PER_SECOND, 2000, "2 GB/s"},
                 {UNIT_SECONDS, 119, "119 s"},
                 {UNIT_SECONDS, 150, "2.5 min"},
                 {UNIT_SECONDS, 9000, "2.5 h"},
                 {UNIT_SECONDS, 2 * 86400, "48 h"},
                 {UNIT_SECONDS, 4 * 86400, "4 d"},
                 {UNIT_MICROSECONDS, 0, "0 µs"},
                 {UNIT_MICROSECONDS, 25, "25 µs"},
                 {UNIT_MICROSECONDS, 2500, "2.5 ms"},
                 {UNIT_PERCENT, 40, "40.0%"},
                 {UNIT_PERCENT, 40.26, "40.3%"},
                 {UNIT_POINTS_PER_MONTH, -2, "-2.0 pt/mo"},
                 {UNIT_POINTS, 2.5, "+2.5 pt"},
                 {UNIT_POINTS, 0.01, "0 pt"},
                 {UNIT_POINTS, -3, "-3 pt"},
                 {UNIT_GIGABITS_PER_SECOND, 25, "25 Gb/s"}};
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        struct buffer shown = {0};
        struct value value = value_real(cases[i].real);
        display_value(&shown, &value, &(struct column){.unit = cases[i].unit}, NULL);
        assert_string_equal(buffer_text(&shown), cases[i].text);
        buffer_free(&shown);
    }
}

TEST(headings_leave_the_unit_to_the_cells)
{
    static const struct column columns[] = {
        COLUMN("peak_pct", REAL, PERCENT, "peak"),
        COLUMN("_pct", REAL, PERCENT, "_pct"),
        COLUMN("peak_mb_per_s", REAL, MEGABYTES_PER_SECOND, "peak_data"),
        COLUMN("mb_out_per_s", REAL, MEGABYTES_PER_SECOND, "data_out"),
        COLUMN("loads_per_s", REAL, PER_SECOND, "loads_per_s"),
        COLUMN("mb_used", REAL, NONE, "mb_used")};
    for (size_t i = 0; i < LENGTH_OF(columns); i++) {
        struct buffer shown = {0};
        display_heading(&shown, &columns[i]);
        assert_string_equal(buffer_text(&shown), columns[i].description);
        buffer_free(&shown);
    }
}

/* Every column but the remark is four wide, so that n of them take 6 n - 2. */
static void expect_at_width(const char *brief, size_t width, const char *expected)
{
    static const struct column columns[] = {
        COLUMN("a", TEXT, NONE, ""),    COLUMN("b", TEXT, NONE, ""),
        COLUMN("c", TEXT, NONE, ""),    COLUMN("d", TEXT, NONE, ""),
        COLUMN("e", TEXT, NONE, ""),    COLUMN("f", TEXT, NONE, ""),
        COLUMN("same", TEXT, NONE, ""), COLUMN("none", TEXT, NONE, ""),
        COLUMN("why", TEXT, NONE, "")};
    struct table table;
    struct buffer output = {0};
    table_init(&table, "things", brief);
    TABLE_ADD_COLUMNS(&table, columns);
    for (size_t row = 0; row < 2; row++) {
        for (size_t column = 0; column < 6; column++)
            table_set_at(&table, column, value_text(row ? "2222" : "1111"));
        table_set(&table, "same", value_text("0000"));
        table_set(&table, "why", value_text(row ? "one two three four five six" : NULL));
        table_end_row(&table);
    }
    struct writer writer = {
        .format = &text_format, .table = &table, .sink = buffer_as_sink(&output), .width = width};
    assert_true(writer_whole_table(&writer));
    bool is_heading_only = !strchr(expected, '\n');
    output.length = is_heading_only ? strcspn(buffer_text(&output), "\n") : output.length;
    assert_string_equal(buffer_text(&output), expected);
    buffer_free(&output);
    table_free(&table);
}

TEST(a_text_table_keeps_the_most_telling_columns_that_fit)
{
    expect_at_width("f,e,d,c,b,a,none", 34, "a     b     c     d     e     f");
    expect_at_width("f,e,d,c,b,a", 33, "b     c     d     e     f");
    expect_at_width("f,e,d,c,b,a", 1, "c     d     e     f");
    expect_at_width("f,e,d,c,b,!a", 22, "a     d     e     f");
    expect_at_width("f,e,d,c,b,?a", 22, "a     d     e     f");
    expect_at_width("?same,a,b,c,d", 28, "a     b     c     d     same");
    expect_at_width("!f,?same,a,b,c,d", 22, "a     b     c     f");
    expect_at_width("a,b,c,d,e,+f,same", 28, "a     b     c     d     same");
}

TEST(a_remark_stands_last_or_on_lines_of_its_own)
{
    expect_at_width("a,>why", 33, "a     why\n1111  -\n2222  one two three four five six\n");
    expect_at_width("a,>why", 32, "a\n1111\n2222\n    one two three four five six\n");
    expect_at_width("a,>why", 17, "a\n1111\n2222\n    one two three\n    four five six\n");
    expect_at_width("a,>why", 16, "a\n1111\n2222\n    one two\n    three four\n    five six\n");
}

RUN_TESTS(cmocka_unit_test(each_format), cmocka_unit_test(text_never_becomes_markup),
          cmocka_unit_test(csv_quotes_each_character_that_needs_it_and_disarms_formulas),
          cmocka_unit_test(html_escapes_each_character_that_has_a_meaning),
          cmocka_unit_test(a_template_is_filled_by_name),
          cmocka_unit_test(figures_are_shown_with_three_digits_and_a_fitting_unit),
          cmocka_unit_test(headings_leave_the_unit_to_the_cells),
          cmocka_unit_test(a_text_table_keeps_the_most_telling_columns_that_fit),
          cmocka_unit_test(a_remark_stands_last_or_on_lines_of_its_own))
