#include "cli/console.h"

#include <inttypes.h>
#include <stdio.h>

#include "core/text.h"

void messages_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("severity", TEXT, NONE, "note or damage"),
        COLUMN("file", TEXT, NONE, "The file that it is about"),
        COLUMN("offset", COUNT, NONE, "The byte offset in it"),
        COLUMN("message", TEXT, NONE, "Cause and remedy; the first 200 messages are kept"),
    };
    table_init(table, "messages", NULL);
    TABLE_ADD_COLUMNS(table, columns);
}

static const char *const severity_names[] = {
    [SEVERITY_NOTE] = "note", [SEVERITY_DAMAGE] = "damage", [SEVERITY_ERROR] = "error"};

static void record_diagnostic(struct table *table, const struct diagnostic *diagnostic)
{
    enum { MOST_KEPT = 200 };
    if (table->row_count >= MOST_KEPT)
        return;
    table_set(table, "severity", value_text(severity_names[diagnostic->severity]));
    table_set(table, "file", value_text(diagnostic->file));
    table_set(table, "offset",
              diagnostic->offset == NO_OFFSET ? VALUE_MISSING
                                              : value_count((uint64_t)diagnostic->offset));
    table_set(table, "message", value_text(diagnostic->message));
    table_end_row(table);
}

void console_print(const char *format, ...)
{
    char text[8 * MESSAGE_SIZE];
    FORMAT_MESSAGE(text, format);
    system_write(STANDARD_ERROR, text, strlen(text));
}

static void print_diagnostic(const struct diagnostic *diagnostic)
{
    char offset[48] = "";
    if (diagnostic->offset != NO_OFFSET)
        snprintf(offset, sizeof offset, "offset %" PRId64 ": ", diagnostic->offset);
    console_print("zpcie: %s: %s%s%s%s\n", severity_names[diagnostic->severity],
                  diagnostic->file ? diagnostic->file : "", diagnostic->file ? ": " : "", offset,
                  diagnostic->message);
}

static void take_diagnostic(void *context, const struct diagnostic *diagnostic)
{
    struct console *console = context;
    pthread_mutex_lock(&console->lock);
    console->has_damage |= diagnostic->severity == SEVERITY_DAMAGE;
    console->has_error |= diagnostic->severity == SEVERITY_ERROR;
    if (console->record)
        record_diagnostic(console->record, diagnostic);
    if (diagnostic->severity != SEVERITY_NOTE || !console->is_quiet) {
        console_clear_progress(console);
        print_diagnostic(diagnostic);
    }
    pthread_mutex_unlock(&console->lock);
}

struct diagnostics console_diagnostics(struct console *console)
{
    return (struct diagnostics){take_diagnostic, console};
}

enum exit_status wrong_use(const char *command, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    FORMAT_MESSAGE(text, format);
    struct buffer clean = {0};
    text_append_clean(&clean, text_bytes(text));
    console_print("zpcie: %s\nTry 'zpcie %s%s--help'.\n", buffer_text(&clean),
                  command ? command : "", command ? " " : "");
    buffer_free(&clean);
    return EXIT_WRONG_USE;
}

enum exit_status console_status(struct console *console, bool succeeded)
{
    if (!succeeded && !console->has_error)
        print_diagnostic(&(struct diagnostic){SEVERITY_ERROR, NULL, NO_OFFSET, OUT_OF_MEMORY});
    if (!succeeded)
        return EXIT_FAILED;
    return console->has_damage ? EXIT_DAMAGED : EXIT_COMPLETE;
}

void console_clear_progress(struct console *console)
{
    if (console->has_progress_line)
        console_print(CLEAR_LINE);
    console->has_progress_line = false;
}
