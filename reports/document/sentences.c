#include "reports/document/sentences.h"

const char *const rating_names[] = {"critical", "warning", "info", "good", NULL};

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

void append_driver(struct buffer *text, const struct outlook *outlook)
{
    if (outlook->driver.system)
        buffer_format(text, "; %s drives %s%% of it", outlook->driver.system->key->system,
                      real_text(outlook->driver.share_pct, 0).text);
}

void append_loss(struct buffer *text, const struct port_view *view, struct failover_day loss)
{
    buffer_append_text(text, "without ");
    append_card(text, &view->pool->ports.items[loss.cause]);
    buffer_append_text(text, ", ");
    append_port(text, view->port);
}

void append_recurrence(struct buffer *text, const struct outlook *outlook)
{
    if (outlook->recurrence)
        buffer_format(text, " %s", outlook->recurrence);
}

void append_caveats(struct buffer *text, const struct capacity *capacity, bool is_planned)
{
    const struct settings *settings = capacity->settings;
    struct buffer systems = {0};
    if (is_planned && append_assumed(&systems, capacity->views.items, capacity->views.count))
        buffer_format(text, ". This rests on assumed load for %s, whose recent data is missing",
                      buffer_text(&systems));
    buffer_free(&systems);
    if (is_planned && capacity->has_cut_off_users)
        buffer_append_text(text, ". The what-if cuts users off, and their load is not counted");
    if (filter_has_lists(&settings->shown)) {
        buffer_append_text(text, ". Only the ports that the filter ");
        filter_describe(&settings->shown, text);
        buffer_append_text(text, " chooses are considered");
    }
}

const char *finish_sentence(struct buffer *text)
{
    /* z/OS, zEDC and the like keep their small letter. */
    if (text->length > 0 && text->data[0] >= 'a' && text->data[0] < 'z')
        text->data[0] = (char)(text->data[0] - ('a' - 'A'));
    buffer_append_byte(text, '.');
    return buffer_text(text);
}
