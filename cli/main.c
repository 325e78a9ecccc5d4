#include "cli/configuration.h"
#include "cli/dropping.h"
#include "cli/help.h"
#include "include/zpcie.h"

static enum exit_status print_text(struct job *job, struct buffer *text)
{
    struct sink sink = output_as_sink(&job->output);
    bool is_written =
        output_open(&job->output, NULL, &job->diagnostics) && buffer_flush(text, &sink);
    buffer_free(text);
    return job_end(job, is_written);
}

/* `name` may be NULL. */
static enum exit_status print_help(struct job *job, const char *name)
{
    const struct command *command = name ? command_named(name) : NULL;
    struct buffer text = {0};
    if (name && !command)
        return EXIT_WRONG_USE;
    if (command)
        help_command(&text, command);
    else
        help_overview(&text);
    return print_text(job, &text);
}

static enum exit_status run_command(struct job *job, char **words)
{
    const struct command *command = job->command = command_named(words[0]);
    enum exit_status status =
        command ? arguments_parse(&job->arguments, words + 1, command->name, command->options)
                : EXIT_WRONG_USE;
    if (status != EXIT_COMPLETE)
        return status == EXIT_FAILED ? console_status(&job->console, false) : status;
    if (job_option(job, OPTION_HELP))
        return print_help(job, command->name);
    /* The options of `fields` are those of the command that it describes. */
    if (command->run != run_fields && (status = job_configure(job, command)) != EXIT_COMPLETE)
        return status;
    return command->run ? command->run(job) : run_table_command(job);
}

static void keep_window_open(void)
{
    if (!system_has_own_window())
        return;
    console_print("\nPress a key to close this window.");
    system_await_key();
}

/* The window stays if there is something to read: what went wrong, or where the report is. */
static enum exit_status run_drop(struct job *job, char **words)
{
    struct drop drop;
    enum exit_status status = drop_make(&drop, words) ? run_command(job, drop.words.items)
                                                      : console_status(&job->console, false);
    bool is_written = status == EXIT_COMPLETE || status == EXIT_DAMAGED;
    if (is_written)
        console_print("zpcie: the report is in %s\n", drop.report.data);
    bool is_shown = is_written && system_has_own_window() && system_show_file(drop.report.data);
    if (!is_shown || status != EXIT_COMPLETE)
        keep_window_open();
    drop_free(&drop);
    return status;
}

static enum exit_status ask_for_command(void)
{
    wrong_use(NULL,
              "name a command, such as 'zpcie convert FILE', 'zpcie compare FILE' or "
              "'zpcie report FILE -o report.html'%s",
              system_takes_drops() ? ", or drop files on the program" : "");
    keep_window_open();
    return EXIT_WRONG_USE;
}

static enum exit_status run(struct job *job, char **words)
{
    if (!words[0])
        return ask_for_command();
    if (is_drop(words))
        return run_drop(job, words);
    if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
        strcmp(words[0], "help") == 0)
        return print_help(job, words[1]);
    if (strcmp(words[0], "--version") != 0)
        return run_command(job, words);
    struct buffer text = {0};
    buffer_append_text(&text, "zpcie " ZPCIE_VERSION "\n");
    return print_text(job, &text);
}

int main(int count, char **words)
{
    struct job job = {.console = CONSOLE_INITIALIZER};
    job.diagnostics = console_diagnostics(&job.console);
    enum exit_status status = run(&job, system_start(words + (count > 0)));
    job_free(&job);
    return (int)status;
}
