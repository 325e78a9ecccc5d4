/* Walking folders and expanding wildcards, on Windows. Names are joined with `/`, as elsewhere. */
#include "core/windows/wide.h"

#include <errno.h>

#include "core/array.h"

/* Owns its texts. */
typedef ARRAY(char *) path_list;

static void free_paths(path_list *paths)
{
    for (size_t i = 0; i < paths->count; i++)
        free(paths->items[i]);
    free(paths->items);
}

static bool add_joined(path_list *paths, const char *folder, const char *name, size_t length)
{
    struct buffer path = {0};
    buffer_format(&path, "%s%s%.*s", folder, *system_file_name(folder) ? "/" : "", (int)length,
                  name);
    buffer_text(&path);
    if (!path.failed && ARRAY_PUSH(*paths, path.data))
        return true;
    buffer_free(&path);
    errno = ENOMEM;
    return false;
}

/* Windows' own matching would also take the short names of old, so that `*.smf` finds `a.smf74`. */
static bool matches(const wchar_t *pattern, const wchar_t *name)
{
    const wchar_t *after_star = NULL, *taken_until = NULL;
    while (*name) {
        if (*pattern == L'*') {
            after_star = ++pattern;
            taken_until = name;
        } else if (*pattern == L'?' ||
                   (*pattern && CompareStringOrdinal(pattern, 1, name, 1, TRUE) == CSTR_EQUAL)) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++taken_until;
        } else {
            return false;
        }
    }
    return pattern[wcsspn(pattern, L"*")] == L'\0';
}

static HANDLE begin_search(const char *folder, WIN32_FIND_DATAW *entry)
{
    path_list all = {0};
    wchar_t *wide = add_joined(&all, folder, "*", 1) ? wide_path(all.items[0]) : NULL;
    HANDLE search = wide ? FindFirstFileW(wide, entry) : INVALID_HANDLE_VALUE;
    if (wide && search == INVALID_HANDLE_VALUE)
        take_last_error();
    free(wide);
    free_paths(&all);
    return search;
}

static bool list_folder(path_list *paths, const char *folder, const wchar_t *pattern)
{
    WIN32_FIND_DATAW entry;
    HANDLE search = begin_search(folder, &entry);
    bool is_listed = search != INVALID_HANDLE_VALUE;
    for (bool has_entry = is_listed; has_entry && is_listed;) {
        if (wcscmp(entry.cFileName, L".") != 0 && wcscmp(entry.cFileName, L"..") != 0 &&
            matches(pattern, entry.cFileName)) {
            char *name = narrow_text(entry.cFileName);
            is_listed = name && add_joined(paths, folder, name, strlen(name));
            free(name);
        }
        has_entry = FindNextFileW(search, &entry);
        is_listed =
            is_listed && (has_entry || GetLastError() == ERROR_NO_MORE_FILES || take_last_error());
    }
    if (search != INVALID_HANDLE_VALUE)
        FindClose(search);
    return is_listed;
}

/* Each path that was found, with the folder that it lies in. Links can lead in a circle. */
struct ancestor {
    struct file_status status;
    size_t parent;
};

typedef ARRAY(struct ancestor) ancestry;

static bool leads_back(const ancestry *found, size_t index)
{
    const struct file_status *own = &found->items[index].status;
    while (index > 0) {
        index = found->items[index].parent;
        if (found->items[index].status.device == own->device &&
            found->items[index].status.inode == own->inode)
            return true;
    }
    return false;
}

bool system_walk(const char *folder, file_visit *visit, void *context)
{
    path_list paths = {0};
    ancestry found = {0};
    bool goes_on = add_joined(&paths, "", folder, strlen(folder)) && ARRAY_RESERVE(found, 1);
    for (size_t i = 0; goes_on && i < paths.count; i++) {
        const char *path = paths.items[i];
        size_t first_child = paths.count;
        struct file_status *status = &found.items[i].status;
        if (!system_status(path, status) ||
            (status->kind == FILE_FOLDER && !leads_back(&found, i) &&
             !list_folder(&paths, path, L"*")))
            goes_on = errno != ENOMEM && visit(context, path, NULL, errno);
        else if (status->kind == FILE_REGULAR)
            goes_on = visit(context, path, status, 0);
        goes_on = goes_on && ARRAY_RESERVE(found, paths.count);
        for (size_t child = first_child; goes_on && child < paths.count; child++)
            found.items[child].parent = i;
    }
    free_paths(&paths);
    free(found.items);
    return goes_on;
}

/* Replaces each path by those that one more part of the pattern leads to. */
static bool expand_part(path_list *paths, const char *part, size_t length)
{
    path_list longer = {0};
    wchar_t *pattern = wide_text(part, (int)length);
    bool is_done = pattern != NULL, is_wild = pattern && wcspbrk(pattern, L"*?");
    for (size_t i = 0; is_done && i < paths->count; i++)
        is_done = is_wild ? list_folder(&longer, paths->items[i], pattern) || errno != ENOMEM
                          : add_joined(&longer, paths->items[i], part, length);
    free(pattern);
    free_paths(paths);
    *paths = longer;
    return is_done;
}

bool system_expand(const char *pattern, bool (*visit)(void *context, const char *path),
                   void *context)
{
    const char *rest = strpbrk(pattern + (strncmp(pattern, "\\\\?\\", 4) == 0 ? 4 : 0), "*?");
    if (!rest)
        return visit(context, pattern);
    while (rest > pattern && !strchr("/\\:", rest[-1]))
        rest--;
    path_list paths = {0};
    bool goes_on = add_joined(&paths, "", pattern, (size_t)(rest - pattern)), has_match = false;
    for (size_t length; goes_on && *rest; rest += length + strspn(rest + length, "/\\"))
        goes_on = expand_part(&paths, rest, length = strcspn(rest, "/\\"));
    for (size_t i = 0; goes_on && i < paths.count; i++) {
        struct file_status status;
        if (system_status(paths.items[i], &status)) {
            has_match = true;
            goes_on = visit(context, paths.items[i]);
        }
    }
    free_paths(&paths);
    return goes_on && (has_match || visit(context, pattern));
}
