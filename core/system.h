/*
 * All that differs between operating systems. Each system implements this in a folder of its own.
 * Paths are UTF-8, and a function that fails sets errno.
 */
#pragma once

#include <sys/types.h>
#include <time.h>

#include "core/bytes.h"

enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR };

/*
 * The message for an errno value. The text is valid until the end of the expression that made it.
 */
struct error_text {
    char text[128];
};

struct error_text system_error(int number);

/* ---- The process ---- */

/*
 * Makes the standard streams safe to use. Returns the words of the command line, which stay valid
 * until the program ends.
 */
char **system_start(char **words);

size_t system_processor_count(void);

bool system_is_terminal(int descriptor);

/* Whether it is a terminal that obeys the codes for colour and for clearing a line. */
bool system_obeys_codes(int descriptor);

/* The width of standard output in columns; 0 if it is not a terminal. */
size_t system_terminal_width(void);

/*
 * After this, Ctrl-C and SIGTERM no longer end the program, and system_is_interrupted tells whether
 * one came. Call it before any thread starts.
 */
void system_catch_interrupts(void);
bool system_is_interrupted(void);

/* Now, as an instant. */
static inline int64_t system_time(void)
{
    return (int64_t)time(NULL) * 1000;
}

void system_pause(int milliseconds);

/* Fills `bytes` with random data that is good enough for a secret key. */
bool system_random(uint8_t *bytes, size_t count);

/* Whether files that are dropped on a program start it with their names. */
bool system_takes_drops(void);

/* Whether the program has a window that closes when it ends. Only then do the next two work. */
bool system_has_own_window(void);

/* Opens a file in the user's browser, or whatever else is meant for it. */
bool system_show_file(const char *path);
void system_await_key(void);

/* ---- Files to read ---- */

enum file_kind { FILE_REGULAR, FILE_FOLDER, FILE_DEVICE, FILE_OTHER };

struct file_status {
    enum file_kind kind;
    uint64_t size, device, inode;
};

/* With a NULL `path`, this gives the status of standard input. */
bool system_status(const char *path, struct file_status *status);

/*
 * Called for each regular file below a folder; links are followed. If an entry cannot be examined,
 * `status` is NULL and `error` says why.
 */
typedef bool file_visit(void *context, const char *path, const struct file_status *status,
                        int error);
bool system_walk(const char *folder, file_visit *visit, void *context);

/*
 * On a system whose shell leaves wildcards to the program, this visits each file that matches.
 * Elsewhere, or if nothing matches, it visits `pattern` itself.
 */
bool system_expand(const char *pattern, bool (*visit)(void *context, const char *path),
                   void *context);

/* The absolute form of a path, which the caller frees; NULL if it has none. */
char *system_full_path(const char *path);

/* What follows the last separator. */
const char *system_file_name(const char *path);

int system_open(const char *path);
bool system_close(int descriptor);

/* Both wait for data. They return 0 at the end, and -1 on failure. */
ssize_t system_read(int descriptor, void *data, size_t size);
ssize_t system_read_at(int descriptor, void *data, size_t size, uint64_t offset);

/* False if nothing came to read in that time. */
bool system_await_input(int descriptor, int milliseconds);

/* ---- Files to write ---- */

/* Both go on until all the data is written. */
bool system_write(int descriptor, const void *data, size_t size);
bool system_write_at(int descriptor, const void *data, size_t size, uint64_t offset);

/* A new file that only its owner can read; -1 if it cannot be made, or is there already. */
int system_create_secret(const char *path);

/* Also returns true if the folder exists already. */
bool system_make_folder(const char *path);

/*
 * Gives a folder the name `path`. A folder that had that name gets the name `aside`, and is not
 * deleted. If this fails, nothing has changed.
 */
bool system_replace_folder(const char *folder, const char *path, const char *aside);

/* Deletes a file, or a folder that is empty. */
bool system_remove(const char *path);

/* A temporary file. Where the system allows, it is deleted even if the process is killed. */
struct scratch_file {
    int descriptor; /* of no use if a path was asked for */
    char path[512]; /* by which a library can open it */
    bool has_name;
};

struct folder_text {
    char text[480];
};

struct folder_text system_scratch_folder(void);
bool system_open_scratch(struct scratch_file *file, bool needs_path);
void system_close_scratch(struct scratch_file *file);

/*
 * An output. A regular file appears under its name whole or not at all. A device, a pipe or
 * standard output is written in place.
 */
struct output_file {
    int descriptor;
    char *path;           /* that it will get; NULL if it is written in place */
    char *temporary_path; /* that it has meanwhile, if any */
    bool changes_owner;   /* the file that it replaces has an owner that it cannot be given */
};

/* The caller must call system_finish, even if this fails. */
bool system_create(struct output_file *file, const char *path);

/*
 * Gives the file its final name if `keep` is true, and otherwise deletes it. Returns true if the
 * file was kept.
 *
 * It can happen that the older file is gone, and the new one cannot be renamed. Then
 * `temporary_path` stays set so that the user can be told, and the caller frees it.
 */
bool system_finish(struct output_file *file, bool keep);
