#include "mapping/model/histogram.h"

#include "core/number.h"
#include "core/text.h"

bool histograms_are_alike(const struct histogram *left, const struct histogram *right)
{
    return left->count == right->count &&
           (left->count == 0 ||
            memcmp(left->limits, right->limits, (left->count - 1) * sizeof *left->limits) == 0);
}

bool histogram_add(struct histogram *sum, const struct histogram *other)
{
    if (other->count == 0)
        return true;
    if (sum->count == 0) {
        *sum = *other;
        return true;
    }
    if (!histograms_are_alike(sum, other))
        return false;
    for (size_t i = 0; i < sum->count; i++)
        sum->samples[i] += other->samples[i];
    return true;
}

const char *histogram_format(const struct histogram *histogram, struct histogram_text *storage)
{
    char *at = storage->text;
    for (size_t i = 0; i < histogram->count; i++) {
        bool is_last = i + 1 == histogram->count;
        if (is_last)
            at = format_count(text_put(at, ">="), i > 0 ? histogram->limits[i - 1] : 0);
        else
            at = format_count(text_put(at, "<"), histogram->limits[i]);
        at = format_count(text_put(at, ":"), histogram->samples[i]);
        *at = ' ';
        at += !is_last;
    }
    *at = '\0';
    return storage->text;
}

bool histogram_parse(const char *text, struct histogram *histogram)
{
    histogram->count = 0;
    for (char item[48];
         histogram->count < MOST_BUCKETS && text_next_item(&text, item, sizeof item);) {
        bool is_last = text_starts_with(item, ">=");
        char *colon = strchr(item, ':');
        if (!colon || (!is_last && item[0] != '<'))
            return false;
        *colon = '\0';
        uint128 limit, samples;
        if (!parse_count(item + 1 + is_last, &limit) || !parse_count(colon + 1, &samples) ||
            limit > UINT32_MAX || samples > UINT64_MAX)
            return false;
        histogram->limits[histogram->count] = (uint32_t)limit;
        histogram->samples[histogram->count++] = (uint64_t)samples;
        if (is_last)
            return *text == '\0';
    }
    return false;
}
