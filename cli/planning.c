/* The commands that plan. */
#include "cli/job.h"

#include "reports/planning/changes/one_card.h"
#include "reports/planning/changes/what_if.h"
#include "reports/planning/tables/order_table.h"
#include "reports/planning/tables/tables.h"
#include "reports/planning/tables/wording.h"

static unsigned alarms_of(const struct port_view *view)
{
    enum port_status status = view->verdict->status;
    return (unsigned)(status <= PORT_OVER) << ALARM_OVER |
           (unsigned)(status <= PORT_WATCH) << ALARM_WATCH |
           (unsigned)(view->verdict->severity <= RATING_CRITICAL) << ALARM_CRITICAL |
           (unsigned)(view->verdict->severity <= RATING_WARNING) << ALARM_WARNING |
           (unsigned)(view->verdict->missing.count > 0) << ALARM_MISSING;
}

static void check_alarms(struct job *job, const struct capacity *capacity)
{
    for (size_t i = 0; i < capacity->views.count; i++)
        job->has_alarm |= (alarms_of(&capacity->views.items[i]) & job->alarms) != 0;
}

bool job_plan(struct job *job, struct capacity *capacity, struct table *before)
{
    capacity_prepare(capacity);
    job->has_wrong_change = !one_card_mark(capacity, true);
    if (job->has_wrong_change)
        return false;
    capacity_judge(capacity);
    if (before && job->settings.scenario.changes.count > 0)
        capacity_fill(before, capacity);
    job->has_wrong_change = !what_if_apply(capacity);
    if (!job->has_wrong_change)
        check_alarms(job, capacity);
    return !job->has_wrong_change;
}

bool gather_measured(struct job *job)
{
    capacity_init(&job->capacity, &job->settings);
    return gather_ports(&job->capacity.ports, job->dataset, NULL);
}

bool gather_capacity(struct job *job)
{
    return gather_measured(job) && job_plan(job, &job->capacity, NULL);
}

bool fill_timeline(struct job *job)
{
    job->timeline.gives_notes = true;
    roster_make(&job->capacity.roster, &job->capacity.ports);
    timeline_fill(&job->table, &job->capacity.roster, job->timeline);
    return !job->table.failed;
}

bool fill_capacity(struct job *job)
{
    struct capacity *capacity = &job->capacity;

    capacity_give_notes(capacity);
    if (job->writer.format == &text_format)
        ARRAY_SORT(capacity->views, view_compare_urgency);
    capacity_fill(&job->table, capacity);
    return !job->table.failed;
}

/* Several rates of growth often call for the same note. `said` has those that were given. */
static void note_once(struct job *job, struct buffer *said, const char *subject,
                      struct buffer *note)
{
    if (note->length > 0 && !strstr(whole_text(said), whole_text(note))) {
        diagnose_note(&job->diagnostics, "%s%s%s", subject, *subject ? ": " : "", whole_text(note));
        buffer_join(said, "\n", whole_text(note));
    }
    buffer_free(note);
}

static void add_plan(struct job *job, struct buffer *said)
{
    bool is_order = job_option(job, OPTION_ORDER) != NULL;
    advice_list plan = plan_make(&job->capacity);
    order_list orders = orders_make(&plan, &job->capacity, job->compare.period.months);
    struct buffer note = {0};
    for (size_t i = 0; i < plan.count; i++) {
        append_cautions(&note, &plan.items[i]);
        note_once(job, said, "", &note);
    }
    for (size_t i = 0; i < orders.count; i++) {
        /* The order's own table has these as its caveat, if it knows the machine. */
        if (is_order && orders.items[i].machine)
            continue;
        append_sale_end(&note, &orders.items[i]);
        append_product_cautions(&note, &orders.items[i]);
        note_once(job, said, place_name(&order_pool(&orders.items[i])->place), &note);
    }
    if (is_order) {
        order_fill(&job->table, &orders, &job->settings);
        append_pools_without_order(&note, &plan);
        note_once(job, said, "", &note);
    } else {
        plan_fill(&job->table, &plan, &job->settings);
    }
    orders_free(&orders);
    plan_free(&plan);
}

/* The site has been judged at the first rate of growth. */
bool fill_plan(struct job *job)
{
    struct buffer said = {0};
    capacity_give_notes(&job->capacity);
    add_plan(job, &said);
    for (size_t i = 1; i < job->growth_rates.count; i++) {
        job->settings.growth_pct = job->growth_rates.items[i];
        capacity_judge(&job->capacity);
        check_alarms(job, &job->capacity);
        add_plan(job, &said);
    }
    buffer_free(&said);
    return !job->table.failed;
}

bool fill_adapters(struct job *job)
{
    adapters_fill(&job->table, &job->capacity);
    return !job->table.failed;
}
