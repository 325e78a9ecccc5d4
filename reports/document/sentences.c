#include "reports/document/sentences.h"

#include "core/text.h"
#include <stdio.h>

const struct highlight rating_tones[] = {{"severity", "critical", TONE_BAD},
                                         {"severity", "warning", TONE_DOUBTFUL},
                                         {"severity", "good", TONE_GOOD},
                                         {0}};

const char *basis_title(enum basis basis)
{
    static const char *const titles[] = {
        [BASIS_P95] = "95th percentile", [BASIS_PEAK_HOUR] = "busiest hour", [BASIS_PEAK] = "peak"};
    return titles[basis];
}

struct phrase_text span_title(struct time_span span, const struct zone *zone)
{
    int64_t first = zone_date(zone, span.start),
            last = zone_date(zone, MAXIMUM(span.end - MINUTE, span.start));
    struct phrase_text title;
    snprintf(title.text, sizeof title.text, "%.40s of data, %s %.40s%s%.40s",
             length_title(span.end - span.start).text, first == last ? "on" : "from",
             date_title(first).text, first == last ? "" : " to ",
             first == last ? "" : date_title(last).text);
    return title;
}

const char *no_data_title(const struct settings *settings)
{
    return filter_has_lists(&settings->shown) ? "No data matches the filter"
                                              : "No PCIe measurements were found";
}

struct number_text count_text(size_t count)
{
    static const struct number_text words[] = {{"no"}, {"one"}, {"two"}, {"three"}, {"four"}};
    return count < LENGTH_OF(words) ? words[count] : real_text((double)count, 0);
}

void append_cards(struct buffer *text, const struct order *order)
{
    buffer_format(text, "%s ", count_text(order->cards).text);
    if (order->product)
        append_product(text, order);
    else if (isnan(order->gbps))
        buffer_append_text(text, function_type_titles[order->type]);
    else
        buffer_format(text, "two-port %s Gb/s%s", real_text(order->gbps, 1).text,
                      order->type == FUNCTION_ROCE ? "" : " Network Express");
    buffer_format(text, " card%s", plural(order->cards));
    if (order->speed && order->speed->feature_codes)
        buffer_format(text, ", feature %s,", order->speed->feature_codes);
}
