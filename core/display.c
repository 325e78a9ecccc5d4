#include "core/display.h"

#include <math.h>

#include "core/number.h"

/* Three digits, or more where the whole part has more. */
struct number_text display_number(double number)
{
    double size = fabs(number);
    if (size > 0 && size < 0.005)
        return number < 0 ? (struct number_text){">-0.01"} : (struct number_text){"<0.01"};
    return real_text(number, (unsigned)(size < 99.95) + (size < 9.995));
}

static void append_rounded(struct buffer *output, double real)
{
    buffer_append_text(output, display_number(real).text);
}

static void append_scaled(struct buffer *output, double real, const char *unit)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P", "E"};
    size_t power = 0;
    for (; fabs(real) >= 999.5 && power + 1 < LENGTH_OF(prefixes); power++)
        real /= 1000;
    append_rounded(output, real);
    buffer_format(output, "%s%s%s", power > 0 || *unit == 'B' ? " " : "", prefixes[power], unit);
}

static void append_duration(struct buffer *output, double seconds)
{
    static const struct {
        double from, length;
        const char *name;
    } units[] = {{3 * 86400, 86400, " d"}, {7200, 3600, " h"}, {120, 60, " min"}, {1, 1, " s"},
                 {1e-3, 1e-3, " ms"},      {0, 1e-6, " µs"}};
    size_t unit = 0;
    while (seconds < units[unit].from && unit + 1 < LENGTH_OF(units))
        unit++;
    append_rounded(output, seconds / units[unit].length);
    buffer_append_text(output, units[unit].name);
}

static void append_quantity(struct buffer *output, double real, enum unit unit)
{
    switch (unit) {
    case UNIT_ITEMS:
    case UNIT_PER_SECOND:
    case UNIT_BYTES:
    case UNIT_BYTES_PER_SECOND:
        append_scaled(output, real, unit_name(unit));
        break;
    case UNIT_KILOBYTES:
        append_scaled(output, real * 1e3, "B");
        break;
    case UNIT_MEGABYTES:
    case UNIT_MEGABYTES_PER_SECOND:
        append_scaled(output, real * 1e6, unit_name(unit) + 1);
        break;
    case UNIT_SECONDS:
    case UNIT_MICROSECONDS:
        append_duration(output, unit == UNIT_SECONDS ? real : real / 1e6);
        break;
    case UNIT_PERCENT:
    case UNIT_POINTS_PER_MONTH: {
        struct number_text tenths = real_text(real, 1);
        buffer_format(output, "%s%s%s", tenths.text, strchr(tenths.text, '.') ? "" : ".0",
                      unit == UNIT_PERCENT ? "%" : " pt/mo");
        break;
    }
    case UNIT_POINTS:
        buffer_format(output, "%s%s pt", real >= 0.05 ? "+" : "", real_text(real, 1).text);
        break;
    default:
        append_rounded(output, real);
        buffer_format(output, "%s%s", unit == UNIT_NONE ? "" : " ", unit_name(unit));
    }
}

void display_value(struct buffer *output, const struct value *value, const struct column *column,
                   const struct zone *zone)
{
    enum unit unit = value->unit ? (enum unit)value->unit : column->unit;
    double real = value_as_real(value);
    char text[NUMBER_TEXT_SIZE];
    if (value->type == TYPE_MISSING)
        buffer_append_text(output, "-");
    else if (value->type == TYPE_TEXT)
        buffer_append_text(output, value->text);
    else if (value->type == TYPE_INSTANT)
        buffer_append_text(output, zone_text(zone, value->integer).text);
    else if (fabs(real) < 0x1p100 && (unit != UNIT_NONE || value->type == TYPE_REAL))
        append_quantity(output, real, unit);
    else
        buffer_append(output, text, (size_t)(value_format(text, value) - text));
}

static bool cut_ending(const char *name, size_t *length, const char *ending)
{
    size_t size = strlen(ending);
    bool has_it = *length > size && strncmp(name + *length - size, ending, size) == 0;
    *length -= has_it ? size : 0;
    return has_it;
}

void display_heading(struct buffer *output, const struct column *column)
{
    static const char *const endings[] = {"_mb_per_s", "_points_per_month", "_points", "_pct",
                                          "_gbps"};
    const char *name = column->name;
    size_t length = strlen(name);
    for (size_t i = 0; i < LENGTH_OF(endings); i++)
        cut_ending(name, &length, endings[i]);
    if (strncmp(name, "mb_", 3) == 0 && cut_ending(name, &length, "_per_s"))
        buffer_format(output, "data%.*s", (int)length - 2, name + 2);
    else
        buffer_format(output, "%.*s%s", (int)length, name,
                      column->unit == UNIT_MEGABYTES_PER_SECOND ? "_data" : "");
}
