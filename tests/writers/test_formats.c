#include "tests/support/testing.h"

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
    html_table(&page, &table, NULL);
    html_list(&page, &table, NULL);
    html_json(&page, document);
    assert_null(strstr(buffer_text(&page), "<b>"));
    assert_non_null(strstr(buffer_text(&page), "&#60;b&#62;"));
    assert_non_null(strstr(buffer_text(&page), "\\u003cb\\u003e"));
    json_object_put(document);
    buffer_free(&page);
    table_free(&table);
}

RUN_TESTS(cmocka_unit_test(each_format), cmocka_unit_test(text_never_becomes_markup))
