#include "reports/document/sentences.h"

#include "core/text.h"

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

struct number_text count_text(size_t count)
{
    static const struct number_text words[] = {{"no"}, {"one"}, {"two"}, {"three"}, {"four"}};
    return count < LENGTH_OF(words) ? words[count] : real_text((double)count, 0);
}

void append_cards(struct buffer *text, size_t count, const struct advice *advice)
{
    buffer_append_text(text, count_text(count).text);
    if (pool_is_ethernet(advice->pool))
        buffer_format(text, " two-port %s Gb/s", real_text(advice->model->speed.gbps, 1).text);
    if (advice->model->type != FUNCTION_ROCE)
        buffer_format(text, " %s", function_type_titles[advice->model->type]);
    buffer_format(text, " card%s", plural(count));
}
