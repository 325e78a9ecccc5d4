#include "cli/help.h"

#include "core/text.h"

enum { WIDTH = 80, OPTION_INDENT = 26 };

const char *const exit_status_help[] = {
    [EXIT_COMPLETE] = "everything was read",
    [EXIT_FAILED] = "no input was usable, the output could not be written, --strict met damage, or "
                    "verify could compare nothing",
    [EXIT_WRONG_USE] = "the command line, a site file or a what-if is wrong",
    [EXIT_DAMAGED] = "the output was written, but some input was damaged, missing or unreadable",
    [EXIT_ALARM] = "the output was written, and --fail-on found such a port or verify a "
                   "difference; this outranks 3",
};

/* The present line must be filled up to `indent`. */
static void append_wrapped(struct buffer *text, const char *words, size_t indent)
{
    for (size_t column = indent; *words; words += *words == ' ') {
        size_t length = strcspn(words, " ");
        if (column > indent && column + 1 + length > WIDTH) {
            buffer_format(text, "\n%*s", (int)indent, "");
            column = indent;
        }
        buffer_format(text, "%s%.*s", column > indent ? " " : "", (int)length, words);
        column += length + (column > indent);
        words += length;
    }
    buffer_append_byte(text, '\n');
}

bool next_line(const char **lines, char *line, size_t size)
{
    size_t length = strcspn(*lines, "\n");
    text_copy(line, MINIMUM(length + 1, size), *lines);
    *lines += length + ((*lines)[length] != '\0');
    return length > 0;
}

void help_overview(struct buffer *text)
{
    buffer_append_text(text,
                       "zpcie: " PROGRAM_SUMMARY "\n\nUsage: zpcie COMMAND [OPTION]... FILE...\n");
    for (size_t i = 0; command_at(i); i++) {
        if (command_at(i)->heading)
            buffer_format(text, "\n%s:\n", command_at(i)->heading);
        buffer_format(text, "  %-10s %s\n", command_at(i)->name, command_at(i)->summary);
    }
    buffer_append_byte(text, '\n');
    append_wrapped(text, FILE_HELP, 0);
    buffer_append_text(
        text, "\nExamples:\n  zpcie convert dumps/ -o pcie.jsonl\n"
              "  zpcie convert dumps/ --all -o archive\n"
              "  zpcie compare dumps/ -o compare.html\n"
              "  zpcie adapters dumps/ -o adapters.csv\n"
              "  zpcie report dumps/ --adapters adapters.csv -o report.html\n\nExit status:\n");
    for (size_t i = 0; i < LENGTH_OF(exit_status_help); i++) {
        buffer_format(text, "  %zu  ", i);
        append_wrapped(text, exit_status_help[i], 5);
    }
    buffer_append_text(
        text,
        "\n'zpcie COMMAND --help' gives a command's options; 'zpcie --version' the version.\n");
}

static void append_option(struct buffer *text, const struct option *option)
{
    size_t start = text->length;
    if (option->letter)
        buffer_format(text, "  -%c,", option->letter);
    buffer_format(text, "%s --%s %s", option->letter ? "" : "     ", option->name,
                  option->argument ? option->argument : "");
    size_t used = text->length - start;
    buffer_repeat(text, ' ', used < OPTION_INDENT ? OPTION_INDENT + 2 - used : 2);
    append_wrapped(text, option->help, OPTION_INDENT + 2);
}

void help_command(struct buffer *text, const struct command *command)
{
    buffer_format(text, "Usage: zpcie %s [OPTION]... %s\n\n", command->name, command->operands);
    append_wrapped(text, command->description, 0);
    if (command->usual_format)
        buffer_format(text, "The default format is %s.\n", command->usual_format->name);
    buffer_append_text(text, "\nExamples:\n");
    const char *lines = command->examples;
    for (char words[WIDTH], meaning[WIDTH];
         next_line(&lines, words, sizeof words) && next_line(&lines, meaning, sizeof meaning);)
        buffer_format(text, "  zpcie %s %s\n      %s\n", command->name, words, meaning);
    buffer_append_text(text, "\nOptions:\n");
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (command->options >> i & 1)
            append_option(text, &options[i]);
}
