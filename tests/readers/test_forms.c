/* Seeded properties of the framings and wrappers. */
#include "tests/support/testing.h"

#include "tests/support/forms.h"
#include "tests/support/reading.h"

enum { ALL_AT_ONCE = 1 << 20 };

static void append_noise(struct buffer *record, size_t length, uint64_t *seed)
{
    static const uint8_t likely[] = {0, 0, 0, 0x40, 0xFF, 0x80, 1, 2};
    while (length > 0) {
        uint32_t run = 1 + random_below(seed, 12), byte = random_below(seed, 512);
        run = (uint32_t)MINIMUM(run, length);
        buffer_repeat(record, (char)(byte < 256 ? byte : likely[byte % 8]), run);
        length -= run;
    }
}

/* Each is numbered, so that no two are equal. */
static struct buffer random_records(bool is_smf, uint32_t count, uint32_t longest, uint64_t seed)
{
    struct buffer joined = {0}, record = {0};
    for (uint32_t i = 0; i < count; i++) {
        size_t body = 8 + random_below(&seed, random_below(&seed, 4) ? 300 : longest);
        record.length = 0;
        if (is_smf) {
            append_number(&record, 6, UINT64_C(0x5E1E00000000) + random_below(&seed, 8640000));
            append_number(&record, 8, UINT64_C(0x0126061FE2E8E2C1));
        } else {
            append_number(&record, 8, (uint64_t)(20 + body) << 48 | 0x04000003);
            append_number(&record, 8, UINT64_C(0xE251640000000000) + i);
            append_number(&record, 4, 0);
        }
        append_number(&record, 4, 0xABCD0000 + i);
        append_noise(&record, body - 4, &seed);
        append_joined(&joined, buffer_bytes(&record));
    }
    buffer_free(&record);
    return joined;
}

static void encode_in_place(const struct form *form, uint64_t seed, struct buffer *bytes)
{
    struct buffer encoded = {0};
    form->encode(buffer_bytes(bytes), seed, &encoded);
    buffer_free(bytes);
    *bytes = encoded;
}

static struct buffer encoded(const struct form *form, const struct buffer *input, uint64_t seed)
{
    struct buffer output = {0};
    form->encode(buffer_bytes(input), seed, &output);
    return output;
}

static void expect_records(const char *name, uint64_t seed, const struct buffer *file, size_t step,
                           const struct buffer *records)
{
    struct outcome outcome = read_bytes(buffer_bytes(file), step, false);
    if (outcome.damaged || !bytes_equal(buffer_bytes(&outcome.records), buffer_bytes(records)))
        fail_msg("%s, seed %d, step %zu, read as %s: %s", name, (int)seed, step, outcome.format,
                 buffer_text(&outcome.messages));
    outcome_free(&outcome);
}

typedef void property(const struct form *form, bool is_smf, uint64_t seed);

static void for_each_form(const struct form *forms, bool is_smf, uint64_t seeds, property *check)
{
    for (const struct form *form = forms; form->name; form++)
        for (uint64_t seed = 1; seed <= seeds; seed++)
            check(form, is_smf, seed);
}

static void round_trips(const struct form *form, bool is_smf, uint64_t seed)
{
    struct buffer records =
        random_records(is_smf, 1 + (uint32_t)seed * 7 % 60, is_smf ? 9000 : 3000, seed);
    struct buffer file = encoded(form, &records, seed);
    expect_records(form->name, seed, &file, seed % 4 == 1 ? 1 : ALL_AT_ONCE, &records);
    buffer_free(&file);
    buffer_free(&records);
}

TEST(every_form_gives_the_same_records_even_one_byte_at_a_time)
{
    for_each_form(smf_framings, true, 40, round_trips);
    for_each_form(monitor_framings, false, 40, round_trips);
    for_each_form(record_wrappers, true, 6, round_trips);
    for_each_form(record_wrappers, false, 2, round_trips);
}

/* These seeds give null segments, long chains, and bytes in a record that look like a start. */
TEST(lookalikes_do_not_make_a_sound_file_damaged)
{
    static const struct {
        const char *form;
        uint64_t seed;
    } cases[] = {{"rdw", 425},    {"rdw", 437},        {"blocks", 653},
                 {"blocks", 958}, {"ftp-blocks", 158}, {"extended-blocks", 1080}};
    for (size_t i = 0; i < LENGTH_OF(cases); i++)
        round_trips(form_named(cases[i].form), true, cases[i].seed);
}

static void joins(const struct form *form, bool is_smf, uint64_t seed)
{
    struct buffer records = random_records(is_smf, 20, 3000, seed),
                  more = random_records(is_smf, 20, 3000, seed + 100);
    struct buffer file = encoded(form, &records, seed), second = encoded(form, &more, seed + 1);
    buffer_append(&file, second.data, second.length);
    buffer_append(&records, more.data, more.length);
    expect_records(form->name, seed, &file, ALL_AT_ONCE, &records);
    buffer_free(&file);
    buffer_free(&second);
    buffer_free(&records);
    buffer_free(&more);
}

TEST(files_can_be_joined)
{
    for_each_form(smf_framings, true, 4, joins);
    for_each_form(monitor_framings, false, 4, joins);
}

static const struct form *random_form(const struct form *forms, uint64_t *seed)
{
    uint32_t count = 1;
    while (forms[count].name)
        count++;
    return &forms[random_below(seed, count)];
}

TEST(wrappers_nest_in_any_order)
{
    for (uint64_t round = 1; round <= 120; round++) {
        uint64_t seed = round;
        bool is_smf = round % 2;
        struct buffer records = random_records(is_smf, 25, 2000, seed), names = {0};
        const struct form *form = random_form(round % 3 == 0 ? record_wrappers
                                              : is_smf       ? smf_framings
                                                             : monitor_framings,
                                              &seed);
        struct buffer file = encoded(form, &records, seed);
        for (uint32_t depth = 1 + random_below(&seed, 3); depth > 0; depth--) {
            buffer_join(&names, " in ", form->name);
            encode_in_place(form = random_form(byte_wrappers, &seed), seed, &file);
        }
        buffer_join(&names, " in ", form->name);
        expect_records(buffer_text(&names), round, &file, round % 5 == 0 ? 1 : ALL_AT_ONCE,
                       &records);
        buffer_free(&file);
        buffer_free(&names);
        buffer_free(&records);
    }
}

static void holds_chunks_of(const char *inner, const struct form *form, bool is_smf, uint64_t seed)
{
    struct buffer records = random_records(is_smf, 30, 2000, seed), chunks = {0};
    struct buffer file = encoded(form_named(inner), &records, seed);
    for (struct bytes rest = buffer_bytes(&file); rest.length > 0; rest = bytes_after(rest, 4096))
        append_joined(&chunks, bytes_first(rest, 4096));
    encode_in_place(form, seed, &chunks);
    expect_records(form->name, seed, &chunks, ALL_AT_ONCE, &records);
    buffer_free(&file);
    buffer_free(&chunks);
    buffer_free(&records);
}

static void holds_chunks(const struct form *form, bool is_smf, uint64_t seed)
{
    holds_chunks_of(is_smf ? "rdw" : "monwrite", form, is_smf, seed);
    if (is_smf)
        holds_chunks_of("blocks", form, is_smf, seed);
}

/* With an odd seed, the file has null segments. */
TEST(variable_records_may_be_mere_chunks_of_a_file)
{
    for_each_form(record_wrappers, true, 40, holds_chunks);
    for_each_form(record_wrappers, false, 1, holds_chunks);
}

TEST(records_may_be_longer_than_one_segment)
{
    static const char *const names[] = {
        "rdw",        "extended-blocks", "lengths",     "no-lengths",
        "ftp-blocks", "ftp-records",     "terse-spack", "xmit"};
    struct buffer records = random_records(true, 12, 200000, 3);
    assert_true(records.length > 100000);
    for (size_t i = 0; i < LENGTH_OF(names); i++) {
        struct buffer file = encoded(form_named(names[i]), &records, 2);
        expect_records(names[i], 2, &file, ALL_AT_ONCE, &records);
        buffer_free(&file);
    }
    buffer_free(&records);
}

/* How many of `found` there are, which must all be among `all`, in order. */
static size_t count_true_records(const char *name, size_t place, const struct buffer *found,
                                 const struct buffer *all)
{
    struct bytes rest = buffer_bytes(found), candidates = buffer_bytes(all), record, candidate;
    size_t count = 0;
    for (; next_joined(&rest, &record); count++) {
        bool is_true = false;
        while (!is_true && next_joined(&candidates, &candidate))
            is_true = bytes_equal(record, candidate);
        if (!is_true)
            fail_msg("%s, changed at %zu: record %zu was invented", name, place, count);
    }
    return count;
}

/* Without lengths, only the triplets of a record that zpcie reads can show that it was cut. */
static bool has_lengths(const struct form *form)
{
    return strcmp(form->name, "no-lengths") != 0;
}

static void cut_everywhere(const char *name, const struct buffer *file, size_t stride,
                           const struct buffer *records)
{
    size_t most = 0;
    for (size_t length = 0; length < file->length; length += 1 + length % stride) {
        struct outcome outcome =
            read_bytes(bytes_first(buffer_bytes(file), length), ALL_AT_ONCE, false);
        /* Until its first mark has come, FTP's record structure is data without lengths. */
        bool is_marked = !strstr(outcome.format, "without lengths");
        size_t count = is_marked ? count_true_records(name, length, &outcome.records, records) : 0;
        if (count < most)
            fail_msg("%s, cut at %zu: %zu records, but a shorter file gave %zu", name, length,
                     count, most);
        most = count;
        outcome_free(&outcome);
    }
}

static void survives_cuts(const struct form *form, bool is_smf, uint64_t seed)
{
    struct buffer records = random_records(is_smf, 10, 600, seed);
    struct buffer file = encoded(form, &records, seed);
    if (has_lengths(form))
        cut_everywhere(form->name, &file, file.length < 4000 ? 1 : 23, &records);
    buffer_free(&file);
    buffer_free(&records);
}

static void survives_cuts_around(const struct form *form, bool is_smf, uint64_t seed)
{
    struct buffer records = random_records(is_smf, 10, 600, seed);
    struct buffer file = encoded(form_named("rdw"), &records, seed);
    encode_in_place(form, seed, &file);
    cut_everywhere(form->name, &file, 13, &records);
    buffer_free(&file);
    buffer_free(&records);
}

TEST(a_file_cut_at_any_length_gives_only_true_records)
{
    for_each_form(smf_framings, true, 8, survives_cuts);
    for_each_form(monitor_framings, false, 1, survives_cuts);
    for_each_form(record_wrappers, true, 1, survives_cuts);
    for_each_form(byte_wrappers, true, 1, survives_cuts_around);
}

/* Two files, with zeros or noise between them. */
static void survives_rubbish(const struct form *form, bool is_smf, uint64_t seed)
{
    struct buffer records = random_records(is_smf, 15, 900, seed),
                  more = random_records(is_smf, 15, 900, seed + 100);
    struct buffer file = encoded(form, &records, 2 * seed), second = encoded(form, &more, 2 * seed);
    size_t length = 1 + random_below(&seed, 700);
    while (length-- > 0)
        buffer_append_byte(&file, (char)(seed % 2 ? 0 : 0x11 + length * 7 % 97));
    buffer_append(&file, second.data, second.length);
    buffer_append(&records, more.data, more.length);
    struct outcome outcome = read_bytes(buffer_bytes(&file), ALL_AT_ONCE, false);
    if (has_lengths(form) &&
        (count_true_records(form->name, 0, &outcome.records, &records) != 30 || !outcome.damaged))
        fail_msg("%s: %s", form->name, buffer_text(&outcome.messages));
    outcome_free(&outcome);
    buffer_free(&file);
    buffer_free(&second);
    buffer_free(&records);
    buffer_free(&more);
}

TEST(rubbish_between_records_is_reported_and_costs_none)
{
    for_each_form(smf_framings, true, 20, survives_rubbish);
    for_each_form(monitor_framings, false, 20, survives_rubbish);
}

static bool ends_with(const struct buffer *whole, const struct buffer *end)
{
    return whole->length >= end->length &&
           bytes_equal(bytes_after(buffer_bytes(whole), whole->length - end->length),
                       buffer_bytes(end));
}

/*
 * A cut leaves no sign if it falls between records, or if the cut record's length happens to end
 * where a later one starts. That must then be the only false record, and all that follow it true.
 */
static void expect_traceless_cut(const char *name, size_t place, const struct buffer *found,
                                 const struct buffer *all, const struct buffer *second)
{
    struct bytes rest = buffer_bytes(found), expected = buffer_bytes(all), from_cut, record = {0},
                 truth = {0};
    do
        from_cut = rest;
    while (next_joined(&rest, &record) && next_joined(&expected, &truth) &&
           bytes_equal(record, truth));
    bool is_spliced = record.length == truth.length &&
                      bytes_equal(rest, bytes_after(buffer_bytes(all), all->length - rest.length));
    if (!is_spliced && !bytes_equal(from_cut, buffer_bytes(second)))
        fail_msg("%s, broken at %zu: records are lost or false, and no damage was reported", name,
                 place);
}

/* A transfer breaks off, and a second file is appended to what came. */
static void survives_a_break(const struct form *form, bool is_smf, uint64_t seed)
{
    struct buffer records = random_records(is_smf, 15, 900, seed),
                  more = random_records(is_smf, 15, 900, seed + 100);
    struct buffer file = encoded(form, &records, 2 * seed), second = encoded(form, &more, 2 * seed);
    file.length = file.length / 4 + random_below(&seed, (uint32_t)file.length / 2);
    buffer_append(&file, second.data, second.length);
    buffer_append(&records, more.data, more.length);
    struct outcome outcome = read_bytes(buffer_bytes(&file), ALL_AT_ONCE, false);
    size_t place = file.length - second.length;
    if (has_lengths(form) && !outcome.damaged) {
        expect_traceless_cut(form->name, place, &outcome.records, &records, &more);
    } else if (has_lengths(form)) {
        count_true_records(form->name, place, &outcome.records, &records);
        if (!ends_with(&outcome.records, &more))
            fail_msg("%s, broken at %zu: the second file is not whole: %s", form->name, place,
                     buffer_text(&outcome.messages));
    }
    outcome_free(&outcome);
    buffer_free(&file);
    buffer_free(&second);
    buffer_free(&records);
    buffer_free(&more);
}

TEST(a_record_that_runs_into_the_next_file_is_dropped)
{
    for_each_form(smf_framings, true, 100, survives_a_break);
    for_each_form(monitor_framings, false, 30, survives_a_break);
}

/*
 * The first dump may be cut inside a record. That is lost, and so are the second dump's first
 * records for as long as the bytes before each pass for a length.
 */
static void joins_another(const struct form *form, bool is_smf, uint64_t seed)
{
    for (const struct form *other = smf_framings; other->name; other++) {
        struct buffer records = random_records(is_smf, 20, 900, seed),
                      more = random_records(is_smf, 20, 900, seed + 100);
        /* The type of a dump header. Without lengths, nothing else shows where a dump starts. */
        if (seed > 4 || !has_lengths(form) || form == form_named("ftp-records"))
            more.data[5] = 2;
        struct buffer file = encoded(form, &records, 2 * seed),
                      second = encoded(other, &more, 2 * seed), name = {0};
        bool is_cut = seed % 2 == 0 && has_lengths(form);
        buffer_format(&name, "%s before %s", form->name, other->name);
        file.length -= is_cut ? 12 : 0;
        buffer_append(&file, second.data, second.length);
        buffer_append(&records, more.data, more.length);
        struct outcome outcome = read_bytes(buffer_bytes(&file), ALL_AT_ONCE, false);
        if (count_true_records(buffer_text(&name), seed, &outcome.records, &records) <
            (is_cut ? 35 : 40))
            fail_msg("%s, seed %d: %s", buffer_text(&name), (int)seed,
                     buffer_text(&outcome.messages));
        assert_int_equal(outcome.damaged > 0, is_cut);
        outcome_free(&outcome);
        buffer_free(&name);
        buffer_free(&file);
        buffer_free(&second);
        buffer_free(&records);
        buffer_free(&more);
    }
}

TEST(dumps_of_different_framings_can_be_joined)
{
    for_each_form(smf_framings, true, 40, joins_another);
}

/* The chunks' lengths go on as an RDW, or as FTP's block header. */
static void add_lengths(struct buffer *file, size_t size, bool is_ftp)
{
    struct buffer chunks = {0};
    for (struct bytes rest = buffer_bytes(file); rest.length > 0; rest = bytes_after(rest, size)) {
        struct bytes chunk = bytes_first(rest, size);
        if (is_ftp)
            append_number(&chunks, 3, (rest.length > size ? 0x800000U : 0xC00000U) | chunk.length);
        else
            append_number(&chunks, 4, (chunk.length + 4) << 16);
        buffer_append(&chunks, chunk.data, chunk.length);
    }
    buffer_free(file);
    *file = chunks;
}

static void gains_lengths(const struct form *form, bool is_smf, uint64_t seed)
{
    static const size_t sizes[] = {4096, 1024, 27998};
    struct buffer records = random_records(is_smf, 120, 900, seed);
    struct buffer file = encoded(form, &records, seed);
    add_lengths(&file, sizes[seed % LENGTH_OF(sizes)], seed % 2);
    expect_records(form->name, seed, &file, ALL_AT_ONCE, &records);
    buffer_free(&file);
    buffer_free(&records);
}

TEST(other_files_than_smf_may_gain_lengths_on_their_way)
{
    for_each_form(monitor_framings, false, 6, gains_lengths);
    for_each_form(record_wrappers, true, 6, gains_lengths);
}

/* A block is wiped, and that may be the one that tells where the sets are. */
static void hides_leftovers(const struct form *form, bool is_smf, uint64_t seed)
{
    enum { BLOCK = 4096 };
    struct buffer records = random_records(is_smf, 200, 900, seed);
    struct buffer file = encoded(form, &records, seed);
    uint64_t chance = seed;
    size_t place = (size_t)BLOCK * (1 + random_below(&chance, (uint32_t)(file.length / BLOCK - 2)));
    memset(file.data + place, 0x5A, BLOCK);
    if (seed % 3 > 0)
        add_lengths(&file, BLOCK, seed % 3 == 1);
    struct outcome outcome = read_bytes(buffer_bytes(&file), ALL_AT_ONCE, false);
    struct bytes rest = buffer_bytes(&outcome.records), record;
    size_t count = 0;
    for (; next_joined(&rest, &record); count++)
        if (record.data[4] == 9)
            fail_msg("%s, seed %d: an old record was read", form->name, (int)seed);
    assert_true(outcome.damaged > 0 && count > 100);
    outcome_free(&outcome);
    buffer_free(&file);
    buffer_free(&records);
}

TEST(old_records_after_the_end_of_a_frame_stay_unread_after_damage)
{
    for (uint64_t seed = 1; seed <= 90; seed++)
        hides_leftovers(form_named("monwrite"), false, seed);
}

static void takes_padding(const struct form *form, bool is_smf, uint64_t seed)
{
    static const uint8_t fillers[] = {0, 0x40, ' '};
    struct buffer records = random_records(is_smf, 12, 900, seed);
    struct buffer file = encoded(form, &records, 2 * seed);
    buffer_repeat(&file, (char)fillers[seed % 3], seed % 2 ? 1024 : seed);
    if (has_lengths(form))
        expect_records(form->name, seed, &file, ALL_AT_ONCE, &records);
    buffer_free(&file);
    buffer_free(&records);
}

TEST(blanks_or_zeros_after_the_last_record_are_padding)
{
    for_each_form(smf_framings, true, 6, takes_padding);
    for_each_form(monitor_framings, false, 6, takes_padding);
}

/* 512 and 1,281 start like TERSE, 8,075 like gzip, 8,093 like compress. */
TEST(no_signature_wins_over_an_smf_header)
{
    static const size_t lengths[] = {512, 513, 1280, 1281, 1792, 8075, 8093, 0x504B};
    for (size_t i = 0; i < LENGTH_OF(lengths); i++) {
        struct buffer file = {0}, records = {0};
        append_number(&file, 4, lengths[i] << 16);
        buffer_append(&file, "\x5E\x1E\0\0\0\1\x01\x26\x06\x1F\xE2\xE8\xE2\xC1", 14);
        buffer_repeat(&file, 0, 257 - file.length);
        buffer_append_text(&file, "ustar");
        buffer_repeat(&file, 0, lengths[i] - file.length);
        join_smf(buffer_bytes(&file), &records);
        expect_records("a lookalike", lengths[i], &file, ALL_AT_ONCE, &records);
        buffer_free(&file);
        buffer_free(&records);
    }
}

RUN_TESTS(cmocka_unit_test(every_form_gives_the_same_records_even_one_byte_at_a_time),
          cmocka_unit_test(lookalikes_do_not_make_a_sound_file_damaged),
          cmocka_unit_test(files_can_be_joined), cmocka_unit_test(wrappers_nest_in_any_order),
          cmocka_unit_test(variable_records_may_be_mere_chunks_of_a_file),
          cmocka_unit_test(records_may_be_longer_than_one_segment),
          cmocka_unit_test(a_file_cut_at_any_length_gives_only_true_records),
          cmocka_unit_test(rubbish_between_records_is_reported_and_costs_none),
          cmocka_unit_test(a_record_that_runs_into_the_next_file_is_dropped),
          cmocka_unit_test(dumps_of_different_framings_can_be_joined),
          cmocka_unit_test(other_files_than_smf_may_gain_lengths_on_their_way),
          cmocka_unit_test(old_records_after_the_end_of_a_frame_stay_unread_after_damage),
          cmocka_unit_test(blanks_or_zeros_after_the_last_record_are_padding),
          cmocka_unit_test(no_signature_wins_over_an_smf_header))
