/* zpcie-samples: writes the synthetic site's files. */
#include <stdio.h>

#include "core/number.h"
#include "samples/generator.h"

static const char usage[] =
    "Usage: zpcie-samples [OPTION NUMBER]... FOLDER\n"
    "Writes an SMF dump and two MONWRITE files of a synthetic site into FOLDER.\n\n"
    "  --days, --hours    how long the data runs (default 1 day)\n"
    "  --first-day        days after 2026-02-02 that it starts (default 0)\n"
    "  --rmf-minutes      z/OS interval, up to 60 (default 15)\n"
    "  --sample-seconds   z/VM interval, from 4 (default 60)\n"
    "  --copies           times that the 32 functions are repeated, up to 10000 (default 1)\n"
    "  --filler           bytes of other records for each system and interval (default 0)\n"
    "  --history          1 for a third machine with a Linux partition, a replaced card,\n"
    "                     a relocated guest and month ends\n"
    "  --seed             for the noise (default 1)\n";

static bool set_option(struct plan *plan, const char *name, const char *text)
{
    int64_t number;
    if (!parse_integer(text, &number) || number < 0 || number > INT32_MAX)
        return false;
    if (strcmp(name, "--days") == 0 || strcmp(name, "--hours") == 0)
        plan->length = number * (name[2] == 'd' ? DAY : HOUR);
    else if (strcmp(name, "--first-day") == 0)
        plan->start = USUAL_START + number * DAY;
    else if (strcmp(name, "--rmf-minutes") == 0 && number >= 1 && number <= 60)
        plan->rmf_interval = number * MINUTE;
    else if (strcmp(name, "--sample-seconds") == 0 && number >= 4)
        plan->monitor_interval = number * SECOND;
    else if (strcmp(name, "--copies") == 0 && number >= 1 && number <= 10000)
        plan->copies = (unsigned)number;
    else if (strcmp(name, "--filler") == 0)
        plan->filler_bytes = (size_t)number;
    else if (strcmp(name, "--history") == 0 && number <= 1)
        plan->has_history = number;
    else if (strcmp(name, "--seed") == 0)
        plan->seed = (uint64_t)number;
    else
        return false;
    return true;
}

static bool write_to_file(void *context, const void *data, size_t length)
{
    return fwrite(data, 1, length, context) == length;
}

enum { SMF_FILE, FIRST_MONITOR_FILE, LINUX_FILE = FIRST_MONITOR_FILE + ZVM_SYSTEM_COUNT };

static bool write_data(const struct plan *plan, size_t number, const struct sink *sink)
{
    if (number == SMF_FILE)
        return synthetic_smf(plan, sink);
    return number == LINUX_FILE ? synthetic_snapshots(plan, sink)
                                : synthetic_monwrite(plan, number - FIRST_MONITOR_FILE, sink);
}

static bool write_file(const struct plan *plan, const char *folder, size_t number)
{
    struct buffer path = {0};
    if (number == SMF_FILE || number == LINUX_FILE)
        buffer_format(&path, "%s/synthetic.%s", folder, number == SMF_FILE ? "smf" : "linux");
    else
        buffer_format(&path, "%s/synthetic-%s.mon", folder,
                      synthetic_zvm_name(number - FIRST_MONITOR_FILE));
    struct sink sink = {write_to_file, fopen(buffer_text(&path), "wb")};
    bool is_written = sink.context && write_data(plan, number, &sink);
    if (sink.context && fclose(sink.context) != 0)
        is_written = false;
    if (!is_written)
        perror(buffer_text(&path));
    buffer_free(&path);
    return is_written;
}

int main(int count, char **words)
{
    struct plan plan = USUAL_PLAN;
    int next = 1;
    while (next + 2 < count && set_option(&plan, words[next], words[next + 1]))
        next += 2;
    /* The TOD clock runs out in 2042. */
    if (next + 1 != count || words[next][0] == '-' ||
        plan.start + plan.length > date_start((struct date){2042, 1, 1})) {
        fputs(usage, stderr);
        return 2;
    }
    for (size_t number = 0; number < (size_t)LINUX_FILE + plan.has_history; number++)
        if (!write_file(&plan, words[next], number))
            return 1;
    return 0;
}
