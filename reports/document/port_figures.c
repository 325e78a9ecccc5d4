/* Each port's figures as rounded text, for the page's table and panels. */
#include "reports/document/port_outlook.h"

#include "reports/document/sentences.h"

/* "None" is an answer, and "unknown" is the lack of one, so the page shows them differently. */
enum figure_kind { FIGURE_VALUE, FIGURE_NONE, FIGURE_UNKNOWN };

struct figure {
    enum figure_kind kind;
    char text[64], remark[96];
};

PRINTF_LIKE(2) static struct figure figure_of(enum figure_kind kind, const char *format, ...)
{
    struct figure figure = {.kind = kind};
    FORMAT_MESSAGE(figure.text, format);
    return figure;
}

static struct figure percent_figure(double pct)
{
    return isnan(pct) ? figure_of(FIGURE_UNKNOWN, "unknown")
                      : figure_of(FIGURE_VALUE, "%s%%", percent_text(pct).text);
}

/* `14 Jul 2026` */
static struct time_text short_date(int64_t date)
{
    struct date parts = date_of(date);
    struct time_text text;
    snprintf(text.text, sizeof text.text, "%d %.3s %d", parts.day, month_name(parts.month),
             parts.year);
    return text;
}

static struct figure load_figure(const struct port_view *view)
{
    return percent_figure(view->outlook->recent_pct);
}

static struct figure change_figure(const struct port_view *view)
{
    double change = round(10 * view->outlook->change_points) / 10;
    if (isnan(change) || change == 0)
        return isnan(change) ? percent_figure(NAN) : figure_of(FIGURE_VALUE, "0");
    return figure_of(FIGURE_VALUE, "%s%s point%s", change > 0 ? "+" : "−",
                     percent_text(fabs(change)).text, fabs(change) == 1 ? "" : "s");
}

static struct figure expected_figure(double expected, double past)
{
    struct figure figure = percent_figure(expected), was = percent_figure(past);
    if (figure.kind == FIGURE_UNKNOWN && past == 0)
        return was;
    if (was.kind == FIGURE_VALUE && strcmp(was.text, figure.text) != 0)
        snprintf(figure.remark, sizeof figure.remark, "%s so far", was.text);
    return figure;
}

static struct figure peak_figure(const struct port_view *view)
{
    return expected_figure(view->verdict->peak.pct, view->outlook->peaks.highest.pct);
}

static struct figure failover_figure(const struct port_view *view)
{
    if (!pool_is_planned(view->pool))
        return figure_of(FIGURE_NONE, "–");
    if (view_is_judged(view) && isnan(view->outlook->failover.highest.pct))
        return figure_of(FIGURE_NONE,
                         view_concern(view, CONCERNS(FAILED)) ? "in error" : "no partner");
    return expected_figure(view->verdict->failover_peak.pct, view->outlook->failover.highest.pct);
}

static struct figure forecast_figure(const struct port_view *view)
{
    const struct forecast *forecast = &view->outlook->forecast;
    int64_t horizon = forecast->now + view->settings->horizon;
    struct figure figure = percent_figure(forecast_at(forecast, horizon));
    struct range range = forecast_range(forecast, horizon);
    if (range.high - range.low > 1)
        snprintf(figure.remark, sizeof figure.remark, "%.40s to %.40s%%",
                 percent_text(range.low).text, percent_text(range.high).text);
    return figure;
}

static struct figure full_figure(const struct port_view *view)
{
    const struct concern *concern = view_concern(view, CONCERNS(FULL) | CONCERNS(FORECAST));
    const struct forecast *forecast = &view->outlook->forecast;
    if (!concern)
        return forecast->kind == TREND_NONE ? percent_figure(NAN)
                                            : figure_of(FIGURE_NONE, "not in sight");
    if (concern->date <= view->outlook->calendar.today)
        return figure_of(FIGURE_VALUE, "now");
    struct figure figure = figure_of(FIGURE_VALUE, "%s", short_date(concern->date).text);
    if (forecast->earliest != UNKNOWN)
        snprintf(figure.remark, sizeof figure.remark, "%.40s to %.40s",
                 short_date(forecast->earliest).text,
                 forecast->latest == UNKNOWN ? "years later" : short_date(forecast->latest).text);
    return figure;
}

static bool has_no_limit(const struct port_view *view)
{
    return !pool_is_ethernet(view->pool) && !view->pool->is_by_time;
}

/* Returns whether a what-if has changed any of them. */
static bool add_figures(struct json_builder *builder, json_object *figures,
                        const struct port_view *view)
{
    static const char *const kind_names[] = {"value", "none", "unknown"};
    static const struct {
        const char *name;
        struct figure (*find)(const struct port_view *view);
        bool shows_before;
    } all[] = {{"load", load_figure, true},       {"change", change_figure, false},
               {"peak", peak_figure, true},       {"failover", failover_figure, true},
               {"ahead", forecast_figure, false}, {"full", full_figure, false}};
    struct port_view before = *view;
    before.verdict = view->before ? view->before : view->verdict;
    before.outlook = &before.verdict->outlook;
    bool is_changed = false, is_blank = view_is_retired(view) || has_no_limit(view);
    for (size_t i = 0; i < (is_blank ? 1 : LENGTH_OF(all)); i++) {
        struct figure figure = is_blank ? figure_of(FIGURE_NONE,
                                                    view_is_retired(view) ? "none" : "no limit")
                                        : all[i].find(view),
                      was = all[i].find(&before);
        json_object *object = json_add_object(builder, figures, all[i].name);
        json_add(builder, object, "kind", value_text(kind_names[figure.kind]));
        json_add(builder, object, "text", value_text(figure.text));
        json_add(builder, object, "remark", value_text(figure.remark));
        if (all[i].shows_before && was.kind == FIGURE_VALUE && strcmp(was.text, figure.text) != 0) {
            json_add(builder, object, "before", value_text(was.text));
            is_changed = true;
        }
    }
    return is_changed;
}

/* The page shows the severity. `status` and `tone` are for programs that were written for 1.2.0. */
static void add_status(struct json_builder *builder, json_object *chart,
                       const struct port_view *view)
{
    static const char *const words[CONCERN_KINDS] = {
        [CONCERN_REJECTS] = "rejects", [CONCERN_WEAR] = "worn", [CONCERN_SILENT] = "lacks data"};
    const char *status = port_status_names[view->verdict->status],
               *severity = rating_names[view->verdict->severity];
    const char *word = has_no_limit(view) && !view_is_retired(view) ? "no limit" : status;
    bool is_pressing = view->verdict->severity < RATING_INFO;
    if (is_pressing && view->verdict->status == PORT_OK) {
        word = words[view->verdict->concerns.items[0].kind];
        word = word ? word : "no spare";
    }
    json_add(builder, chart, "severity", value_text(severity));
    if (view->before)
        json_add(builder, chart, "before_severity",
                 value_text(rating_names[view->before->severity]));
    json_add(builder, chart, "status", value_text(word));
    json_add(builder, chart, "tone", value_text(is_pressing ? severity : status));
}

static void add_remarks(struct json_builder *builder, json_object *chart,
                        const struct port_view *view)
{
    struct buffer text = {0}, reason = {0};
    if (view->port->measured && port_label(view->port))
        buffer_append_text(&text, port_label(view->port));
    if (view_needs_attention(view) ||
        (view->verdict->status == PORT_UNKNOWN && !has_no_limit(view)))
        append_reason(&reason, view);
    if (reason.length > 0)
        buffer_join(&text, " · ", whole_text(&reason));
    if (view->port->speed.source == SPEED_FROM_TRAFFIC && !view_is_retired(view))
        buffer_join(&text, " · ", "speed guessed from its traffic");
    if (view_is_assumed(view)) {
        buffer_join(&text, " · ", percent_text(view->outlook->shares.assumed_pct).text);
        buffer_append_text(&text, "% of its load is assumed");
    }
    json_add(builder, chart, "remarks", value_text(whole_text(&text)));
    buffer_free(&text);
    buffer_free(&reason);
}

void port_figures_add(struct json_builder *builder, json_object *chart,
                      const struct port_view *view)
{
    bool is_changed = add_figures(builder, json_add_object(builder, chart, "figures"), view);
    is_changed |=
        view->before ? view->before->status != view->verdict->status : !view->port->measured;
    add_status(builder, chart, view);
    add_remarks(builder, chart, view);
    json_add(builder, chart, "needs_attention", value_count(view_needs_attention(view)));
    json_add(builder, chart, "is_changed", value_count(is_changed));
}
