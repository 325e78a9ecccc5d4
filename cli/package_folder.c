#include "cli/package_folder.h"

#include <errno.h>
#include <inttypes.h>

#include "cli/own_report.h"
#include "core/number.h"

static const char *path_of(struct buffer *path, const char *folder, const char *name)
{
    path->length = 0;
    buffer_format(path, "%s%s", folder, name);
    return buffer_text(path);
}

static bool choose_names(struct package_folder *folder, const char *given)
{
    char *full = system_full_path(given);
    struct buffer *path = &folder->path;
    buffer_append_text(path, full ? full : given);
    free(full);
    while (path->length > 1 && !*system_file_name(buffer_text(path)))
        path->length--;
    const char *text = buffer_text(path);
    uint8_t random[sizeof(uint64_t)] = {0};
    system_random(random, sizeof random);
    buffer_format(&folder->hidden, "%.*s.zpcie-%016" PRIx64, (int)(system_file_name(text) - text),
                  text, load64(random));
    buffer_text(&folder->hidden);
    return !path->failed && !folder->hidden.failed;
}

/* The first file that shows the folder to be no package of zpcie's; NULL if there is none. */
static const char *find_foreign_file(const struct package_folder *folder)
{
    const struct file *files = folder->older.files.items;
    bool is_described = files[0].error == EISDIR;
    for (size_t i = 0; files[0].error != EISDIR && i < folder->older.files.count; i++) {
        const char *name = files[i].path + MINIMUM(folder->path.length + 1, strlen(files[i].path));
        if (package_file_named(name) == PACKAGE_NO_FILE)
            return files[i].path;
        is_described |=
            package_file_named(name) == PACKAGE_DESCRIPTION && is_own_package(files[i].path);
    }
    return is_described ? NULL : files[0].path;
}

enum exit_status package_folder_claim(struct package_folder *folder, struct job *job)
{
    const char *given = job_option(job, OPTION_OUTPUT);
    struct file_status status;
    *folder = (struct package_folder){.job = job};
    if (!choose_names(folder, given))
        return console_status(&job->console, false);
    if (!system_status(folder->path.data, &status))
        return EXIT_COMPLETE;
    if (status.kind != FILE_FOLDER)
        return wrong_use("convert", "--all writes a folder, and %s is a file; give -o another name",
                         given);
    if (!file_set_add_path(&folder->older, folder->path.data))
        return console_status(&job->console, false);
    file_set_sort(&folder->older);
    const char *foreign = find_foreign_file(folder);
    if (foreign)
        return wrong_use("convert",
                         "%s is not just a package that zpcie wrote, since it holds %s, so it is "
                         "not replaced; give -o a new folder",
                         given, system_file_name(foreign));
    enum exit_status result = EXIT_COMPLETE;
    for (size_t i = 0; result == EXIT_COMPLETE && i < folder->older.files.count; i++)
        result = job_check_target(job, folder->older.files.items[i].path);
    return result;
}

static bool make_parent(const struct package_folder *folder)
{
    struct buffer parent = {0};
    const char *path = folder->path.data;
    buffer_format(&parent, "%.*s.", (int)(system_file_name(path) - path), path);
    bool is_made = make_folder(buffer_text(&parent), &folder->job->diagnostics);
    buffer_free(&parent);
    return is_made;
}

/* Until all are whole, the files are written beside the folder, where a kill leaves nothing. */
bool package_folder_open(struct package_folder *folder, enum package_file file, const char *name,
                         struct output *output)
{
    struct buffer path = {0}, shown = {0};
    TEXT_COPY(folder->names[file], name);
    folder->outputs[file] = output;
    buffer_format(&shown, "%s/%s", job_option(folder->job, OPTION_OUTPUT), name);
    bool is_open =
        make_parent(folder) && output_open_as(output, path_of(&path, folder->hidden.data, name),
                                              buffer_text(&shown), &folder->job->diagnostics);
    buffer_free(&path);
    buffer_free(&shown);
    return is_open;
}

static bool close_into(struct package_folder *folder, const char *place, bool keep)
{
    struct buffer path = {0};
    for (size_t file = 0; file < PACKAGE_NO_FILE; file++) {
        path.length = 0;
        buffer_format(&path, "%s/%s", place, folder->names[file]);
        if (folder->outputs[file])
            keep = output_close(folder->outputs[file],
                                keep && output_rename(folder->outputs[file], buffer_text(&path)));
    }
    buffer_free(&path);
    return keep;
}

static void remove_package(const char *folder)
{
    struct file_set set = {0};
    file_set_add_path(&set, folder);
    for (size_t i = 0; i < set.files.count; i++)
        if (package_file_named(system_file_name(set.files.items[i].path)) != PACKAGE_NO_FILE)
            system_remove(set.files.items[i].path);
    system_remove(folder);
    file_set_free(&set);
}

bool package_folder_close(struct package_folder *folder, bool keep)
{
    const struct diagnostics *diagnostics = &folder->job->diagnostics;
    const char *hidden = buffer_text(&folder->hidden);
    struct buffer aside = {0};
    path_of(&aside, hidden, ".old");
    bool is_made = keep && !aside.failed && make_folder(hidden, diagnostics);
    keep = close_into(folder, hidden, is_made) &&
           (system_replace_folder(hidden, folder->path.data, aside.data) ||
            diagnose_error(diagnostics, job_option(folder->job, OPTION_OUTPUT),
                           "the package cannot be put here: %s; name another folder with -o",
                           system_error(errno).text));
    if (is_made)
        remove_package(keep ? aside.data : hidden);
    buffer_free(&aside);
    buffer_free(&folder->path);
    buffer_free(&folder->hidden);
    file_set_free(&folder->older);
    return keep;
}
