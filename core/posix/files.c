/* Finding, reading and writing files, on Linux. */
#include "core/system.h"

#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static struct file_status status_of(const struct stat *status)
{
    enum file_kind kind = S_ISREG(status->st_mode)   ? FILE_REGULAR
                          : S_ISDIR(status->st_mode) ? FILE_FOLDER
                          : S_ISCHR(status->st_mode) ? FILE_DEVICE
                                                     : FILE_OTHER;
    return (struct file_status){kind, (uint64_t)status->st_size, status->st_dev, status->st_ino};
}

bool system_status(const char *path, struct file_status *status)
{
    struct stat own;
    if ((path ? stat(path, &own) : fstat(STANDARD_INPUT, &own)) != 0)
        return false;
    *status = status_of(&own);
    return true;
}

/* Pipes and devices are passed over, since opening one could wait for ever. */
static bool visit_entry(const FTSENT *entry, file_visit *visit, void *context)
{
    if (entry->fts_info == FTS_F) {
        struct file_status status = status_of(entry->fts_statp);
        return visit(context, entry->fts_path, &status, 0);
    }
    bool has_failed = entry->fts_info == FTS_SLNONE || entry->fts_info == FTS_DNR ||
                      entry->fts_info == FTS_ERR || entry->fts_info == FTS_NS;
    return !has_failed ||
           visit(context, entry->fts_path, NULL, entry->fts_errno ? entry->fts_errno : ENOENT);
}

bool system_walk(const char *folder, file_visit *visit, void *context)
{
    char *roots[] = {strdup(folder), NULL};
    FTS *tree = roots[0] ? fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, NULL) : NULL;
    bool goes_on = tree != NULL;
    for (const FTSENT *entry; goes_on && (entry = fts_read(tree));)
        goes_on = visit_entry(entry, visit, context);
    if (tree)
        fts_close(tree);
    free(roots[0]);
    return goes_on;
}

bool system_expand(const char *pattern, bool (*visit)(void *context, const char *path),
                   void *context)
{
    return visit(context, pattern);
}

char *system_full_path(const char *path)
{
    return realpath(path, NULL);
}

const char *system_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

int system_open(const char *path)
{
    return open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
}

bool system_close(int descriptor)
{
    return close(descriptor) == 0;
}

/* Whoever shares a stream may have made it non-blocking. */
static bool may_retry(int descriptor, short event)
{
    if (errno == EAGAIN)
        return poll(&(struct pollfd){descriptor, event, 0}, 1, -1) >= 0 || errno == EINTR;
    return errno == EINTR;
}

ssize_t system_read(int descriptor, void *data, size_t size)
{
    ssize_t count;
    while ((count = read(descriptor, data, size)) < 0 && may_retry(descriptor, POLLIN))
        ;
    return count;
}

ssize_t system_read_at(int descriptor, void *data, size_t size, uint64_t offset)
{
    ssize_t count;
    while ((count = pread(descriptor, data, size, (off_t)offset)) < 0 && errno == EINTR)
        ;
    return count;
}

bool system_write(int descriptor, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(descriptor, (const char *)data + done, size - done);
        if (count < 0 && !may_retry(descriptor, POLLOUT))
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool system_write_at(int descriptor, const void *data, size_t size, uint64_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t count =
            pwrite(descriptor, (const char *)data + done, size - done, (off_t)(offset + done));
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}
