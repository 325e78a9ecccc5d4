/*
 * The folder of a Data Package. It appears whole or not at all, and replaces only another package.
 */
#pragma once

#include "cli/job.h"
#include "readers/package.h"

struct package_folder {
    struct job *job;
    struct buffer path;    /* without a separator at its end, and with links followed */
    struct buffer hidden;  /* a name beside it that nothing else has */
    struct file_set older; /* the files of the package that is there */
    struct output *outputs[PACKAGE_NO_FILE];
    char names[PACKAGE_NO_FILE][32];
};

/* Checks that -o names no folder yet, or one that may be replaced. The job has listed its files. */
enum exit_status package_folder_claim(struct package_folder *folder, struct job *job);

bool package_folder_open(struct package_folder *folder, enum package_file file, const char *name,
                         struct output *output);

/* Closes the outputs and frees `folder`. Returns true if the package is now in its place. */
bool package_folder_close(struct package_folder *folder, bool keep);
