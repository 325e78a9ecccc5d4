/* Making folders, temporary files and outputs, on Windows. */
#include "core/windows/wide.h"

#include <errno.h>
#include <io.h>
#include <sddl.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/text.h"

int system_create_secret(const char *path)
{
    static const wchar_t only_owner[] = L"D:P(A;;FA;;;OW)";
    SECURITY_ATTRIBUTES attributes = {.nLength = sizeof attributes};
    wchar_t *wide = wide_path(path);
    HANDLE handle = INVALID_HANDLE_VALUE;
    if (wide && ConvertStringSecurityDescriptorToSecurityDescriptorW(
                    only_owner, SDDL_REVISION_1, &attributes.lpSecurityDescriptor, NULL))
        handle = CreateFileW(wide, GENERIC_WRITE, 0, &attributes, CREATE_NEW, 0, NULL);
    if (handle == INVALID_HANDLE_VALUE)
        take_last_error();
    LocalFree(attributes.lpSecurityDescriptor);
    free(wide);
    return descriptor_of(handle);
}

bool system_make_folder(const char *path)
{
    struct file_status status;
    if (system_status(path, &status) && status.kind == FILE_FOLDER)
        return true;
    wchar_t *wide = wide_path(path);
    bool is_made = wide && (CreateDirectoryW(wide, NULL) || take_last_error());
    free(wide);
    return is_made;
}

static bool move_folder(const char *folder, const char *path)
{
    wchar_t *from = wide_path(folder), *to = wide_path(path);
    bool is_moved = from && to && (MoveFileExW(from, to, 0) || take_last_error());
    free(from);
    free(to);
    return is_moved;
}

bool system_replace_folder(const char *folder, const char *path, const char *aside)
{
    if (!move_folder(path, aside) && errno != ENOENT)
        return false;
    if (move_folder(folder, path))
        return true;
    int error = errno;
    move_folder(aside, path);
    errno = error;
    return false;
}

bool system_remove(const char *path)
{
    wchar_t *wide = wide_path(path);
    bool is_removed = wide && (DeleteFileW(wide) || RemoveDirectoryW(wide) || take_last_error());
    free(wide);
    return is_removed;
}

struct folder_text system_scratch_folder(void)
{
    struct folder_text result = {"."};
    wchar_t wide[MAX_PATH + 1];
    DWORD length = GetEnvironmentVariableW(L"TMPDIR", wide, LENGTH_OF(wide));
    if (length == 0)
        length = GetTempPathW(LENGTH_OF(wide), wide);
    char *folder = length > 0 && length < LENGTH_OF(wide) ? narrow_text(wide) : NULL;
    if (folder)
        TEXT_COPY(result.text, folder);
    free(folder);
    return result;
}

static unsigned long long random_number(void)
{
    uint8_t bytes[sizeof(uint64_t)];
    return system_random(bytes, sizeof bytes) ? load64(bytes) : GetTickCount64();
}

/* A library cannot open a file that goes when it is closed, so such a one keeps its name. */
bool system_open_scratch(struct scratch_file *file, bool needs_path)
{
    snprintf(file->path, sizeof file->path, "%s/zpcie-%016llx", system_scratch_folder().text,
             random_number());
    file->descriptor = descriptor_of(open_handle(
        file->path, needs_path ? FILE_READ_ATTRIBUTES : GENERIC_READ | GENERIC_WRITE, CREATE_NEW,
        FILE_ATTRIBUTE_TEMPORARY | (needs_path ? 0 : FILE_FLAG_DELETE_ON_CLOSE)));
    file->has_name = needs_path;
    return file->descriptor >= 0;
}

void system_close_scratch(struct scratch_file *file)
{
    if (file->descriptor < 0)
        return;
    _close(file->descriptor);
    if (file->has_name)
        system_remove(file->path);
    file->descriptor = -1;
}

static bool set_to_vanish(int descriptor, bool vanishes)
{
    FILE_DISPOSITION_INFO disposition = {vanishes};
    return SetFileInformationByHandle(handle_of(descriptor), FileDispositionInfo, &disposition,
                                      sizeof disposition) ||
           take_last_error();
}

/* It is written under a hidden name, and goes with the process until it is finished. */
static bool open_pending(struct output_file *file, const char *path)
{
    struct buffer name = {0};
    buffer_format(&name, "%.*s.zpcie-%016llx.tmp", (int)(system_file_name(path) - path), path,
                  random_number());
    buffer_text(&name);
    file->temporary_path = name.data;
    errno = ENOMEM;
    if (name.failed || !(file->path = strdup(path)))
        return false;
    file->descriptor = descriptor_of(open_handle(name.data, GENERIC_WRITE | DELETE, CREATE_NEW, 0));
    if (file->descriptor >= 0)
        set_to_vanish(file->descriptor, true);
    return file->descriptor >= 0;
}

/* A file that Excel has open is found out now, and not after all the work. */
bool system_create(struct output_file *file, const char *path)
{
    *file = (struct output_file){.descriptor = -1};
    HANDLE older = open_handle(path, GENERIC_WRITE, OPEN_EXISTING, 0);
    if (older == INVALID_HANDLE_VALUE)
        return errno == ENOENT && open_pending(file, path);
    if (GetFileType(older) != FILE_TYPE_DISK)
        return (file->descriptor = descriptor_of(older)) >= 0;
    CloseHandle(older);
    return open_pending(file, path);
}

enum naming { NAMED, NOT_NAMED, OLDER_FILE_GONE };

/* Replacing, unlike moving, keeps the older file's permissions. It can fail half-way. */
static enum naming give_name(const struct output_file *file)
{
    wchar_t *from = wide_path(file->temporary_path), *to = wide_path(file->path);
    enum naming naming = from && to ? NAMED : NOT_NAMED;
    if (naming == NAMED &&
        !ReplaceFileW(to, from, NULL, REPLACEFILE_IGNORE_MERGE_ERRORS, NULL, NULL)) {
        DWORD error = GetLastError();
        bool is_older_gone = error == ERROR_UNABLE_TO_MOVE_REPLACEMENT ||
                             error == ERROR_UNABLE_TO_MOVE_REPLACEMENT_2;
        if (!MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING)) {
            take_last_error();
            naming = is_older_gone ? OLDER_FILE_GONE : NOT_NAMED;
        }
    }
    free(from);
    free(to);
    return naming;
}

bool system_finish(struct output_file *file, bool keep)
{
    struct file_status older;
    if (keep && file->path) {
        set_to_vanish(file->descriptor, false);
        keep = !system_status(file->path, &older) ||
               FlushFileBuffers(handle_of(file->descriptor)) || take_last_error();
    }
    int error = errno;
    bool is_closed = file->descriptor >= 0 && _close(file->descriptor) == 0;
    enum naming naming = keep && is_closed ? NAMED : NOT_NAMED;
    if (naming == NAMED && file->path)
        naming = give_name(file);
    error = keep && naming != NAMED ? errno : error;
    if (naming == NOT_NAMED && file->temporary_path)
        system_remove(file->temporary_path);
    if (naming != OLDER_FILE_GONE) {
        free(file->temporary_path);
        file->temporary_path = NULL;
    }
    free(file->path);
    *file = (struct output_file){.descriptor = -1, .temporary_path = file->temporary_path};
    errno = error;
    return naming == NAMED;
}
