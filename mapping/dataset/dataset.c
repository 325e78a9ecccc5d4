/* Reading the inputs into a dataset. */
#include "mapping/dataset/dataset_state.h"

#include "core/workers.h"
#include "mapping/dataset/broken_records.h"
#include "mapping/site/kept_site.h"
#include "readers/histories.h"

#define USUAL_SORT_BUDGET (64 * MEBIBYTE)

static void *begin_file(void *context, size_t worker, size_t file)
{
    struct dataset *dataset = context;
    struct collector *collector = &dataset->collectors[worker];
    collector->intake.file = file;
    collector->intake.assumed_origin =
        assumed_origin_of(&dataset->assumed, &dataset->files->files.items[file]);
    return collector;
}

static bool open_histories(struct dataset *dataset)
{
    const struct dataset_options *options = &dataset->options;
    struct file_set *files = dataset->files;
    const struct diagnostics *diagnostics = &options->files.diagnostics;
    bool is_open = file_set_open_histories(
        files, (struct time_span){options->filter.from, options->filter.to}, diagnostics);
    for (size_t i = 0; is_open && options->site && i < files->files.count; i++) {
        const struct file *file = &files->files.items[i];
        if (file->history && !file->kept && !file->history->is_borrowed)
            is_open = site_take_kept(options->site, file->history->history, diagnostics);
    }
    return is_open && assumed_systems_init(&dataset->assumed, files, options->assumed_system);
}

static bool make_collectors(struct dataset *dataset)
{
    const struct dataset_options *options = &dataset->options;
    size_t budget = options->sort_budget ? options->sort_budget : USUAL_SORT_BUDGET;
    size_t lanes = MAXIMUM(MINIMUM(options->files.jobs, dataset->files->files.count), 1);
    dataset->facts = sorter_create(lanes, budget / 8);
    dataset->measurements = sorter_create(lanes, budget);
    dataset->collectors = calloc(options->files.jobs, sizeof *dataset->collectors);
    for (size_t i = 0; dataset->collectors && i < options->files.jobs; i++) {
        dataset->collectors[i] = (struct collector){.purpose = options->purpose,
                                                    .assumed = &dataset->assumed,
                                                    .intake.zone = &options->zone,
                                                    .facts = dataset->facts,
                                                    .measurements = dataset->measurements,
                                                    .most_functions = options->most_functions,
                                                    .lane = i};
        if (!collector_init(&dataset->collectors[i]))
            return false;
    }
    return dataset->facts && dataset->measurements && dataset->collectors;
}

static bool collect(struct dataset *dataset)
{
    struct file_visitor visitor = {collector_handler(&dataset->options.purpose), begin_file,
                                   collector_end_file, dataset};
    if (!file_set_read(dataset->files, &dataset->options.files, &visitor))
        return false;
    for (size_t i = 0; i < dataset->options.files.jobs; i++) {
        struct collector *collector = &dataset->collectors[i];
        dataset->records_used += collector->records_used;
        dataset->pcie_records += collector->pcie_records;
        dataset->entry_count += collector->entry_count;
        dataset->judges_guests |= collector->has_guests && dataset->options.is_for_report;
        for (size_t j = 0; j < collector->namesakes.entries.count; j++)
            assumed_systems_offer(&dataset->assumed, collector->namesakes.entries.items[j]);
        if (!contents_merge(&dataset->contents, &collector->contents) ||
            !host_names_merge(&dataset->resolver.host_names, &collector->host_names))
            return false;
    }
    assumed_systems_settle(&dataset->assumed);
    return host_names_finish(&dataset->resolver.host_names) && sorter_finish(dataset->facts) &&
           sorter_finish(dataset->measurements);
}

static bool learn_facts(struct dataset *dataset)
{
    struct broken_records broken;
    broken_records_init(&broken);
    bool learnt = true;
    for (struct entry entry;
         learnt && entry_next(dataset->facts, &dataset->options.purpose, &entry);)
        learnt = entry.kind == ENTRY_PIECE ? broken_records_take_piece(&broken, &entry)
                                           : resolver_learn(&dataset->resolver, &entry);
    broken_records_report(&broken);
    dataset->files->summary.damaged += broken.incomplete;
    return learnt && !dataset->files->progress.stopped;
}

bool dataset_check_sorters(const struct dataset *dataset)
{
    const struct diagnostics *diagnostics = &dataset->options.files.diagnostics;
    return sorter_check(dataset->facts, diagnostics) &&
           sorter_check(dataset->measurements, diagnostics);
}

struct dataset *dataset_read(struct file_set *files, const struct dataset_options *options)
{
    struct dataset *dataset = calloc(1, sizeof *dataset);
    if (!dataset)
        return NULL;
    dataset->options = *options;
    dataset->options.files.jobs = MINIMUM(MAXIMUM(options->files.jobs, 1), MOST_JOBS);
    dataset->options.most_functions =
        options->most_functions ? options->most_functions : MOST_FUNCTIONS;
    dataset->files = files;

    contents_init(&dataset->contents);
    resolver_init(&dataset->resolver, options->site, &dataset->options.filter,
                  dataset->options.most_functions, &dataset->options.files.diagnostics);
    dataset_start_mapping(dataset);
    joining_init(&dataset->joining, options->joined_length, &dataset->options.zone);
    if (open_histories(dataset) && make_collectors(dataset)) {
        bool is_read = collect(dataset) && learn_facts(dataset);
        if (dataset_check_sorters(dataset) && is_read)
            return dataset;
    }
    dataset_free(dataset);
    return NULL;
}

double dataset_progress(const struct dataset *dataset)
{
    return dataset->entry_count ? (double)dataset->entries_reported / (double)dataset->entry_count
                                : 1;
}

void dataset_free(struct dataset *dataset)
{
    if (!dataset)
        return;
    for (size_t i = 0; dataset->collectors && i < dataset->options.files.jobs; i++)
        collector_free(&dataset->collectors[i]);
    free(dataset->collectors);
    assumed_systems_free(&dataset->assumed);
    sorter_free(dataset->facts);
    sorter_free(dataset->measurements);
    contents_free(&dataset->contents);
    resolver_free(&dataset->resolver);
    dataset_stop_mapping(dataset);
    joining_free(&dataset->joining);
    free(dataset);
}
