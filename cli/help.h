/* The text of --help. */
#pragma once

#include "cli/job.h"

#define PROGRAM_SUMMARY "convert, compare and plan with the PCIe data of z/OS and z/VM"
#define FILE_HELP                                                                                 \
    "FILE is an SMF dump, a z/VM monitor file, snapshots from zpcie-collect, the output of "      \
    "convert, a folder, or - for standard input. Its framing, compression and packing are found " \
    "from its contents."

extern const char *const exit_status_help[EXIT_ALARM + 1];

void help_overview(struct buffer *text);
void help_command(struct buffer *text, const struct command *command);

/* Copies the next line of `*lines` and steps past it. False at the end. */
bool next_line(const char **lines, char *line, size_t size);
