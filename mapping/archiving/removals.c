/* The two ways in which a history forgets: one file, or all that is old. */
#include "mapping/archiving/changes.h"

#include "core/system.h"
#include "core/text.h"
#include "mapping/archiving/archiver.h"
#include "mapping/listings/kept_records.h"
#include "readers/histories.h"
#include "readers/layouts/record_types.h"

#include <stdlib.h>

/* How well a word fits a file, the best last. */
enum fit { FITS_NOT, FITS_HASH, FITS_NAME, FITS_PATH };

static enum fit fit_of(const char *word, const struct kept_file *file)
{
    enum { LEAST_DIGITS = 4 };
    const char *name = file->name + (text_starts_with(file->name, "./") ? 2 : 0),
               *wanted = word + (text_starts_with(word, "./") ? 2 : 0);
    size_t length = strlen(wanted), own = strlen(name);
    if (strcmp(name, wanted) == 0 && system_file_name(word) != word)
        return FITS_PATH;
    if (own >= length && strcmp(name + own - length, wanted) == 0 &&
        (own == length || strchr("/\\", name[own - length - 1])))
        return FITS_NAME;
    return length >= LEAST_DIGITS && text_starts_with(file->sha256, word) ? FITS_HASH : FITS_NOT;
}

static void complain(const kept_file_list *files, const char *word, enum fit best,
                     struct buffer *complaint)
{
    enum { MOST_LISTED = 8 };
    size_t count = 0;
    buffer_format(complaint,
                  best == FITS_NOT ? "the history has no file %.200s; its table `files` lists them"
                                   : "%.200s fits several files, so give the start of a hash:",
                  word);
    for (size_t i = files->count; best != FITS_NOT && i-- > 0;) {
        const struct kept_file *file = &files->items[i];
        if (fit_of(word, file) == best && ++count <= MOST_LISTED)
            buffer_format(complaint, "%s %.12s (%.50s, added %s)", count > 1 ? "," : "",
                          file->sha256, file->name,
                          zone_text(&(struct zone){0}, file->added / MINUTE * MINUTE).text);
    }
    if (count > MOST_LISTED)
        buffer_format(complaint, ", and %zu more in the table `files`", count - MOST_LISTED);
}

bool changes_remove(struct changes *changes, const char *name, struct buffer *complaint)
{
    kept_file_list files = {0};
    bool is_listed = history_list_files(changes->history, ALL_TIME, &files);
    enum fit best = FITS_NOT;
    size_t count = 0;
    int64_t id = 0;
    for (size_t i = 0; i < files.count; i++) {
        enum fit fit = fit_of(name, &files.items[i]);
        count = fit > best ? 1 : count + (fit == best && fit != FITS_NOT);
        id = fit > best ? files.items[i].id : id;
        best = MAXIMUM(best, fit);
    }
    if (is_listed && count != 1)
        complain(&files, name, best, complaint);
    kept_files_free(&files);
    struct fact_reach reach;
    if (!is_listed || count != 1 || !changes_forget(changes, id, &reach))
        return false;
    changes->has_forgotten = true;
    changes->has_lost_facts |= reach.has_only_word;
    changes->has_exposed_facts |= reach.contradicts;
    return true;
}

/*
 * The last record before the cutoff that gives one function's adapter or counters, or one system's
 * machine.
 */
struct last_word {
    struct last_word_key {
        struct description subject;
        int64_t is_fact;
    } key;
    int64_t time;
    ARRAY(struct record_address) records; /* of that time; none if it was a reset */
};

struct search {
    int64_t cutoff;
    struct map words;
};

static bool is_fact(enum record_role role)
{
    return role == ROLE_RMF_MACHINE || role == ROLE_SYSTEM || role == ROLE_FUNCTION;
}

static bool bears_on_later_rows(const struct record *record)
{
    enum record_role role = record->type->role;
    return is_fact(role) || role == ROLE_ACTIVITY || role == ROLE_SNAPSHOT || role == ROLE_RESET ||
           role == ROLE_ENABLE;
}

static bool take_word(void *context, const struct kept_record *kept)
{
    struct search *search = context;
    enum record_role role = kept->record.type->role;

    if (kept->start >= search->cutoff ||
        (!is_fact(role) && kept->start < search->cutoff - REACH_OF_A_SAMPLE))
        return true;
    struct last_word *word = map_obtain(
        &search->words, &(struct last_word_key){
                            description_key(kept->functions[0], PARTS_OF_FUNCTION), is_fact(role)});
    if (word && (word->time != kept->start || role == ROLE_RESET))
        word->records.count = 0;
    if (word)
        word->time = kept->start;
    return word && (role == ROLE_RESET ||
                    ARRAY_PUSH(word->records, ((struct record_address){kept->input->identity,
                                                                       kept->record.offset})));
}

static void release_word(void *entry)
{
    free(((struct last_word *)entry)->records.items);
}

static bool find_spared(const struct changes *changes, struct cutoff *cutoff)
{
    struct search search = {cutoff->time, MAP_OF(struct last_word_key, struct last_word)};
    struct dataset_options options = {
        {.keeps = bears_on_later_rows}, changes->options->files, .filter = FILTER_NONE};
    options.files.diagnostics = diagnostics_without_notes(&changes->options->files.diagnostics);
    options.files.strict = true;
    struct file_set files = {0};
    struct dataset *dataset = file_set_add_history(&files, changes->history,
                                                   (struct time_span){cutoff->time, cutoff->time})
                                  ? dataset_read(&files, &options)
                                  : NULL;
    bool is_found =
        dataset && dataset_finish(dataset, dataset_each_kept_record(dataset, take_word, &search));
    for (size_t i = 0; i < search.words.entries.count; i++) {
        const struct last_word *word = search.words.entries.items[i];
        for (size_t j = 0; j < word->records.count; j++)
            is_found &= map_obtain(&cutoff->spared, &word->records.items[j]) != NULL;
    }
    map_clear(&search.words, release_word);
    dataset_free(dataset);
    file_set_free(&files);
    return is_found;
}

/* A file that is wholly old, and has no say in what follows, need not be read to be dropped. */
static bool sort_out(struct changes *changes, struct file *file, int64_t time,
                     const kept_file_list *needed)
{
    time_span_list spans = {0};
    bool is_done = history_add_spans_of(changes->history, file->kept->id, &spans);
    bool has_old = false, is_needed = false;
    for (size_t i = 0; i < spans.count; i++) {
        has_old |= spans.items[i].start < time;
        is_needed |= spans.items[i].end >= time;
    }
    for (size_t i = 0; i < needed->count; i++)
        is_needed |= needed->items[i].id == file->kept->id;
    free(spans.items);
    bool goes_whole = !is_needed && (has_old || file->kept->added < time);
    file->is_skipped = goes_whole || !has_old;
    return is_done && (!goes_whole || history_forget_file(changes->history, file->kept->id));
}

bool changes_drop_before(struct changes *changes, int64_t time)
{
    struct cutoff cutoff = {time, MAP_OF(struct record_address, struct record_address)};
    struct file_set files = {0};
    kept_file_list needed = {0};
    bool is_done =
        find_spared(changes, &cutoff) &&
        history_list_files(changes->history, (struct time_span){time - DAY, time}, &needed) &&
        file_set_add_history(&files, changes->history, ALL_TIME);
    for (size_t i = 0; is_done && i < files.files.count; i++)
        is_done =
            !files.files.items[i].kept || sort_out(changes, &files.files.items[i], time, &needed);
    is_done = is_done && changes_trim(changes, &files, &cutoff) &&
              ARRAY_PUSH(changes->affected, ((struct time_span){ALL_TIME.start, time}));
    changes->has_forgotten = true;
    kept_files_free(&needed);
    file_set_free(&files);
    map_clear(&cutoff.spared, NULL);
    return is_done;
}
