/* Making folders, temporary files and outputs, on Linux. */
#include "core/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/number.h"
#include "core/text.h"

enum {
    USUAL_MODE = 0666,
    FOLDER_MODE = 0777,
    PRIVATE_MODE = 0600,
    NAME_ATTEMPTS = 100,
    MOST_LINKS = 40
};

int system_create_secret(const char *path)
{
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
}

bool system_make_folder(const char *path)
{
    struct stat status;
    return mkdir(path, FOLDER_MODE) == 0 ||
           (errno == EEXIST && stat(path, &status) == 0 && S_ISDIR(status.st_mode));
}

/* Where the file system can exchange two names, there is no moment without a folder at `path`. */
bool system_replace_folder(const char *folder, const char *path, const char *aside)
{
    if (renameat2(AT_FDCWD, folder, AT_FDCWD, path, RENAME_EXCHANGE) == 0) {
        rename(folder, aside);
        return true;
    }
    if (rename(path, aside) != 0 && errno != ENOENT)
        return false;
    if (rename(folder, path) == 0)
        return true;
    int error = errno;
    rename(aside, path);
    errno = error;
    return false;
}

bool system_remove(const char *path)
{
    return remove(path) == 0;
}

struct folder_text system_scratch_folder(void)
{
    const char *folder = getenv("TMPDIR");
    struct folder_text result;
    TEXT_COPY(result.text, folder && *folder ? folder : "/tmp");
    return result;
}

static bool can_name_descriptors(void)
{
    return access("/proc/self/fd", X_OK) == 0;
}

bool system_open_scratch(struct scratch_file *file, bool needs_path)
{
    bool keeps_name = needs_path && !can_name_descriptors();
    *file = (struct scratch_file){.descriptor = -1, .has_name = keeps_name};
    if (!keeps_name)
        file->descriptor =
            open(system_scratch_folder().text, O_TMPFILE | O_RDWR | O_CLOEXEC, PRIVATE_MODE);
    if (file->descriptor < 0) {
        snprintf(file->path, sizeof file->path, "%s/zpcie-XXXXXX", system_scratch_folder().text);
        file->descriptor = mkostemp(file->path, O_CLOEXEC);
        if (file->descriptor >= 0 && !keeps_name)
            unlink(file->path);
    }
    if (!keeps_name)
        snprintf(file->path, sizeof file->path, "/proc/self/fd/%d", file->descriptor);
    return file->descriptor >= 0;
}

void system_close_scratch(struct scratch_file *file)
{
    if (file->descriptor < 0)
        return;
    close(file->descriptor);
    if (file->has_name)
        unlink(file->path);
    file->descriptor = -1;
}

static int folder_length(const char *path)
{
    return (int)(system_file_name(path) - path);
}

/* The descriptor that a path such as /dev/fd/1 stands for, or -1. */
static int descriptor_named(const char *path)
{
    char folder[PATH_MAX];
    struct stat own, status;
    uint128 number;
    snprintf(folder, sizeof folder, "%.*s.", folder_length(path), path);
    return parse_count(system_file_name(path), &number) && number <= INT_MAX &&
                   stat("/proc/self/fd", &own) == 0 && stat(folder, &status) == 0 &&
                   own.st_dev == status.st_dev && own.st_ino == status.st_ino
               ? (int)number
               : -1;
}

/* A link stays, and what it points to is written, even if that is not there yet. */
static char *follow_links(const char *path)
{
    char *current = strdup(path), target[PATH_MAX];
    for (int links = 0; current && descriptor_named(current) < 0; links++) {
        ssize_t length = readlink(current, target, sizeof target - 1);
        char *next = NULL;
        if (length < 0)
            break;
        if (links == MOST_LINKS)
            errno = ELOOP;
        else if (asprintf(&next, "%.*s%.*s", *target == '/' ? 0 : folder_length(current), current,
                          (int)length, target) < 0)
            next = NULL;
        free(current);
        current = next;
    }
    return current;
}

/* Gives the file a hidden name beside its own, by making it or by linking to it. */
static bool claim_temporary_name(struct output_file *file)
{
    char own_path[64];
    snprintf(own_path, sizeof own_path, "/proc/self/fd/%d", file->descriptor);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        if (asprintf(&file->temporary_path, "%.*s.zpcie-%d-%d.tmp", folder_length(file->path),
                     file->path, (int)getpid(), attempt) < 0)
            break;
        if (file->descriptor >= 0
                ? linkat(AT_FDCWD, own_path, AT_FDCWD, file->temporary_path, AT_SYMLINK_FOLLOW) == 0
                : (file->descriptor = open(file->temporary_path,
                                           O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, USUAL_MODE)) >=
                      0)
            return true;
        free(file->temporary_path);
        if (errno != EEXIST)
            break;
    }
    file->temporary_path = NULL;
    return false;
}

static void remove_at_exit(int status, void *path)
{
    (void)status;
    unlink(path);
    free(path);
}

/* Where a file system has no files without a name, an exit must not leave the hidden one. */
static bool create_hidden(struct output_file *file)
{
    if (!claim_temporary_name(file))
        return false;
    char *path = strdup(file->temporary_path);
    if (path && on_exit(remove_at_exit, path) != 0)
        free(path);
    return true; /* NOLINT(clang-analyzer-unix.Malloc): the handler has it */
}

/* A file without a name leaves nothing behind, even if the process is killed. */
static bool open_pending(struct output_file *file, const struct stat *older)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(file->path), file->path);
    if (can_name_descriptors())
        file->descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, USUAL_MODE);
    if (file->descriptor < 0 && !create_hidden(file))
        return false;
    if (older) {
        file->changes_owner = fchown(file->descriptor, (uid_t)-1, older->st_gid) != 0;
        file->changes_owner |= fchown(file->descriptor, older->st_uid, (gid_t)-1) != 0;
        fchmod(file->descriptor, older->st_mode & FOLDER_MODE);
    }
    return true;
}

bool system_create(struct output_file *file, const char *path)
{
    *file = (struct output_file){.descriptor = -1, .path = follow_links(path)};
    if (!file->path)
        return false;
    struct stat status;
    int stream = strcmp(path, "/dev/stdout") == 0 ? STANDARD_OUTPUT : descriptor_named(file->path);
    bool exists = stat(file->path, &status) == 0;
    if (stream < 0 && (!exists || S_ISREG(status.st_mode)))
        return (!exists || access(file->path, W_OK) == 0) &&
               open_pending(file, exists ? &status : NULL);
    free(file->path);
    file->path = NULL;
    file->descriptor = stream >= 0 ? fcntl(stream, F_DUPFD_CLOEXEC, STANDARD_ERROR + 1)
                                   : open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    return file->descriptor >= 0;
}

bool system_finish(struct output_file *file, bool keep)
{
    /* After a power cut, the name must not lead to an empty file in place of the older one. */
    if (keep && file->path && access(file->path, F_OK) == 0)
        keep = fsync(file->descriptor) == 0 || errno == EINVAL;
    keep = keep && (!file->path || file->temporary_path || claim_temporary_name(file));
    int error = errno;
    /* Some file systems tell only now that they are full. */
    bool is_closed = file->descriptor >= 0 && close(file->descriptor) == 0;
    if (keep && !(is_closed && (!file->path || rename(file->temporary_path, file->path) == 0))) {
        keep = false;
        error = errno;
    }
    if (!keep && file->temporary_path)
        unlink(file->temporary_path);
    free(file->temporary_path);
    free(file->path);
    *file = (struct output_file){.descriptor = -1};
    errno = error;
    return keep;
}
