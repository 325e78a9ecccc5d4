/* The command line: every option is declared once, for the parser, the help and the manual. */
#pragma once

#include "cli/console.h"

enum option_name {
    OPTION_FORMAT,
    OPTION_OUTPUT,
    OPTION_COLUMNS,
    OPTION_NULLS,
    OPTION_ALL,
    OPTION_BY,
    OPTION_METRICS,
    OPTION_EVERY,
    OPTION_PERIOD,
    OPTION_WINDOW,
    OPTION_SHIFT,
    OPTION_BASIS,
    OPTION_THRESHOLD,
    OPTION_GROWTH,
    OPTION_HORIZON,
    OPTION_SPEED,
    OPTION_WHAT_IF,
    OPTION_SCENARIO,
    OPTION_IGNORE,
    OPTION_ONE_CARD,
    OPTION_ORDER,
    OPTION_LEAD_TIME,
    OPTION_FAIL_ON,
    OPTION_OVERDUE,
    OPTION_AS_OF,
    OPTION_REMOVE,
    OPTION_DROP_BEFORE,
    OPTION_REBUILD,
    OPTION_PEAKS,
    OPTION_RESPONSE_TIMES,
    OPTION_RECORD,
    OPTION_RECORDS,
    OPTION_FILES,
    OPTION_RMF,
    OPTION_DIFFERENCES,
    OPTION_ANONYMIZE,
    OPTION_KEY,
    OPTION_MEMBER,
    OPTION_SCHEMA,
    OPTION_SQL,
    OPTION_DIALECT,
    OPTION_FROM,
    OPTION_TO,
    /* These seven are in the order of enum filter_list. */
    OPTION_PLATFORM,
    OPTION_SYSTEM,
    OPTION_TYPE,
    OPTION_PFID,
    OPTION_PCHID,
    OPTION_OWNER,
    OPTION_MACHINE,
    OPTION_TZ,
    OPTION_SYSTEMS,
    OPTION_ADAPTERS,
    OPTION_ASSUME_SYSTEM,
    OPTION_INPUT_FORMAT,
    OPTION_STRICT,
    OPTION_QUIET,
    OPTION_JOBS,
    OPTION_HELP,
    OPTION_COUNT
};

#define OPTION_BIT(name) (UINT64_C(1) << OPTION_##name)

/* Those that name a file to read. */
#define OPTIONS_WITH_INPUT \
    (OPTION_BIT(SYSTEMS) | OPTION_BIT(ADAPTERS) | OPTION_BIT(SCENARIO) | OPTION_BIT(RMF))

struct option {
    const char *name;
    char letter;          /* or 0 */
    const char *argument; /* NULL for a flag; `LIST` for one that adds up when repeated */
    const char *help;
};

extern const struct option options[OPTION_COUNT];

struct given_option {
    enum option_name name;
    const char *value;
};

struct arguments {
    char *values[OPTION_COUNT];       /* NULL if not given; empty for a flag that was */
    ARRAY(struct given_option) given; /* all, in order, for those that may be repeated */
    ARRAY(const char *) operands;
};

/* Options may stand anywhere among the operands. Prints what is wrong, if anything. */
enum exit_status arguments_parse(struct arguments *arguments, char **words, const char *command,
                                 uint64_t accepted);
void arguments_free(struct arguments *arguments);
