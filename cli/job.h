/* One run of one command: what was asked for, and what it has opened. */
#pragma once

#include "cli/options.h"
#include "cli/output.h"
#include "mapping/proof/verification.h"
#include "reports/measured/compare.h"
#include "reports/measured/timeline.h"
#include "reports/measured/usage.h"
#include "reports/planning/verdict/capacity.h"
#include "writers/writer.h"

enum alarm { ALARM_OVER, ALARM_WATCH, ALARM_MISSING, ALARM_CRITICAL, ALARM_WARNING };

struct job {
    const struct command *command;
    struct arguments arguments;
    struct console console;
    struct diagnostics diagnostics;

    struct dataset_options reading;
    struct settings settings;
    struct usage_choice usage;
    struct timeline_choice timeline;
    struct compare_choice compare;
    ARRAY(double) growth_rates;    /* each --growth, for `plan` */
    unsigned alarms;               /* a bit for each that --fail-on names */
    int64_t patience, drop_before; /* of --overdue and --drop-before */
    struct site site;

    struct file_set files;
    struct dataset *dataset;
    struct capacity capacity;
    struct verification verification;
    bool has_wrong_change, has_alarm;
    struct output output;
    struct table table;
    struct writer writer;
};

struct command {
    const char *heading; /* in the help, of the group that this one begins; or NULL */
    const char *name, *operands, *summary, *description;
    const char *examples; /* each a line of arguments and then a line that explains it */
    uint64_t options;
    const struct format *usual_format;
    bool keeps_doubtful;           /* rows that reports leave out */
    bool joins_rows;               /* --every is the length to join short rows to */
    enum unwanted_rows unwanted;   /* kept if its filters choose ports, and leave no load out */
    const char *usual_group;       /* if --by takes the words of groupings.h */
    bool has_periods;              /* --every cuts periods to sum over, not slots */
    const struct purpose *purpose; /* NULL for samples */

    /*
     * A command that writes one table has these steps. It declares the columns, gathers whatever
     * must succeed before anything is written, and fills the table. `gather` may be NULL. `write`,
     * unless NULL, takes the place of write_table, which runs the steps.
     */
    void (*declare)(const struct job *job, struct table *table);
    bool (*gather)(struct job *job);
    bool (*fill)(struct job *job);
    bool (*write)(struct job *job);

    /* Any other command does all its work here. */
    enum exit_status (*run)(struct job *job);
};

/* The commands in the order of the help. Returns NULL after the last one. */
const struct command *command_at(size_t index);

/* If there is no such command, this reports it and returns NULL. */
const struct command *command_named(const char *name);

static inline const char *job_option(const struct job *job, enum option_name name)
{
    return job->arguments.values[name];
}

/*
 * Both report what is wrong with an option's value, and return false. The second also frees
 * `complaint`.
 */
bool job_refuse(const struct job *job, enum option_name option, const char *reason);
bool job_refuse_with(const struct job *job, enum option_name option, struct buffer *complaint);

/*
 * Returns the position of the option's value in `names`. If it is not there, this reports the
 * choices and returns UNKNOWN.
 */
int64_t job_choose(const struct job *job, enum option_name option, const char *const *names);

/*
 * The steps of a command that reads files. job_find_files lists the input files, and then checks
 * that -o names none of them.
 */
enum exit_status job_find_files(struct job *job);
enum exit_status job_list_files(struct job *job);
enum exit_status job_check_target(const struct job *job, const char *path);
bool job_read(struct job *job);
bool is_same_file(const char *path, const char *other);

/* Gives a note if the ending of -o suggests another format than the one that is written. */
void job_note_ending(const struct job *job, const char *format);

/* Refuses to write a workbook to a terminal. */
enum exit_status job_check_workbook(const struct job *job);

/* Makes `writer` ready for `table`, as the options say. */
enum exit_status job_prepare_writer(struct job *job);

/* Writes what comes before the rows. */
bool job_begin_table(struct job *job);

/* Closes the output, which is kept only on success. */
enum exit_status job_end(struct job *job, bool succeeded);

void job_free(struct job *job);

enum exit_status run_table_command(struct job *job);
enum exit_status run_convert(struct job *job);
enum exit_status run_package(struct job *job);
enum exit_status run_archive(struct job *job);
enum exit_status run_fields(struct job *job);
enum exit_status run_report(struct job *job);
enum exit_status run_verify(struct job *job);
enum exit_status run_extract(struct job *job);
enum exit_status run_unpack(struct job *job);

/*
 * Takes the gathered ports through planning, to their verdict. If there is a what-if and `before`
 * is not NULL, `before` gets the capacity table as it is without the what-if.
 */
bool job_plan(struct job *job, struct capacity *capacity, struct table *before);
bool gather_measured(struct job *job);
bool gather_capacity(struct job *job);
bool gather_verification(struct job *job);

bool write_table(struct job *job);
bool write_comparison(struct job *job);

bool fill_convert(struct job *job);
bool fill_compare(struct job *job);
bool fill_capacity(struct job *job);
bool fill_timeline(struct job *job);
bool fill_plan(struct job *job);
bool fill_adapters(struct job *job);
bool fill_usage(struct job *job);
bool fill_inventory(struct job *job);
bool fill_events(struct job *job);
bool fill_dump(struct job *job);
bool fill_verification(struct job *job);
bool fill_info(struct job *job);
