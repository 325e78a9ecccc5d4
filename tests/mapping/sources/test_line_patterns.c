#include "tests/support/testing.h"

#include "mapping/dataset/dataset.h"
#include "mapping/sources/line_patterns.h"
#include "samples/generator.h"
#include "tests/support/forms.h"
#include "tests/support/stored_rows.h"
#include "writers/lines.h"

static const struct format *const formats[] = {&csv_format, &json_lines_format, &json_format};

/* An hour of a RoCE, a zEDC and a zHyperLink function on z/OS, and of a drive on z/VM. */
static struct buffer stored_rows(const struct format *format)
{
    struct plan plan = USUAL_PLAN;
    plan.length = HOUR;
    plan.monitor_interval = 15 * MINUTE;
    struct buffer dump = {0}, monitor = {0}, rows = {0};
    struct file_set files = {0};
    assert_true(synthetic_smf(&plan, &(struct sink){append_to_buffer, &dump}) &&
                synthetic_monwrite(&plan, 0, &(struct sink){append_to_buffer, &monitor}) &&
                file_set_add_memory(&files, "a", buffer_bytes(&dump)) &&
                file_set_add_memory(&files, "b", buffer_bytes(&monitor)));
    struct dataset_options options = {.filter = FILTER_NONE};
    options.filter.lists[FILTER_PFID] = "101,20,300,600";
    struct dataset *dataset = dataset_read(&files, &options);
    struct table table;
    model_table(&table);
    struct model_texts texts;
    struct value values[MOST_COLUMNS];
    for (struct sample sample; dataset_next(dataset, &sample); table_end_row(&table)) {
        model_values(model_columns, model_column_count, &sample, NULL, &texts, values);
        for (size_t i = 0; i < model_column_count; i++)
            table_set_at(&table, i, values[i].type == TYPE_MISSING ? VALUE_MISSING : values[i]);
    }
    assert_int_equal(table.row_count, 16);
    assert_true(writer_whole_table(
        &(struct writer){.format = format, .table = &table, .sink = buffer_as_sink(&rows)}));
    table_free(&table);
    dataset_free(dataset);
    file_set_free(&files);
    buffer_free(&dump);
    buffer_free(&monitor);
    return rows;
}

TEST(the_lines_of_a_function_have_one_outline)
{
    struct buffer rows = stored_rows(&json_lines_format);
    struct map outlines = MAP_OF(uint64_t, uint64_t);
    struct outline outline = {0};
    for (const char *line = buffer_text(&rows); *line; line = strchr(line, '\n') + 1) {
        struct bytes offered = {(const uint8_t *)line, strcspn(line, "\n")};
        assert_true(outline_trace(&outline, offered, &(struct text_lines){0}, NULL));
        assert_non_null(
            map_obtain(&outlines, &(uint64_t){hash_bytes(outline.text.data, outline.text.length)}));
    }
    /* The drive's temperature is part of its outline. */
    assert_in_range(outlines.entries.count, 4, 7);
    map_clear(&outlines, NULL);
    outline_free(&outline);
    buffer_free(&rows);
}

static void change_somewhere(struct buffer *rows, uint64_t *seed)
{
    static const char *const insertions[] = {"",   "0",  "9",    ".",  ",",
                                             "\"", " ",  "-",    "e5", "\n",
                                             "\r", "\\", "}",    "{",  ":",
                                             "<",  ">=", "Z",    "'",  "\xE9",
                                             ".0", "T",  "\"\"", ",,", "99999999999999999999"};
    const char *insertion = insertions[random_below(seed, LENGTH_OF(insertions))];
    size_t at = random_below(seed, (uint32_t)rows->length - 4), removed = random_below(seed, 3);
    struct buffer changed = {0};
    buffer_append(&changed, rows->data, at);
    buffer_append_text(&changed, insertion);
    buffer_append(&changed, rows->data + at + removed, rows->length - at - removed);
    buffer_free(rows);
    *rows = changed;
}

TEST(the_quick_way_equals_the_parsers_whatever_is_changed)
{
    for (size_t i = 0; i < LENGTH_OF(formats); i++) {
        struct buffer original = stored_rows(formats[i]);
        for (uint64_t round = 0; round < 400; round++) {
            uint64_t seed = round;
            struct buffer rows = {0};
            buffer_append(&rows, original.data, original.length);
            for (uint64_t changes = round % 8; changes > 0; changes--)
                change_somewhere(&rows, &seed);
            if (!stored_rows_read_alike(buffer_bytes(&rows)))
                fail_msg("%s, round %d", formats[i]->name, (int)round);
            buffer_free(&rows);
        }
        buffer_free(&original);
    }
}

#define ROW(start, end, seconds, owner, loads, rate, times)                \
    "{\"start\":\"2026-03-02T08:" start "Z\",\"end\":\"2026-03-02T08:" end \
    "Z\",\"seconds\":" seconds ",\"owner\":\"" owner "\",\"loads\":" loads \
    ",\"loads_per_s\":" rate ",\"read_response_us\":\"" times "\"}\n"

/* A line that the quick way wrongly refuses costs only time, so nothing else would show it. */
TEST(a_line_with_other_figures_matches_the_pattern_of_the_first)
{
    static const char text[] = ROW("00:00.000", "15:00.000", "900", "A", "1", "0.5", "<20:1 >=20:2")
        ROW("15:00.000", "30:00.250", "899.05", "A", "1234567890123456789", "12345678.9",
            "<20:3 <30:40 >=30:5") ROW("15:00.000", "30:00.250", "899.05", "B", "1", "1",
                                       "<20:1 >=20:2") "                                ";
    const struct input input = {0};
    struct text_lines lines = {{(const uint8_t *)text, sizeof text - 1 - LINES_SLACK},
                               .input = &input,
                               .is_in_turn = true};
    struct line_patterns patterns = {0};
    struct line_matcher matcher = {0};
    struct sample sample = {.present = COUNT_BIT(COUNT_MICROSECONDS) | COUNT_BIT(COUNT_LOADS)},
                  learnt = sample;
    line_patterns_begin(&patterns, &matcher, &lines);
    assert_null(line_patterns_match(&patterns, &matcher, &lines, 0, &sample).description);
    line_patterns_learn(&patterns, &matcher, 0, &blank_description, &learnt);

    size_t second = strcspn(text, "\n") + 1;
    struct line_match match = line_patterns_match(&patterns, &matcher, &lines, second, &sample);
    assert_ptr_equal(match.description, &blank_description);
    assert_int_equal(sample.end - sample.start, 900250);
    assert_true(sample.counts[COUNT_MICROSECONDS] == 899050000 &&
                sample.counts[COUNT_LOADS] == 1234567890123456789U);
    assert_int_equal(sample.response_times[DIRECTION_READ].samples[1], 40);
    assert_null(line_patterns_match(&patterns, &matcher, &lines, second + match.length, &sample)
                    .description);
    line_patterns_free(&patterns);
    outline_free(&matcher.traced);
}

RUN_TESTS(cmocka_unit_test(the_lines_of_a_function_have_one_outline),
          cmocka_unit_test(the_quick_way_equals_the_parsers_whatever_is_changed),
          cmocka_unit_test(a_line_with_other_figures_matches_the_pattern_of_the_first))
