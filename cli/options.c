#include "cli/options.h"

#include "core/text.h"

const struct option options[OPTION_COUNT] = {
    [OPTION_FORMAT] = {"format", 'f', "FORMAT",
                       "csv, json, jsonl, xlsx, html or table; report takes html, json, xlsx or "
                       "csv. Without this option, the ending of -o decides"},
    [OPTION_OUTPUT] = {"output", 'o', "PATH",
                       "write to this file, which appears only when it is complete; a name that "
                       "ends in .gz or .zst is compressed"},
    [OPTION_COLUMNS] = {"columns", 0, "LIST",
                        "write only these columns, in this order; `all` writes every column"},
    [OPTION_NULLS] = {"nulls", 0, NULL,
                      "for readers that guess columns and types from the first rows: name every "
                      "column in every JSON row, and write every real number with a point"},
    [OPTION_ALL] =
        {"all", 0, NULL,
         "write the whole archive to the folder of -o, as a Data Package: samples, events and "
         "inventory, in jsonl (default) or csv, with a description of every column"},
    [OPTION_BY] = {"by", 0, "GROUP",
                   "what to group by. compare and usage: any of function, owner, system, adapter, "
                   "type, network, machine, pchid and pfid, as in system,owner; usage also "
                   "platform. timeline: port or user"},
    [OPTION_METRICS] =
        {"metrics", 0, "LIST",
         "the counts to compare: any column of convert that can be summed, such as dma_read_bytes"},
    [OPTION_EVERY] = {"every", 0, "LENGTH",
                      "the length of the time slots, such as 5m, 1h or 1d (default 15m). usage "
                      "sums over it, and also takes 1mo, 3mo, 1y or all (its default). convert "
                      "joins shorter rows into one for each slot, and by default joins none"},
    [OPTION_PERIOD] = {"period", 0, "LENGTH",
                       "compare each period by itself: 1d, 1w, 1mo, 3mo or 1y. plan --order lists "
                       "the cards for each period of 1mo, 3mo or 1y"},
    [OPTION_WINDOW] = {"window", 0, "WHICH",
                       "common (default) uses only the time for which both platforms have data; "
                       "all lets each side use all its own data"},
    [OPTION_SHIFT] = {"shift", 0, "SHIFT",
                      "use only these hours of the week, such as 'mon-fri 08:00-17:00'"},
    [OPTION_BASIS] = {"basis", 0, "BASIS",
                      "the figure that stands for a port's load: its 95th percentile (p95, the "
                      "default), its busiest hour (peak-hour) or its highest slot (peak)"},
    [OPTION_THRESHOLD] = {"threshold", 0, "PCT",
                          "the utilization that counts as full (default 70)"},
    [OPTION_GROWTH] = {"growth", 0, "PCT",
                       "assume this growth for each year, in place of the growth found in the "
                       "data. For plan it may be repeated, as for a budget's low, likely and high"},
    [OPTION_HORIZON] = {"horizon", 0, "LENGTH",
                        "how far ahead to plan, such as 90d, 26w (default), 6mo or 1y"},
    [OPTION_SPEED] = {"speed", 0, "GBPS",
                      "the link speed of those Ethernet ports whose speed is otherwise unknown"},
    [OPTION_WHAT_IF] =
        {"what-if", 0, "CHANGES",
         "plan with these changes, separated by ;: grow [USER] PCT%, remove USER, new NAME GBPS on "
         "PORT (these three may end with starting DATE), speed PORT GBPS, lose PORT, add [N] like "
         "PORT, connect USER to PORT, move USER [from PORT] to PORT, move USER to MACHINE, balance "
         "[PORT], replace MACHINE [and MACHINE] with TYPE [at GBPS]. PORT is "
         "[MACHINE:]PCHID[/PORT], a label or a network; USER may be a pattern with * or a "
         "platform; TYPE is like z17 or 9175"},
    [OPTION_SCENARIO] = {"scenario", 0, "FILE",
                         "read the changes of --what-if from a file, one on each line"},
    [OPTION_IGNORE] = {"ignore", 0, "FROM..TO",
                       "leave this time out of plans, as for a migration or a load test; a date as "
                       "TO includes that day. May be repeated"},
    [OPTION_ONE_CARD] = {"one-card", 0, "USERS",
                         "these users have one card on purpose, so advise no spare for them"},
    [OPTION_ORDER] = {"order", 0, NULL,
                      "list the cards to order, with a row for each machine, type and speed"},
    [OPTION_LEAD_TIME] =
        {"lead-time", 0, "LENGTH",
         "the time from ordering a card to using it, such as 30d, 90d (default) or 6mo"},
    [OPTION_FAIL_ON] = {"fail-on", 0, "LIST",
                        "exit with 4 for any of these: over or watch, if a port has that status or "
                        "a worse one; critical or warning, if it has that severity or a worse one; "
                        "missing, if a system's data is missing"},
    [OPTION_OVERDUE] =
        {"overdue", 0, "LENGTH",
         "a system is overdue if its data ends more than this before now (default 2d)"},
    [OPTION_AS_OF] = {"as-of", 0, "TIME", "judge who is overdue at this time, in place of now"},
    [OPTION_REMOVE] = {"remove", 0, "FILE",
                       "forget what one file brought: its name, with or without its folder, or the "
                       "start of its hash. May be repeated"},
    [OPTION_DROP_BEFORE] = {"drop-before", 0, "DATE",
                            "forget the data before this date or time, and give its space back"},
    [OPTION_REBUILD] = {"rebuild", 0, NULL,
                        "check the whole history, and write its SQL tables again"},
    [OPTION_PEAKS] = {"peaks", 0, "N", "only each port's N highest slots, at most one a day"},
    [OPTION_RESPONSE_TIMES] =
        {"response-times", 0, NULL,
         "list zHyperLink's response times, with a row for each range of times"},
    [OPTION_RECORD] = {"record", 0, "LIST", "only these kinds of record, such as 74.9 or D6R39"},
    [OPTION_RECORDS] = {"records", 0, NULL, "count the records of every kind"},
    [OPTION_FILES] = {"files", 0, NULL, "only list the files that would be read, for scripts"},
    [OPTION_RMF] = {"rmf", 0, "XML",
                    "the RMF Postprocessor's PCIE report, or a folder of them; may be repeated"},
    [OPTION_DIFFERENCES] = {"differences", 0, NULL,
                            "list each cell that differs; this shows system names"},
    [OPTION_ANONYMIZE] = {"anonymize", 0, NULL,
                          "replace names and serial numbers by pseudonyms, and all bytes that "
                          "zpcie does not decode by zeros"},
    [OPTION_KEY] = {"key", 0, "FILE",
                    "a secret that keeps the pseudonyms the same from run to run; the file is made "
                    "if it does not exist"},
    [OPTION_MEMBER] = {"member", 0, "NAME", "the member to unpack, such as CALC.EXEC"},
    [OPTION_SCHEMA] = {"schema", 0, NULL, "write a JSON Schema for the command's rows"},
    [OPTION_SQL] = {"sql", 0, NULL, "write a CREATE TABLE statement for the command's rows"},
    [OPTION_DIALECT] = {"dialect", 0, "NAME",
                        "the database that --sql is for: sqlite (default), postgresql or duckdb"},
    [OPTION_FROM] = {"from", 0, "TIME",
                     "only data that starts at or after this time, such as 2026-03, 2026-03-02 or "
                     "2026-03-02T08:00"},
    [OPTION_TO] = {"to", 0, "TIME", "only data that starts before this time"},
    [OPTION_PLATFORM] = {"platform", 0, "LIST", "only zos, zvm or linux"},
    [OPTION_SYSTEM] = {"system", 0, "LIST", "only these systems"},
    [OPTION_TYPE] = {"type", 0, "LIST",
                     "only roce, network_express, ism, zedc, zhyperlink, nvme or other"},
    [OPTION_PFID] = {"pfid", 0, "LIST", "only these function IDs, in hexadecimal"},
    [OPTION_PCHID] = {"pchid", 0, "LIST", "only these PCHIDs, in hexadecimal"},
    [OPTION_OWNER] = {"owner", 0, "LIST", "only these jobs or guests"},
    [OPTION_MACHINE] = {"machine", 0, "LIST", "only these machines"},
    [OPTION_TZ] = {"tz", 0, "ZONE",
                   "the time zone for days, shifts and the times that you give, such as "
                   "Europe/Berlin (default UTC)"},
    [OPTION_SYSTEMS] = {"systems", 0, "CSV",
                        "a file with the column system, and any of: machine; retired, a date; "
                        "formerly, its earlier name"},
    [OPTION_ADAPTERS] = {"adapters", 0, "CSV",
                         "a file with each port's link speed, label, card and network; `zpcie "
                         "adapters` writes one for you to complete"},
    [OPTION_ASSUME_SYSTEM] = {"assume-system", 0, "NAME",
                              "the name of a z/VM system whose file has no D1R4"},
    [OPTION_INPUT_FORMAT] =
        {"input-format", 0, "NAME",
         "read the input as this form, such as smf or monwrite, without detecting it"},
    [OPTION_STRICT] = {"strict", 0, NULL, "stop at the first damage"},
    [OPTION_QUIET] = {"quiet", 'q', NULL, "show no notes and no progress"},
    [OPTION_JOBS] = {"jobs", 'j', "N",
                     "the number of threads (default one for each processor, up to 8)"},
    [OPTION_HELP] = {"help", 'h', NULL, "show this help"},
};

/* OPTION_COUNT if there is none. `*attached` is the value in `--name=value` or `-fvalue`. */
static size_t find_option(const char *word, const char **attached)
{
    bool is_long = word[1] == '-';
    size_t length = strcspn(word + 2, "="), index = 0;
    for (; index < OPTION_COUNT; index++) {
        const struct option *option = &options[index];
        if (is_long ? strlen(option->name) == length && strncmp(option->name, word + 2, length) == 0
                    : option->letter == word[1])
            break;
    }
    const char *rest = is_long ? word + 2 + length : word + 2;
    *attached = *rest ? rest + is_long : NULL;
    return index;
}

static enum exit_status refuse_option(const char *word, const char *command, uint64_t accepted)
{
    char name[48];
    const char *letters = word + strspn(word, "-");
    text_copy(name, MINIMUM(strcspn(letters, "=") + 1, sizeof name), letters);
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (accepted >> i & 1 && strlen(name) > 1)
            suggestion_offer(&suggestion, options[i].name);
    if (suggestion.best)
        return wrong_use(command, "%s has no option %s; did you mean '--%s'?", command, word,
                         suggestion.best);
    return wrong_use(command, "%s has no option %s", command, word);
}

static bool keep_value(struct arguments *arguments, size_t index, const char *value)
{
    struct buffer text = {0};
    if (arguments->values[index] && options[index].argument &&
        strcmp(options[index].argument, "LIST") == 0)
        buffer_append_text(&text, arguments->values[index]);
    buffer_join(&text, ",", value);
    buffer_text(&text);
    free(arguments->values[index]);
    arguments->values[index] = text.data;
    return !text.failed &&
           ARRAY_PUSH(arguments->given, ((struct given_option){(enum option_name)index, value}));
}

/* Steps `*words` past a value that stands apart. */
static enum exit_status take_option(struct arguments *arguments, char ***words, const char *command,
                                    uint64_t accepted)
{
    const char *word = **words, *value;
    size_t index = find_option(word, &value);
    if (!(accepted >> index & 1) || (value && !options[index].argument && word[1] != '-'))
        return refuse_option(word, command, accepted);
    const struct option *option = &options[index];
    if (!option->argument && value)
        return wrong_use(command, "--%s takes no value", option->name);
    if (option->argument && !value && (*words)[1] && strncmp((*words)[1], "--", 2) != 0)
        value = *++*words;
    if (option->argument && (!value || !*value))
        return wrong_use(command, "--%s needs its %s: %s", option->name, option->argument,
                         option->help);
    return keep_value(arguments, index, value ? value : "") ? EXIT_COMPLETE : EXIT_FAILED;
}

enum exit_status arguments_parse(struct arguments *arguments, char **words, const char *command,
                                 uint64_t accepted)
{
    enum exit_status status = EXIT_COMPLETE;
    for (bool options_ended = false; *words && status == EXIT_COMPLETE; words++) {
        if (!options_ended && strcmp(*words, "--") == 0)
            options_ended = true;
        else if (!options_ended && (*words)[0] == '-' && (*words)[1])
            status = take_option(arguments, &words, command, accepted | OPTION_BIT(HELP));
        else if (!ARRAY_PUSH(arguments->operands, *words))
            status = EXIT_FAILED;
    }
    return status;
}

void arguments_free(struct arguments *arguments)
{
    for (size_t i = 0; i < OPTION_COUNT; i++)
        free(arguments->values[i]);
    free(arguments->given.items);
    free(arguments->operands.items);
}
