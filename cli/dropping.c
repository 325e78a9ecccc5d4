#include "cli/dropping.h"

#include "cli/job.h"
#include "cli/own_report.h"

static bool exists(const char *path)
{
    struct file_status status;
    return system_status(path, &status);
}

bool is_drop(char **words)
{
    bool is_all_files = system_takes_drops() && words[0] && strcmp(words[0], "help") != 0;
    for (size_t i = 0; is_all_files && command_at(i); i++)
        is_all_files = strcmp(words[0], command_at(i)->name) != 0;
    for (; is_all_files && *words; words++)
        is_all_files = exists(*words);
    return is_all_files;
}

/* A folder may come with a separator behind its name. */
static void name_beside(struct buffer *path, const char *neighbour, const char *name)
{
    path->length = 0;
    buffer_append_text(path, neighbour);
    path->length -= path->length > 1 && !*system_file_name(neighbour);
    const char *own = buffer_text(path);
    path->length = (size_t)(system_file_name(own) - own);
    buffer_append_text(path, name);
    buffer_text(path);
}

static bool push_word(struct drop *drop, const char *word)
{
    return ARRAY_PUSH(drop->words, (char *)word);
}

bool drop_make(struct drop *drop, char **words)
{
    *drop = (struct drop){0};
    name_beside(&drop->report, words[0], "zpcie-report.html");
    /* A file of that name that is no report is somebody's work. */
    for (int number = 2; !drop->report.failed && exists(drop->report.data) &&
                         !is_own_report(drop->report.data, NULL);
         number++) {
        char name[48];
        snprintf(name, sizeof name, "zpcie-report-%d.html", number);
        name_beside(&drop->report, words[0], name);
    }
    name_beside(&drop->adapters, words[0], "adapters.csv");
    bool is_made = !drop->report.failed && !drop->adapters.failed && push_word(drop, "report") &&
                   push_word(drop, "-o") && push_word(drop, drop->report.data);
    if (is_made && exists(drop->adapters.data))
        is_made = push_word(drop, "--adapters") && push_word(drop, drop->adapters.data);
    is_made = is_made && push_word(drop, "--");
    for (; is_made && *words; words++)
        if (strcmp(*words, drop->report.data) != 0 && strcmp(*words, drop->adapters.data) != 0)
            is_made = push_word(drop, *words);
    return is_made && push_word(drop, NULL);
}

void drop_free(struct drop *drop)
{
    free(drop->words.items);
    buffer_free(&drop->report);
    buffer_free(&drop->adapters);
}
