#include "core/zone_rules.h"

#include "core/text.h"

enum { HEADER_SIZE = 44, TYPE_SIZE = 6, FIRST_YEAR = 1970, END_YEAR = 2100 };

static int64_t last_offset(const struct zone *zone)
{
    return zone->changes.count > 0 ? zone->changes.items[zone->changes.count - 1].offset
                                   : zone->first_offset;
}

static bool add_change(struct zone *zone, int64_t at, int64_t offset)
{
    if (at <= 0)
        zone->first_offset = offset;
    /* Summer time all year round is written as ending at the instant when it starts again. */
    if (zone->changes.count > 0 && zone->changes.items[zone->changes.count - 1].at == at)
        zone->changes.count--;
    return offset == last_offset(zone) ||
           ARRAY_PUSH(zone->changes, ((struct zone_change){at, offset}));
}

static bool take(const char **text, char character)
{
    bool is_there = **text == character;
    *text += is_there;
    return is_there;
}

static int take_number(const char **text)
{
    int number = 0;
    for (; is_digit(**text) && number < 1000; ++*text)
        number = 10 * number + (**text - '0');
    return number;
}

/* `[+-]h[:mm[:ss]]` */
static int64_t take_time(const char **text)
{
    int64_t sign = take(text, '-') ? -1 : 1;
    take(text, '+');
    int64_t time = take_number(text) * HOUR;
    for (int64_t unit = MINUTE; unit >= SECOND && take(text, ':'); unit /= 60)
        time += take_number(text) * unit;
    return sign * time;
}

static void skip_name(const char **text)
{
    bool is_quoted = take(text, '<');
    *text += strcspn(*text, is_quoted ? ">" : "+-,0123456789");
    take(text, '>');
}

struct yearly_change {
    enum { BY_WEEKDAY, BY_DAY_FROM_0, BY_DAY_WITHOUT_LEAP_DAY } form;
    int month, week, weekday; /* the fifth week is the last */
    int day_of_year;
    int64_t time, offset_before, offset_after;
};

/* `,M3.5.0/2` or `,J79/24` or `,0/0` */
static bool take_yearly(const char **text, struct yearly_change *change)
{
    bool is_sound = take(text, ',');
    if (take(text, 'M')) {
        change->form = BY_WEEKDAY;
        change->month = take_number(text);
        change->week = take(text, '.') ? take_number(text) : 0;
        change->weekday = take(text, '.') ? take_number(text) : 0;
        is_sound &=
            change->month >= 1 && change->month <= 12 && change->week >= 1 && change->week <= 5;
    } else {
        change->form = take(text, 'J') ? BY_DAY_WITHOUT_LEAP_DAY : BY_DAY_FROM_0;
        is_sound &= is_digit(**text);
        change->day_of_year = take_number(text);
        is_sound &= change->day_of_year <= 365;
    }
    change->time = take(text, '/') ? take_time(text) : 2 * HOUR;
    return is_sound;
}

static int64_t day_in(int year, const struct yearly_change *change)
{
    enum { FIRST_OF_MARCH = 60 };
    int number = change->day_of_year;
    if (change->form == BY_DAY_FROM_0)
        return date_start((struct date){year, 1, 1}) + number * DAY;
    if (change->form == BY_DAY_WITHOUT_LEAP_DAY)
        return number < FIRST_OF_MARCH
                   ? date_start((struct date){year, 1, 1}) + (number - 1) * DAY
                   : date_start((struct date){year, 3, 1}) + (number - FIRST_OF_MARCH) * DAY;
    int64_t day = date_start((struct date){year, change->month, 1});
    /* Sunday is 0 here, but 6 for weekday_of. */
    day +=
        floor_remainder(change->weekday - 1 - weekday_of(day), 7) * DAY + (change->week - 1) * WEEK;
    return date_of(day).month == change->month ? day : day - WEEK;
}

static int64_t instant_in(int year, const struct yearly_change *change)
{
    return day_in(year, change) + change->time - change->offset_before;
}

/* The rule for all that follows the table, as in `CET-1CEST,M3.5.0,M10.5.0/3`. West is positive. */
static bool extend_by_rule(struct zone *zone, const char *rule, int64_t after)
{
    skip_name(&rule);
    int64_t standard = -take_time(&rule);
    if (!*rule)
        return true;
    skip_name(&rule);
    int64_t summer = *rule == ',' ? standard + HOUR : -take_time(&rule);
    struct yearly_change changes[] = {{.offset_before = standard, .offset_after = summer},
                                      {.offset_before = summer, .offset_after = standard}};
    if (!take_yearly(&rule, &changes[0]) || !take_yearly(&rule, &changes[1]))
        return false;
    size_t first = instant_in(FIRST_YEAR, &changes[0]) > instant_in(FIRST_YEAR, &changes[1]);
    for (int year = FIRST_YEAR; year < END_YEAR; year++) {
        for (size_t i = 0; i < LENGTH_OF(changes); i++) {
            const struct yearly_change *change = &changes[i ^ first];
            if (instant_in(year, change) > after &&
                !add_change(zone, instant_in(year, change), change->offset_after))
                return false;
        }
    }
    return true;
}

/* The table comes twice: with times of four bytes, and then of eight. */
struct table_of_changes {
    size_t count, type_count;
    struct bytes body, rest;
};

static bool open_table(struct table_of_changes *table, struct bytes file, size_t time_size)
{
    enum { COUNTS = 20 };
    if (!BYTES_HAVE(file, 0, "TZif") || file.length < HEADER_SIZE)
        return false;
    const size_t sizes[] = {1, 1, time_size + 4, time_size + 1, TYPE_SIZE, 1};
    size_t length = 0;
    for (size_t i = 0; i < LENGTH_OF(sizes); i++)
        length += sizes[i] * load32(file.data + COUNTS + 4 * i);
    *table = (struct table_of_changes){
        load32(file.data + COUNTS + 12), load32(file.data + COUNTS + 16),
        bytes_after(file, HEADER_SIZE), bytes_after(file, HEADER_SIZE + length)};
    return table->body.length >= length && table->type_count > 0;
}

bool zone_take_rules(struct zone *zone, struct bytes file)
{
    struct table_of_changes table;
    if (!open_table(&table, file, 4) || !open_table(&table, table.rest, 8))
        return false;
    const uint8_t *type_numbers = table.body.data + 8 * table.count,
                  *types = type_numbers + table.count;
    const int64_t end = date_start((struct date){END_YEAR, 1, 1}) / SECOND;
    int64_t at = 0;
    zone->first_offset = (int32_t)load32(types) * SECOND;
    for (size_t i = 0; i < table.count; i++) {
        int64_t seconds = (int64_t)load64(table.body.data + 8 * i);
        at = MAXIMUM(MINIMUM(seconds, end) * (seconds > 0) * SECOND, at);
        if (type_numbers[i] >= table.type_count ||
            !add_change(zone, at,
                        (int32_t)load32(types + (size_t)TYPE_SIZE * type_numbers[i]) * SECOND))
            return false;
    }
    char rule[128] = "";
    struct bytes footer = bytes_first(bytes_after(table.rest, 1), sizeof rule - 1);
    memcpy(rule, footer.data, footer.length);
    rule[strcspn(rule, "\n")] = '\0';
    return extend_by_rule(zone, rule, at);
}
