/* The one declaration of each command. */
#include "cli/job.h"

#include "core/text.h"
#include "mapping/listings/listings.h"
#include "mapping/model/model.h"

#include "reports/measured/system_status.h"
#include "reports/planning/tables/order_table.h"
#include "reports/planning/tables/tables.h"
#include "writers/schema.h"

#define READING                                                                               \
    (OPTION_BIT(OUTPUT) | OPTION_BIT(INPUT_FORMAT) | OPTION_BIT(STRICT) | OPTION_BIT(QUIET) | \
     OPTION_BIT(JOBS))
#define TABLE (OPTION_BIT(FORMAT) | OPTION_BIT(COLUMNS) | OPTION_BIT(NULLS))
#define BROAD_FILTERS                                                            \
    (OPTION_BIT(FROM) | OPTION_BIT(TO) | OPTION_BIT(TZ) | OPTION_BIT(PLATFORM) | \
     OPTION_BIT(SYSTEM) | OPTION_BIT(ASSUME_SYSTEM))
#define FUNCTIONS                                                                        \
    (READING | BROAD_FILTERS | OPTION_BIT(TYPE) | OPTION_BIT(PFID) | OPTION_BIT(PCHID) | \
     OPTION_BIT(OWNER) | OPTION_BIT(MACHINE) | OPTION_BIT(SYSTEMS) | OPTION_BIT(ADAPTERS))
#define SLOTS (OPTION_BIT(EVERY) | OPTION_BIT(SHIFT))
#define PLANS                                                                               \
    (OPTION_BIT(BASIS) | OPTION_BIT(THRESHOLD) | OPTION_BIT(GROWTH) | OPTION_BIT(HORIZON) | \
     OPTION_BIT(SPEED) | OPTION_BIT(WHAT_IF) | OPTION_BIT(SCENARIO) | OPTION_BIT(IGNORE) |  \
     OPTION_BIT(ONE_CARD) | OPTION_BIT(FAIL_ON))

#define DECLARE(name, call)                                                \
    static void declare_##name(const struct job *job, struct table *table) \
    {                                                                      \
        (void)job;                                                         \
        call;                                                              \
    }

DECLARE(convert, model_table(table))
DECLARE(archive, system_status_table(table))
DECLARE(compare, compare_table(table, job->compare.by))
DECLARE(capacity, capacity_table(table))
DECLARE(adapters, adapters_table(table))
DECLARE(plan, (job_option(job, OPTION_ORDER) ? order_table : plan_table)(table))
DECLARE(timeline, timeline_table(table, job->timeline))
DECLARE(usage, usage_table(table, job->usage))
DECLARE(inventory, inventory_table(table))
DECLARE(events, events_table(table))
DECLARE(dump, dump_table(table))
DECLARE(info, (job_option(job, OPTION_FILES)     ? files_table
               : job_option(job, OPTION_RECORDS) ? record_counts_table
                                                 : info_table)(table))
DECLARE(verify,
        (job_option(job, OPTION_DIFFERENCES) ? differences_table : verification_table)(table))
DECLARE(fields, fields_table(table))

static const struct command commands[] = {
    {
        .heading = "Convert",
        .name = "convert",
        .operands = "FILE...",
        .summary = "one row for each function and interval",
        .description = "Writes SMF 74.9 records, z/VM monitor records and Linux snapshots as rows "
                       "with the same columns, in order of time and without duplicates. The "
                       "reports can read these rows back from CSV, JSON or JSON Lines.",
        .examples =
            "dumps/ -o pcie.jsonl\nEverything in a folder, however it was transferred, as JSON "
            "Lines\n"
            "dumps/ --all -o archive\nAn archive for other teams, with events and inventory too\n"
            "march/ --every 15m -o archive/2026-03.csv.zst\nA small archive, with one row "
            "for each function and quarter of an hour\n"
            "smf.trs d030226.mondata --type roce -f table\nThe RoCE samples of both "
            "platforms, on the terminal\n",
        .options = FUNCTIONS | TABLE | OPTION_BIT(EVERY) | OPTION_BIT(ALL),
        .usual_format = &csv_format,
        .keeps_doubtful = true,
        .joins_rows = true,
        .declare = declare_convert,
        .fill = fill_convert,
        .run = run_convert,
    },
    {
        .name = "archive",
        .operands = "HISTORY [FILE...]",
        .summary = "add files to a history, which every command reads",
        .description = "Keeps the records of the files in one SQLite file, and shows each system's "
                       "status. Files may come late, twice, cut or in any order: every command "
                       "gives the same rows from the history as from all its files together. Other "
                       "tools can query its tables samples, timeline, events and files.",
        .examples = "pcie.db incoming/ --fail-on missing\nEvery night; exits with 4 if a system is "
                    "overdue\n"
                    "pcie.db --adapters adapters.csv\nKeep the link speeds for all later commands\n"
                    "pcie.db --drop-before 2024-01-01\nForget old data\n",
        .options = READING | TABLE | OPTION_BIT(TZ) | OPTION_BIT(ASSUME_SYSTEM) |
                   OPTION_BIT(SYSTEMS) | OPTION_BIT(ADAPTERS) | OPTION_BIT(FAIL_ON) |
                   OPTION_BIT(OVERDUE) | OPTION_BIT(AS_OF) | OPTION_BIT(REMOVE) |
                   OPTION_BIT(DROP_BEFORE) | OPTION_BIT(REBUILD),
        .usual_format = &text_format,
        .declare = declare_archive,
        .run = run_archive,
    },
    {
        .name = "extract",
        .operands = "FILE... -o DIR",
        .summary = "cut inputs down to the records that zpcie reads",
        .description = "Writes a small file of the same kind for each input. Reports from the "
                       "extracts equal reports from the originals.",
        .examples = "/archive/2025 -o extracts\nKeep what matters of a year's dumps\n"
                    "dumps/ --anonymize --key site.key -o shared\nThe same figures without a name, "
                    "to pass on\n",
        .options = READING | OPTION_BIT(ANONYMIZE) | OPTION_BIT(KEY),
        .run = run_extract,
    },
    {
        .name = "unpack",
        .operands = "FILE",
        .summary = "the contents of a TERSE, XMIT, VMARC or COPYFILE PACK file",
        .description = "Writes fixed records back to back, and variable ones each behind an RDW. "
                       "The other commands unpack by themselves.",
        .examples = "smf.trs -o smf.dump\nUndo AMATERSE\n"
                    "tools.vmarc --member CALC.EXEC -o calc.exec\nOne member of an archive\n",
        .options = READING | OPTION_BIT(MEMBER),
        .run = run_unpack,
    },
    {
        .heading = "Compare, and see what happened",
        .name = "compare",
        .operands = "FILE...",
        .summary = "z/OS beside z/VM",
        .description =
            "Gives each platform's total, mean, 95th percentile and peak for each metric. To be "
            "fair to both, it uses time slots of the same length, and only the time for which both "
            "have data. A page or a workbook also has charts. " COMPARE_TERMS ".",
        .examples = "dumps/ -o compare.html\nA page with what differs most, and charts\n"
                    "dumps/ --by network --period 1mo\nA migration from month to month\n"
                    "dumps/ --by pchid --metrics dma_read_bytes,dma_write_bytes\nThe DMA counts of "
                    "each card\n"
                    "dumps/ --by adapter --tz Europe/Berlin --shift 'mon-fri 08:00-17:00'\nBy "
                    "adapter port, in office hours\n",
        .options = FUNCTIONS | TABLE | SLOTS | OPTION_BIT(BY) | OPTION_BIT(WINDOW) |
                   OPTION_BIT(PERIOD) | OPTION_BIT(SPEED) | OPTION_BIT(METRICS),
        .usual_format = &text_format,
        .usual_group = "type",
        .unwanted = UNWANTED_APART,
        .declare = declare_compare,
        .fill = fill_compare,
        .write = write_comparison,
    },
    {
        .name = "usage",
        .operands = "FILE...",
        .summary = "totals and rates by group and period",
        .description =
            "Sums the samples by function, or by the groups that --by names. "
            "Means, deviations and ratios are computed from the sums, and are never averaged.",
        .examples = "dumps/ --by owner --every 1d -o daily.csv\nEach job's and guest's traffic, "
                    "day by day\n"
                    "dumps/ --type zhyperlink --response-times\nThe distribution of zHyperLink "
                    "response times\n",
        .options = FUNCTIONS | TABLE | SLOTS | OPTION_BIT(BY) | OPTION_BIT(RESPONSE_TIMES),
        .usual_format = &text_format,
        .has_periods = true,
        .usual_group = "function",
        .declare = declare_usage,
        .fill = fill_usage,
    },
    {
        .name = "timeline",
        .operands = "FILE...",
        .summary = "utilization over time, and who caused each peak",
        .description =
            "Gives each port's load in each slot as it was measured, with the user that had "
            "most of it.",
        .examples = "dumps/ --adapters adapters.csv --peaks 3\nEach port's three highest peaks\n"
                    "dumps/ --pchid 140 --by user --from 2026-03-02 --to 2026-03-03 -o day.xlsx\n"
                    "One day of one card, user by user\n",
        .options =
            FUNCTIONS | TABLE | SLOTS | OPTION_BIT(SPEED) | OPTION_BIT(BY) | OPTION_BIT(PEAKS),
        .usual_format = &text_format,
        .unwanted = UNWANTED_KEPT,

        .declare = declare_timeline,
        .gather = gather_measured,
        .fill = fill_timeline,
    },
    {
        .name = "inventory",
        .operands = "FILE...",
        .summary = "every PCI function and QDIO device, idle ones included",
        .description = "Lists each function and device as it was last seen, with NVMe identity and "
                       "QDIO traffic counters.",
        .examples =
            "dumps/\nWhat there is\n"
            "dumps/ --type nvme --columns system,pfid,model,serial,life_used_pct\nThe drives\n",
        .options = FUNCTIONS | TABLE,
        .usual_format = &text_format,
        .purpose = &inventory_purpose,
        .declare = declare_inventory,
        .fill = fill_inventory,
    },
    {
        .name = "events",
        .operands = "FILE...",
        .summary = "z/VM's attach, detach, enable, disable, error and vary events",
        .description = "Lists the PCI and device events in z/VM monitor data, and says where "
                       "events were lost.",
        .examples =
            "monitor/ --owner LINUX01 --from 2026-03-02\nWhat happened to one guest's functions\n",
        .options = FUNCTIONS | TABLE,
        .usual_format = &text_format,
        .purpose = &events_purpose,
        .declare = declare_events,
        .fill = fill_events,
    },
    {
        .heading = "Plan capacity",
        .name = "plan",
        .operands = "FILE...",
        .summary = "what to buy or change, and by when",
        .description =
            "Gives advice for each machine's Ethernet networks and zEDC cards. It finds the least "
            "change that keeps every port below the threshold up to the horizon. The other cards "
            "must also be able to carry the expected peaks if any one card is lost.",
        .examples =
            "dumps/ --adapters adapters.csv --horizon 1y\nWhat next year needs\n"
            "dumps/ --adapters adapters.csv --what-if 'grow 30%'\nWhat 30% more load would need\n"
            "dumps/ --adapters adapters.csv --order\nThe cards to order, by machine\n"
            "pcie.db --order --what-if 'replace 3931-45A01 with z17'\nThe cards for the next "
            "machine\n"
            "pcie.db --order --horizon 1y --period 3mo --growth 10 --growth 30\nA budget by "
            "quarter, at two rates of growth\n",
        .options = FUNCTIONS | TABLE | SLOTS | PLANS | OPTION_BIT(ORDER) | OPTION_BIT(LEAD_TIME) |
                   OPTION_BIT(PERIOD),
        .usual_format = &text_format,
        .unwanted = UNWANTED_KEPT,
        .declare = declare_plan,
        .gather = gather_capacity,
        .fill = fill_plan,
    },
    {
        .name = "capacity",
        .operands = "FILE...",
        .summary = "load, headroom, failover and forecast of each adapter port",
        .description = "Tells how full each adapter port is, how full it would be if another card "
                       "were lost, and when it will reach the threshold. The past load of each "
                       "system or guest is counted on the ports that it has today.",
        .examples = "dumps/ --adapters adapters.csv\nWith the site's link speeds and names\n"
                    "pcie.csv --basis peak-hour --threshold 50 --growth 30\nA plan for redundant "
                    "pairs that grow by 30% a year\n"
                    "dumps/ --speed 25 --what-if 'lose 0140'\nA failover drill\n",
        .options = FUNCTIONS | TABLE | SLOTS | PLANS,
        .usual_format = &text_format,
        .unwanted = UNWANTED_KEPT,
        .declare = declare_capacity,
        .gather = gather_capacity,
        .fill = fill_capacity,
    },
    {
        .name = "report",
        .operands = "FILE... -o OUT",
        .summary = "all of it as one page, workbook, JSON document or CSV folder",
        .description =
            "Writes what to do, findings, capacity, comparison and charts as one HTML page that "
            "works offline, as an Excel workbook, as the JSON document behind the page, "
            "or as a folder with a CSV file for each table.",
        .examples = "dumps/ -o report.html --tz America/New_York\nThe page for a meeting\n"
                    "dumps/ -f csv -o tables\nThe same tables for a spreadsheet\n",
        .options = FUNCTIONS | OPTION_BIT(FORMAT) | SLOTS | PLANS | OPTION_BIT(WINDOW) |
                   OPTION_BIT(LEAD_TIME),
        .unwanted = UNWANTED_KEPT,
        .run = run_report,
    },
    {
        .name = "adapters",
        .operands = "FILE...",
        .summary = "start an adapters file, for link speeds and names",
        .description = "Writes a row for each current port with all that is known. Fill in the "
                       "missing speeds, and give the file to --adapters.",
        .examples = "dumps/ -o adapters.csv\nA file to complete\n"
                    "dumps/ --adapters adapters.csv -o new.csv\nThe same, with the ports that have "
                    "come since\n",
        .options = FUNCTIONS | TABLE | OPTION_BIT(SPEED),
        .usual_format = &csv_format,
        .unwanted = UNWANTED_KEPT,
        .declare = declare_adapters,
        .gather = gather_capacity,
        .fill = fill_adapters,
    },
    {
        .heading = "Check",
        .name = "info",
        .operands = "FILE...",
        .summary = "what each input is and holds",
        .description = "Shows each input's wrappers and framing, its records, damage, systems and "
                       "times. A filter keeps the inputs that have something it asks for.",
        .examples = "dumps/\nWhat was downloaded\n"
                    "--records smf.dump\nThe count of each type of record\n",
        .options = READING | TABLE | BROAD_FILTERS | OPTION_BIT(RECORDS) | OPTION_BIT(FILES),
        .usual_format = &text_format,
        .purpose = &info_purpose,
        .declare = declare_info,
        .fill = fill_info,
    },
    {
        .name = "verify",
        .operands = "FILE... --rmf XML",
        .summary = "check zpcie's figures against RMF's own PCIE report",
        .description =
            "Compares each cell of the Postprocessor's PCIE report with zpcie's figure for "
            "the same system, interval and function. The summary holds no names of the site's.",
        .examples = "smf.dump --rmf pcie.xml\nHow many cells of each column agree\n"
                    "smf.dump --rmf pcie.xml --differences\nThose that do not\n",
        .options = READING | TABLE | OPTION_BIT(TZ) | OPTION_BIT(RMF) | OPTION_BIT(DIFFERENCES),
        .usual_format = &text_format,
        .keeps_doubtful = true,
        .declare = declare_verify,
        .gather = gather_verification,
        .fill = fill_verification,
        .run = run_verify,
    },
    {
        .name = "dump",
        .operands = "FILE...",
        .summary = "every field of each record, under IBM's names",
        .description = "Shows the records that zpcie reads, in the order of the files. JSON has an "
                       "object for each record; CSV and table have a row for each field. "
                       "A filter keeps a record if any function in it passes.",
        .examples = "d030226.mondata --record D1R27\nz/VM's description of each function\n"
                    "smf.dump --record 74.9 -f table\nRMF's fields, one to a line\n",
        .options = FUNCTIONS | (TABLE & ~OPTION_BIT(NULLS)) | OPTION_BIT(RECORD),
        .usual_format = &json_lines_format,
        .purpose = &dump_purpose,
        .declare = declare_dump,
        .fill = fill_dump,
    },
    {
        .name = "fields",
        .operands = "[COMMAND]",
        .summary = "the columns of a command, also as JSON Schema or SQL",
        .description = "Gives the type, unit, meaning and source of each column of COMMAND, which "
                       "is convert if none is named.",
        .examples = "capacity\nWhat the columns of capacity mean\n"
                    "--sql | sqlite3 pcie.db\nA table for the rows of convert\n",
        .options = TABLE | OPTION_BIT(OUTPUT) | OPTION_BIT(QUIET) | OPTION_BIT(SCHEMA) |
                   OPTION_BIT(SQL) | OPTION_BIT(DIALECT) | OPTION_BIT(BY) | OPTION_BIT(RECORDS) |
                   OPTION_BIT(FILES) | OPTION_BIT(DIFFERENCES) | OPTION_BIT(RESPONSE_TIMES) |
                   OPTION_BIT(ORDER),
        .usual_format = &text_format,
        .declare = declare_fields,
        .run = run_fields,
    },
};

const struct command *command_at(size_t index)
{
    return index < LENGTH_OF(commands) ? &commands[index] : NULL;
}

const struct command *command_named(const char *name)
{
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < LENGTH_OF(commands); i++) {
        if (strcmp(commands[i].name, name) == 0)
            return &commands[i];
        suggestion_offer(&suggestion, commands[i].name);
    }
    struct buffer hint = {0};
    suggestion_append(&suggestion, &hint);
    if (!suggestion.best && strpbrk(name, "-./"))
        buffer_append_text(&hint, "; the command comes first, as in 'zpcie convert FILE'");
    wrong_use(NULL, "there is no command '%s'%s", name, buffer_text(&hint));
    buffer_free(&hint);
    return NULL;
}
