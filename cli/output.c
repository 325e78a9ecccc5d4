#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { USUAL_MODE = 0666, FOLDER_MODE = 0777, NAME_ATTEMPTS = 100 };

static bool report_failure(struct output *output, int error)
{
    const char *remedy = error == ENOSPC || error == EDQUOT || error == EFBIG
                             ? "make room, or write elsewhere with -o"
                             : "check the folder and its permissions";
    output->is_closed_pipe = error == EPIPE;
    return !output->is_closed_pipe &&
           diagnose_error(output->diagnostics, output->path ? output->path : "standard output",
                          "cannot be written: %s; %s", system_error(error).text, remedy);
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Gives the file a hidden name beside its own, by making it or by linking to it. */
static bool claim_temporary_name(struct output *output)
{
    char own_path[64];
    snprintf(own_path, sizeof own_path, "/proc/self/fd/%d", output->descriptor);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        if (asprintf(&output->temporary_path, "%.*s.zpcie-%d-%d.tmp", folder_length(output->path),
                     output->path, (int)getpid(), attempt) < 0)
            break;
        if (output->descriptor >= 0
                ? linkat(AT_FDCWD, own_path, AT_FDCWD, output->temporary_path, AT_SYMLINK_FOLLOW) ==
                      0
                : (output->descriptor =
                       open(output->temporary_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                            USUAL_MODE)) >= 0)
            return true;
        free(output->temporary_path);
        if (errno != EEXIST)
            break;
    }
    output->temporary_path = NULL;
    return false;
}

/* A file without a name leaves nothing behind, even if the process is killed. */
static bool open_pending(struct output *output)
{
    struct buffer folder = {0};
    buffer_format(&folder, "%.*s.", folder_length(output->path), output->path);
    if (access("/proc/self/fd", X_OK) == 0)
        output->descriptor =
            open(buffer_text(&folder), O_TMPFILE | O_WRONLY | O_CLOEXEC, USUAL_MODE);
    buffer_free(&folder);
    output->is_pending = true;
    return output->descriptor >= 0 || claim_temporary_name(output);
}

bool output_open(struct output *output, const char *path, const struct diagnostics *diagnostics)
{
    *output =
        (struct output){.diagnostics = diagnostics, .descriptor = STDOUT_FILENO, .is_open = true};
    if (!path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return true;
    struct stat status;
    bool exists = stat(path, &status) == 0, is_file = !exists || S_ISREG(status.st_mode);
    output->descriptor = -1;
    /* A symbolic link stays, and what it points to is replaced. */
    output->path = exists && is_file ? realpath(path, NULL) : strdup(path);
    if (output->path && !is_file)
        output->descriptor = open(path, O_WRONLY | O_CLOEXEC);
    else if (output->path && (!exists || access(path, W_OK) == 0) && open_pending(output) && exists)
        fchmod(output->descriptor, status.st_mode & FOLDER_MODE);
    return output->descriptor >= 0 || report_failure(output, errno);
}

bool output_rename(struct output *output, const char *path)
{
    char *copy = strdup(path);
    if (copy) {
        free(output->path);
        output->path = copy;
    }
    return copy != NULL;
}

bool output_write(void *context, const void *data, size_t length)
{
    struct output *output = context;
    for (size_t done = 0; done < length;) {
        ssize_t count = write(output->descriptor, (const char *)data + done, length - done);
        if (count < 0 && errno != EINTR)
            return report_failure(output, errno);
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool output_close(struct output *output, bool keep)
{
    if (!output->is_open)
        return keep;
    if (keep && output->is_pending && !output->temporary_path && !claim_temporary_name(output))
        keep = report_failure(output, errno);
    /* Some file systems tell only now that they are full. */
    if (output->descriptor >= 0 && close(output->descriptor) != 0 && keep)
        keep = report_failure(output, errno);
    if (keep && output->temporary_path && rename(output->temporary_path, output->path) != 0)
        keep = report_failure(output, errno);
    if (!keep && output->temporary_path)
        unlink(output->temporary_path);
    free(output->temporary_path);
    free(output->path);
    *output = (struct output){.is_closed_pipe = output->is_closed_pipe};
    return keep;
}

bool make_folder(const char *path, const struct diagnostics *diagnostics)
{
    char *parent = strdup(path);
    for (char *slash = parent; slash && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(parent, FOLDER_MODE);
    }
    free(parent);
    struct stat status;
    if (mkdir(path, FOLDER_MODE) == 0 ||
        (errno == EEXIST && stat(path, &status) == 0 && S_ISDIR(status.st_mode)))
        return true;
    return diagnose_error(diagnostics, path, "cannot make this folder: %s; name another with -o",
                          system_error(errno).text);
}
