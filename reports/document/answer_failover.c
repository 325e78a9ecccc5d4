#include "reports/document/answer_failover.h"

#define SURVIVING                                                                     \
    (CONCERNS(CUT_OFF) | CONCERNS(FAILED) | CONCERNS(STRANDED) | CONCERNS(NO_SPARE) | \
     CONCERNS(FAILOVER_ONE_OFF) | CONCERNS(FAILOVER_PEAK))

/* What the current ports of those types allow to be said. */
struct covered_ports {
    struct name_list unjudged;
    size_t judged;
    const struct port_view *highest; /* by its expected failover peak; or NULL */
    bool has_one_card_user;
};

static struct covered_ports find_covered_ports(const struct capacity *capacity)
{
    struct covered_ports ports = {0};
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (view_is_retired(view) || !pool_is_planned(view->pool))
            continue;
        if (view_is_judged(view))
            ports.judged++;
        else
            name_list_add(&ports.unjudged, planned_port_title(view->port).text);
        if (view->verdict->failover_peak.pct >
            (ports.highest ? ports.highest->verdict->failover_peak.pct : -1))
            ports.highest = view;
        for (size_t user = 0; user < view->port->connections.count; user++)
            ports.has_one_card_user |= view->port->connections.items[user].user->needs_no_spare;
    }
    return ports;
}

static void give_headline(struct buffer *text, struct shown_concern first,
                          const struct covered_ports *ports)
{
    static const char *const headlines[CONCERN_KINDS] = {
        [CONCERN_CUT_OFF] = "No: users are cut off",
        [CONCERN_FAILED] = "No: one has failed already",
        [CONCERN_STRANDED] = "Not every user",
        [CONCERN_NO_SPARE] = "Not at peak",
        [CONCERN_FAILOVER_ONE_OFF] = "Yes, but for a one-off peak",
        [CONCERN_FAILOVER_PEAK] = "Yes, narrowly",
    };
    const struct concern *concern = first.concern;
    bool is_no = concern && concern->needs_change;
    if (!is_no && (ports->unjudged.count > 0 || ports->judged == 0))
        buffer_append_text(text, ports->judged > 0 ? "Partly unknown" : "Unknown");
    else if (!concern)
        buffer_append_text(text, ports->has_one_card_user ? "Yes, where a spare is wanted" : "Yes");
    else if (concern->kind == CONCERN_NO_SPARE &&
             concern->date > first.view->outlook->calendar.today)
        buffer_format(text, "Only until %s", date_title(concern->date).text);
    else if (concern->kind == CONCERN_FAILED && !is_no)
        buffer_append_text(text, "Yes, but one has failed");
    else
        buffer_append_text(text, headlines[concern->kind]);
}

static void tell_peak(struct buffer *text, const struct port_view *view, double pct,
                      struct evidence evidence)
{
    add_sentence(text, "With a card lost, %s would peak at %s%%%s.", pool_title(view->pool).text,
                 percent_text(pct, view->settings).text,
                 evidence.is_assumed ? ", partly on assumed load" : "");
}

static void tell_concern(struct buffer *text, struct shown_concern first)
{
    const struct concern *concern = first.concern;
    if (concern->kind == CONCERN_NO_SPARE || concern->kind == CONCERN_FAILOVER_PEAK) {
        tell_peak(text, first.view, concern->pct, concern->evidence);
    } else if (concern->kind == CONCERN_STRANDED) {
        append_users(text, &concern->users);
        buffer_format(text, " %s only one card of %s.", concern->users.count == 1 ? "has" : "have",
                      pool_title(first.view->pool).text);
    } else {
        append_concern(text, concern, first.view);
    }
}

void answer_failover(struct answer *answer, const struct capacity *capacity)
{
    struct shown_concern first = capacity_first(capacity, SURVIVING, pool_is_planned);
    struct covered_ports ports = find_covered_ports(capacity);
    answer->rating = ports.unjudged.count > 0 || ports.judged == 0 ? RATING_INFO : RATING_GOOD;
    give_headline(&answer->headline, first, &ports);
    if (first.concern) {
        answer->rating = MINIMUM(answer->rating, first.concern->rating);
        tell_concern(&answer->detail, first);
    } else if (ports.highest) {
        const struct deciding_peak *peak = &ports.highest->verdict->failover_peak;
        tell_peak(&answer->detail, ports.highest, peak->pct, peak->evidence);
    }
    add_sentence(&answer->detail, "This does not cover zHyperLink or NVMe");
    if (ports.unjudged.count > 0)
        buffer_format(&answer->detail, ", nor %s, for want of a speed or network",
                      name_list_text(&ports.unjudged));
    buffer_append_byte(&answer->detail, '.');
    buffer_free(&ports.unjudged.names);
}
