/*
 * The libFuzzer targets. FUZZ_TARGET names the parser that gets the input: a layer, as for
 * --input-format, or `site`, `scenario` or `xml`, or `detect` to let the layers bid. What is read
 * goes on through the mapping; with `reports`, through those too. `patterns` holds the two ways to
 * read stored rows equal.
 */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "mapping/listings/listings.h"
#include "mapping/model/model.h"
#include "mapping/proof/verification.h"
#include "reports/document/report.h"
#include "reports/planning/changes/what_if.h"
#include "samples/generator.h"
#include "tests/support/stored_rows.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void take_samples(struct dataset *dataset)
{
    struct model_texts texts;
    struct value values[MOST_COLUMNS];
    for (struct sample sample; dataset_next(dataset, &sample);) {
        model_values(model_columns, model_column_count, &sample, NULL, &texts, values);
        for (size_t i = 0; i < model_column_count; i++)
            value_format((char[64]){0}, &values[i]);
    }
}

static void take_report(struct dataset *dataset, const struct settings *settings)
{
    struct report *report = report_create(settings);
    if (!report_gather(report, dataset))
        abort();
    capacity_prepare(&report->capacity);
    capacity_judge(&report->capacity);
    if (!what_if_apply(&report->capacity)) {
        report_free(report);
        return;
    }
    if (!report_finish(report))
        abort();
    json_object *document = json_object_new_object();
    report_add_to_document(report, &(struct json_builder){0}, document);
    json_object_put(document);
    report_free(report);
}

static bool take_object(void *context, struct bytes json)
{
    (void)context;
    json_tokener *tokener = json_tokener_new();
    json_object *object = json_tokener_parse_ex(tokener, (const char *)json.data, (int)json.length);
    json_tokener_free(tokener);
    return object && json_object_put(object);
}

static bool fill_dump(struct table *table, struct dataset *dataset)
{
    (void)table;
    return dump_objects(dataset, NULL, take_object, NULL);
}

static const struct listing {
    const struct purpose *purpose;
    void (*declare)(struct table *table);
    bool (*fill)(struct table *table, struct dataset *dataset);
} listings[] = {{&info_purpose, info_table, info_fill},
                {&inventory_purpose, inventory_table, inventory_fill},
                {&events_purpose, events_table, events_fill},
                {&dump_purpose, dump_table, fill_dump}};

static void take_listing(struct dataset *dataset, const struct listing *listing)
{
    struct table table;
    listing->declare(&table);
    if (!listing->fill(&table, dataset))
        abort();
    table_free(&table);
}

static void read_site_file(const char *path)
{
    struct site site = {0};
    site_read_adapters(&site, path, (struct bytes){0}, &(struct diagnostics){0});
    site_read_systems(&site, path, (struct bytes){0}, &(struct diagnostics){0});
    site_free(&site);
}

static bool append_to_buffer(void *buffer, const void *data, size_t length)
{
    buffer_append(buffer, data, length);
    return true;
}

/* Half an hour of the synthetic site's z/OS systems. */
static struct dataset *read_synthetic(struct file_set *files, struct buffer *dump)
{
    struct plan plan = USUAL_PLAN;
    plan.length = 30 * MINUTE;
    plan.has_history = true;
    if (!synthetic_smf(&plan, &(struct sink){append_to_buffer, dump}) ||
        !file_set_add_memory(files, "synthetic", buffer_bytes(dump)))
        abort();
    return dataset_read(files, &(struct dataset_options){.filter = FILTER_NONE});
}

static void apply_scenario(const char *path, struct dataset *dataset)
{
    struct settings settings = USUAL_SETTINGS;
    settings.speed_gbps = 25;
    if (scenario_read(&settings.scenario, path, &settings.diagnostics))
        take_report(dataset, &settings);
    scenario_free(&settings.scenario);
}

static void verify_against(const char *path, struct dataset *dataset)
{
    struct verification verification = {0};
    struct file_set files = {0};
    rmf_report_init(&verification.report);
    if (file_set_add_path(&files, path) &&
        rmf_report_read(&verification.report, &files, &(struct file_options){0}))
        verification_run(&verification, dataset, &(struct diagnostics){0});
    file_set_free(&files);
    verification_free(&verification);
}

/* False if the target is not one of those that read a file of the user's. */
static bool read_as_file(const char *target, struct bytes input)
{
    bool is_site = strcmp(target, "site") == 0, is_xml = strcmp(target, "xml") == 0;
    if (!is_site && !is_xml && strcmp(target, "scenario") != 0)
        return false;
    int file = memfd_create(target, 0);
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    if (write(file, input.data, input.length) != (ssize_t)input.length)
        abort();
    struct file_set files = {0};
    struct buffer dump = {0};
    struct dataset *dataset = is_site ? NULL : read_synthetic(&files, &dump);
    if (is_site)
        read_site_file(path);
    else
        (is_xml ? verify_against : apply_scenario)(path, dataset);
    dataset_free(dataset);
    file_set_free(&files);
    buffer_free(&dump);
    close(file);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *target = getenv("FUZZ_TARGET");
    if (target && read_as_file(target, (struct bytes){data, size}))
        return 0;
    if (target && strcmp(target, "patterns") == 0 &&
        !stored_rows_read_alike((struct bytes){data, size}))
        abort();
    const struct listing *listing = size % 8 < LENGTH_OF(listings) ? &listings[size % 8] : NULL;
    struct dataset_options options = {.filter = FILTER_NONE};
    if (listing)
        options.purpose = *listing->purpose;
    for (size_t i = 0; target && layer_at(i); i++)
        if (strcmp(layer_at(i)->name, target) == 0)
            options.files.forced_layer = layer_at(i);
    struct file_set files = {0};
    struct dataset *dataset = file_set_add_memory(&files, "fuzz", (struct bytes){data, size})
                                  ? dataset_read(&files, &options)
                                  : NULL;
    const struct settings settings = USUAL_SETTINGS;
    if (dataset && listing)
        take_listing(dataset, listing);
    else if (dataset && target && strcmp(target, "reports") == 0)
        take_report(dataset, &settings);
    else if (dataset)
        take_samples(dataset);
    dataset_free(dataset);
    file_set_free(&files);
    return 0;
}
