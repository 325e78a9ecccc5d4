#include "cli/configuration.h"

#include "cli/time_zones.h"
#include "core/number.h"
#include "core/system.h"
#include "core/text.h"
#include "core/workers.h"
#include "mapping/listings/listings.h"

static bool configure_time(const struct job *job, enum option_name option, int64_t *instant)
{
    const char *text = job_option(job, option);
    char first_day[sizeof "2026-03-01"];
    if (text && strlen(text) == strlen("2026-03")) {
        text_put(text_put(first_day, text), "-01");
        text = first_day;
    }
    bool is_local = false;
    if (text && !parse_instant(text, instant, &is_local))
        return job_refuse(
            job, option,
            "this is not a month, date or time such as 2026-03, 2026-03-02, 2026-03-02T08:15 or "
            "2026-03-02T08:15+01:00");
    *instant = is_local ? zone_instant(&job->settings.zone, *instant) : *instant;
    return true;
}

static bool configure_filter(struct job *job)
{
    struct filter *filter = &job->reading.filter;
    struct buffer complaint = {0};
    *filter = FILTER_NONE;
    for (enum filter_list list = 0; list < FILTER_LIST_COUNT; list++) {
        enum option_name option = (enum option_name)(OPTION_PLATFORM + (int)list);
        filter->lists[list] = job_option(job, option);
        if (filter->lists[list] && !filter_check_list(list, filter->lists[list], &complaint))
            return job_refuse_with(job, option, &complaint);
    }
    if (job_option(job, OPTION_RECORD) &&
        !dump_check_kinds(job_option(job, OPTION_RECORD), &complaint))
        return job_refuse_with(job, OPTION_RECORD, &complaint);
    if (job_option(job, OPTION_TZ) && !zone_load(&job->settings.zone, job_option(job, OPTION_TZ)))
        return job_refuse(
            job, OPTION_TZ,
            "there is no such time zone; use a name such as Europe/Berlin, as spelled in "
            "the tzdata package, or an offset such as +05:30");
    return configure_time(job, OPTION_FROM, &filter->from) &&
           configure_time(job, OPTION_TO, &filter->to) &&
           (filter->from < filter->to ||
            job_refuse(job, OPTION_TO,
                       "this is not after --from, and is itself left out; name a later time"));
}

static size_t usual_jobs(void)
{
    enum { MOST_USEFUL = 8 };
    return MINIMUM(system_processor_count(), MOST_USEFUL);
}

static bool configure_layer(struct job *job)
{
    const char *names[64] = {0};
    for (size_t i = 0; layer_at(i) && i + 1 < LENGTH_OF(names); i++)
        names[i] = layer_at(i)->name;
    int64_t position = job_choose(job, OPTION_INPUT_FORMAT, names);
    if (position != UNKNOWN && job_option(job, OPTION_INPUT_FORMAT))
        job->reading.files.forced_layer = layer_at((size_t)position);
    return position != UNKNOWN;
}

static bool configure_reading(struct job *job)
{
    struct dataset_options *reading = &job->reading;
    uint128 jobs = usual_jobs();
    if (job_option(job, OPTION_JOBS) &&
        (!parse_count(job_option(job, OPTION_JOBS), &jobs) || jobs < 1 || jobs > MOST_JOBS))
        return job_refuse(job, OPTION_JOBS, "give a number from 1 to 64");
    if (job->command->purpose)
        reading->purpose = *job->command->purpose;
    reading->files = (struct file_options){.strict = job_option(job, OPTION_STRICT) != NULL,
                                           .jobs = (size_t)jobs,
                                           .diagnostics = job->diagnostics};
    reading->site = &job->site;
    reading->zone = job->settings.zone;
    reading->is_for_report = !job->command->keeps_doubtful;
    reading->unwanted = job->command->unwanted;
    job->settings.shown = reading->filter;
    const char *name = reading->assumed_system = job_option(job, OPTION_ASSUME_SYSTEM);
    for (size_t i = 0; name && name[i]; i++)
        if (name[i] <= ' ' || name[i] > '~' || i == 16)
            return job_refuse(job, OPTION_ASSUME_SYSTEM,
                              "give a name of up to 16 ASCII characters, without blanks");
    return configure_layer(job);
}

static bool configure_percent(const struct job *job, enum option_name option, const char *text,
                              double above, double *percent)
{
    enum { HIGHEST = 10000 };
    char digits[NUMBER_TEXT_SIZE];
    size_t length = strlen(text);
    text_copy(digits, MINIMUM(length + (text[length - 1] != '%'), sizeof digits), text);
    if (parse_real(digits, percent) && *percent > above && *percent <= HIGHEST)
        return true;
    wrong_use(job->command->name, "--%s %s: give a percentage above %s", options[option].name, text,
              above < 0 ? "-100, such as 25" : "0, such as 70");
    return false;
}

/* `plan` has rows for each rate. As with any other option, the other commands take the last. */
static bool configure_growth(struct job *job)
{
    for (size_t i = 0; i < job->arguments.given.count; i++) {
        const struct given_option *given = &job->arguments.given.items[i];
        if (given->name != OPTION_GROWTH)
            continue;
        if (!configure_percent(job, OPTION_GROWTH, given->value, -100, &job->settings.growth_pct))
            return false;
        APPEND(job->growth_rates, job->settings.growth_pct);
    }
    if (job->growth_rates.count > 1 && job->command->fill == fill_plan)
        job->settings.growth_pct = job->growth_rates.items[0];
    else if (job->growth_rates.count > 1)
        diagnose_note(&job->diagnostics, "%s takes the last --growth; only plan has rows for each",
                      job->command->name);
    return true;
}

static bool parse_time_ahead(const char *text, int64_t *length)
{
    int64_t months;
    if (parse_months(text, &months))
        *length = months / 12 * YEAR + months % 12 * MONTH;
    else if (!parse_duration(text, length))
        return false;
    return *length <= 5 * YEAR;
}

static bool configure_lead_time(struct job *job)
{
    const char *text = job_option(job, OPTION_LEAD_TIME);
    int64_t *length = &job->settings.lead_time;
    if (text && (text_same(text, "0") || text_same(text, "0d")))
        *length = 0;
    else if (text && !(parse_time_ahead(text, length) && *length % DAY == 0))
        return job_refuse(job, OPTION_LEAD_TIME,
                          "give whole days, up to five years, such as 0d, 30d, 12w or 6mo");
    return true;
}

/* Whole parts of a year, or whole years. */
static bool parse_calendar_period(const char *text, struct period_length *period)
{
    int64_t months;
    if (!parse_months(text, &months) || (12 % months != 0 && months % 12 != 0))
        return false;
    *period = (struct period_length){months * MONTH, (int)months};
    return true;
}

static bool configure_period(struct job *job)
{
    const char *text = job_option(job, OPTION_PERIOD);
    struct period_length *period = &job->compare.period;
    if (!text)
        return true;
    if (job->command->fill == fill_plan)
        return (job_option(job, OPTION_ORDER) ||
                job_refuse(job, OPTION_PERIOD, "this divides the order, so give --order too")) &&
               (parse_calendar_period(text, period) ||
                job_refuse(job, OPTION_PERIOD, "give 1mo, 3mo or 1y"));
    if (!parse_calendar_period(text, period) &&
        !(parse_duration(text, &period->every) && period->every % DAY == 0))
        return job_refuse(job, OPTION_PERIOD, "give 1d, 1w, 1mo, 3mo or 1y");
    return (period->months ? DAY : period->every) % job->settings.every == 0 ||
           job_refuse(job, OPTION_PERIOD,
                      "a period must hold whole slots; give an --every of 1d or less");
}

static bool configure_slots(struct job *job, bool has_periods)
{
    const char *text = job_option(job, OPTION_EVERY);
    if (!text || (has_periods &&
                  (text_same(text, "all") || parse_calendar_period(text, &job->usage.period))))
        return true;
    if (!parse_duration(text, &job->settings.every) || !is_slot_length(job->settings.every))
        return job_refuse(job, OPTION_EVERY,
                          has_periods
                              ? "give a length that divides a day, such as 15m or 1h, whole "
                                "days, such as 1d or 1w, or 1mo, 3mo or 1y"
                              : "give a length that divides a day, such as 5m, 15m or 1h, or "
                                "whole days, such as 1d or 1w");
    if (text[strlen(text) - 1] == 'M')
        diagnose_note(&job->diagnostics,
                      "--every %s means minutes; for calendar months, `usage` takes 1mo", text);
    job->usage.period.every = job->settings.every;
    return true;
}

static bool configure_joining(struct job *job)
{
    if (!job->command->joins_rows || !job_option(job, OPTION_EVERY))
        return true;
    job->reading.joined_length = job->settings.every;
    return job->settings.every <= 4 * WEEK ||
           job_refuse(job, OPTION_EVERY,
                      "a row can last up to four weeks; for longer sums, use `zpcie usage`");
}

static bool configure_shift(struct job *job)
{
    struct shift *shift = &job->settings.shift;
    if (job_option(job, OPTION_SHIFT) && !shift_parse(job_option(job, OPTION_SHIFT), shift))
        return job_refuse(job, OPTION_SHIFT,
                          "give days, hours or both, in quotes, such as 'mon-fri 08:00-17:00', "
                          "'sat,sun' or '22:00-06:00'");
    /* As in 9-5. */
    if (shift->to < shift->from && shift->from <= 12 * HOUR)
        diagnose_note(
            &job->diagnostics,
            "--shift '%s' runs overnight for %s hours; for an end in the afternoon write %d:%02d",
            shift->text, real_text((double)(DAY + shift->to - shift->from) / HOUR, 2).text,
            (int)(shift->to / HOUR) + 12, (int)(shift->to % HOUR / MINUTE));
    return true;
}

/* `compare` sets the platforms side by side, so it cannot also group by them. */
static bool configure_grouping(struct job *job, const struct command *subject)
{
    const char *list =
        job_option(job, OPTION_BY) ? job_option(job, OPTION_BY) : subject->usual_group;
    struct buffer complaint = {0};
    if (!groupings_parse(list, subject->fill == fill_compare ? ~BY(PLATFORM) : ~0U, &job->usage.by,
                         &complaint))
        return job_refuse_with(job, OPTION_BY, &complaint);
    job->compare.by = job->usage.by;
    return !job_option(job, OPTION_METRICS) ||
           metrics_parse(job_option(job, OPTION_METRICS), &job->compare.metrics, &complaint) ||
           job_refuse_with(job, OPTION_METRICS, &complaint);
}

static bool configure_groups(struct job *job, const struct command *subject)
{
    static const char *const timeline_groups[] = {"port", "user", NULL};
    uint128 peaks = 0;
    if (job_option(job, OPTION_PEAKS) &&
        (!parse_count(job_option(job, OPTION_PEAKS), &peaks) || peaks < 1 || peaks > MOST_SLOTS))
        return job_refuse(job, OPTION_PEAKS, "give a number from 1, such as 3");
    job->timeline.peaks = (size_t)peaks;
    job->usage.of_response_times = job_option(job, OPTION_RESPONSE_TIMES) != NULL;
    if (subject->usual_group)
        return configure_grouping(job, subject);
    int64_t by =
        subject->options & OPTION_BIT(PEAKS) ? job_choose(job, OPTION_BY, timeline_groups) : 0;
    job->timeline.by_user = by == 1;
    return by != UNKNOWN;
}

static bool configure_plans(struct job *job)
{
    struct settings *settings = &job->settings;
    const char *horizon = job_option(job, OPTION_HORIZON), *speed = job_option(job, OPTION_SPEED),
               *threshold = job_option(job, OPTION_THRESHOLD);
    if (horizon && !(parse_time_ahead(horizon, &settings->horizon) && settings->horizon >= DAY))
        return job_refuse(job, OPTION_HORIZON,
                          "give a time from a day to five years, such as 90d, 26w, 6mo or 1y");
    if (speed && !parse_speed(speed, &settings->speed_gbps))
        return job_refuse(job, OPTION_SPEED, "give gigabits per second, such as 10 or 25");
    return (!threshold ||
            configure_percent(job, OPTION_THRESHOLD, threshold, 0, &settings->threshold_pct)) &&
           configure_growth(job) && configure_lead_time(job);
}

static bool configure_alarms(struct job *job)
{
    static const char *const names[] = {
        [ALARM_OVER] = "over",         [ALARM_WATCH] = "watch",     [ALARM_MISSING] = "missing",
        [ALARM_CRITICAL] = "critical", [ALARM_WARNING] = "warning", NULL};
    const char *list = job_option(job, OPTION_FAIL_ON);
    struct buffer complaint = {0};
    for (char word[32] = ""; list && (text_next_item(&list, word, sizeof word) || !job->alarms);) {
        int64_t alarm = name_position(names, word);
        if (alarm == UNKNOWN) {
            text_append_choices(&complaint, word, names);
            return job_refuse_with(job, OPTION_FAIL_ON, &complaint);
        }
        job->alarms |= 1U << alarm;
    }
    return true;
}

static bool configure_history(struct job *job, const struct command *subject)
{
    const char *overdue = job_option(job, OPTION_OVERDUE);
    job->patience = 2 * DAY;
    if (subject->options & OPTION_BIT(AS_OF))
        job->settings.as_of = system_time();
    return configure_time(job, OPTION_AS_OF, &job->settings.as_of) &&
           configure_time(job, OPTION_DROP_BEFORE, &job->drop_before) &&
           (!overdue || parse_duration(overdue, &job->patience) ||
            job_refuse(job, OPTION_OVERDUE, "give a length such as 36h, 2d or 1w"));
}

static bool configure_reports(struct job *job, const struct command *subject)
{
    static const char *const window_names[] = {"common", "all", NULL};
    struct settings *settings = &job->settings;
    int64_t window = job_choose(job, OPTION_WINDOW, window_names),
            basis = job_choose(job, OPTION_BASIS, basis_names);
    if (window == UNKNOWN || basis == UNKNOWN || !configure_alarms(job))
        return false;
    settings->uses_all_data = window == 1;
    settings->basis = (enum basis)basis;
    return configure_groups(job, subject) && configure_shift(job) &&
           configure_slots(job, subject->has_periods) && configure_joining(job) &&
           configure_period(job) && configure_plans(job) &&
           (basis != BASIS_PEAK_HOUR || HOUR % settings->every == 0 ||
            job_refuse(job, OPTION_BASIS, "this needs an --every that divides an hour"));
}

static bool configure_site(struct job *job)
{
    const char *systems = job_option(job, OPTION_SYSTEMS),
               *adapters = job_option(job, OPTION_ADAPTERS);
    if (adapters && !(job->command->options & (OPTION_BIT(SPEED) | OPTION_BIT(REBUILD))))
        diagnose_note(&job->diagnostics, "%s makes no use of --adapters", job->command->name);
    return (!systems ||
            site_read_systems(&job->site, systems, (struct bytes){0}, &job->diagnostics)) &&
           (!adapters ||
            site_read_adapters(&job->site, adapters, (struct bytes){0}, &job->diagnostics));
}

/* A date alone as the end includes that day. */
static bool parse_end_of_span(const struct job *job, const char *text, bool is_last,
                              int64_t *instant)
{
    bool is_local;
    if (!parse_instant(text, instant, &is_local))
        return false;
    *instant += is_last && strlen(text) == strlen("2026-03-02") ? DAY : 0;
    *instant = is_local ? zone_instant(&job->settings.zone, *instant) : *instant;
    return true;
}

static bool configure_ignored(struct job *job, const char *text)
{
    const char *dots = strstr(text, "..");
    char from[64];
    struct time_span span;
    text_copy(from, dots ? MINIMUM((size_t)(dots - text) + 1, sizeof from) : 1, text);
    bool is_span = dots && parse_end_of_span(job, from, false, &span.start) &&
                   parse_end_of_span(job, dots + 2, true, &span.end);
    if (is_span && span.start < span.end) {
        coverage_merge(&job->settings.ignored, &(coverage){&span, 1, 1});
        return true;
    }
    wrong_use(job->command->name, "--ignore %s: %s", text,
              is_span ? "the end is not after the start; give the earlier time first"
                      : "give two dates or times with .. between them, such as "
                        "2026-04-15..2026-04-17 or 2026-04-15T22:00..2026-04-16T02:00");
    return false;
}

static bool configure_one_card(struct job *job, const char *text)
{
    if (user_references_add(&job->settings.one_card_users, text))
        return true;
    wrong_use(job->command->name,
              "--one-card %s: give systems, guests, patterns or platforms with commas between "
              "them, such as SYSA,ZVM01:TEST*",
              text);
    return false;
}

/* Both may be repeated. */
static bool configure_exceptions(struct job *job)
{
    for (size_t i = 0; i < job->arguments.given.count; i++) {
        const struct given_option *given = &job->arguments.given.items[i];
        if ((given->name == OPTION_IGNORE && !configure_ignored(job, given->value)) ||
            (given->name == OPTION_ONE_CARD && !configure_one_card(job, given->value)))
            return false;
    }
    return true;
}

static bool configure_scenario(struct job *job)
{
    for (size_t i = 0; i < job->arguments.given.count; i++) {
        const struct given_option *given = &job->arguments.given.items[i];
        if ((given->name == OPTION_WHAT_IF &&
             !scenario_add(&job->settings.scenario, given->value, &job->diagnostics)) ||
            (given->name == OPTION_SCENARIO &&
             !scenario_read(&job->settings.scenario, given->value, &job->diagnostics)))
            return false;
    }
    return true;
}

enum exit_status job_configure(struct job *job, const struct command *subject)
{
    job->console.is_quiet = job_option(job, OPTION_QUIET) != NULL;
    job->diagnostics = console_diagnostics(&job->console);
    job->settings = USUAL_SETTINGS;
    job->settings.site = &job->site;
    job->settings.diagnostics = job->diagnostics;
    if (!configure_filter(job) || !configure_reading(job) || !configure_reports(job, subject) ||
        !configure_exceptions(job) || !configure_history(job, subject))
        return EXIT_WRONG_USE;
    if (configure_scenario(job) && configure_site(job))
        return EXIT_COMPLETE;
    return job->console.has_error ? EXIT_WRONG_USE : console_status(&job->console, false);
}
