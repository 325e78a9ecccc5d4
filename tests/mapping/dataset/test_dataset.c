#include "tests/support/testing.h"

#include "mapping/dataset/dataset.h"
#include "mapping/dataset/sorter.h"
#include "samples/generator.h"
#include "tests/support/forms.h"

TEST(the_sorter_orders_what_it_spills)
{
    enum { COUNT = 5000 };
    struct sorter *sorter = sorter_create(2, 40000);
    struct buffer body = {0};
    buffer_repeat(&body, 'x', 300000);
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT; i++) {
        struct sort_key key = {(int64_t)random_below(&seed, 100) - 50, random_below(&seed, 100)};
        struct bytes head = {(const uint8_t *)&key, sizeof key};
        assert_true(
            sorter_add(sorter, i % 2, key, head,
                       bytes_first(buffer_bytes(&body), i % 1000 == 7 ? body.length : key.minor)));
    }
    assert_true(sorter_finish(sorter));
    struct sort_key key, previous = {INT64_MIN, 0};
    size_t count = 0;
    for (struct bytes entry; sorter_next(sorter, &key, &entry); previous = key, count++) {
        assert_true(key.major > previous.major ||
                    (key.major == previous.major && key.minor >= previous.minor));
        assert_memory_equal(entry.data, &key, sizeof key);
        assert_true(entry.length == sizeof key + key.minor ||
                    entry.length == sizeof key + body.length);
    }
    assert_int_equal(count, COUNT);
    sorter_free(sorter);
    buffer_free(&body);
}

TEST(counts_of_every_size_survive_packing)
{
    struct sample sample = {0}, copy;
    struct packed_counts storage;
    for (unsigned bits = 0; bits < 128; bits++) {
        sample_set(&sample, bits % COUNT_KINDS, ((uint128)1 << bits) - bits % 2);
        sample_unpack(sample_pack(&sample, &storage).data, &copy);
        assert_int_equal(copy.present, sample.present);
        for (enum count count = 0; count < COUNT_KINDS; count++)
            assert_true(!sample_has(&sample, count) || copy.counts[count] == sample.counts[count]);
    }
}

static struct buffer all_samples(const struct buffer *inputs, size_t budget, size_t jobs)
{
    struct file_set files = {0};
    for (size_t i = 0; i < 3; i++)
        assert_true(
            file_set_add_memory(&files, "synthetic", buffer_bytes(&inputs[(i + jobs) % 3])));
    struct dataset *dataset =
        dataset_read(&files, &(struct dataset_options){
                                 .files.jobs = jobs, .filter = FILTER_NONE, .sort_budget = budget});
    assert_non_null(dataset);
    struct buffer all = {0};
    struct packed_counts storage;
    for (struct sample sample; dataset_next(dataset, &sample);) {
        struct bytes packed = sample_pack(&sample, &storage);
        buffer_append(&all, sample.description, sizeof *sample.description);
        buffer_append(&all, &sample.start, sizeof sample.start);
        buffer_append(&all, packed.data, packed.length);
    }
    assert_true(dataset_finish(dataset, true));
    dataset_free(dataset);
    file_set_free(&files);
    return all;
}

TEST(spilling_and_threads_change_nothing)
{
    struct plan plan = USUAL_PLAN;
    plan.length = 3 * HOUR;
    struct buffer inputs[3] = {0};
    struct sink sinks[] = {buffer_as_sink(&inputs[0]), buffer_as_sink(&inputs[1]),
                           buffer_as_sink(&inputs[2])};
    assert_true(synthetic_smf(&plan, &sinks[0]) && synthetic_monwrite(&plan, 0, &sinks[1]) &&
                synthetic_monwrite(&plan, 1, &sinks[2]));
    struct buffer in_memory = all_samples(inputs, 0, 1),
                  spilled = all_samples(inputs, 8 * KIBIBYTE, 2);
    assert_true(in_memory.length > 3000 * sizeof(struct description));
    assert_true(bytes_equal(buffer_bytes(&in_memory), buffer_bytes(&spilled)));
    for (size_t i = 0; i < LENGTH_OF(inputs); i++)
        buffer_free(&inputs[i]);
    buffer_free(&in_memory);
    buffer_free(&spilled);
}

RUN_TESTS(cmocka_unit_test(the_sorter_orders_what_it_spills),
          cmocka_unit_test(counts_of_every_size_survive_packing),
          cmocka_unit_test(spilling_and_threads_change_nothing))
