/* The changes of a what-if, as they were typed and in words. */
#include "reports/document/report.h"

#include "core/text.h"
#include "reports/document/sentences.h"

struct telling {
    struct buffer *text;
    const struct change *change;
    const struct pool *pool;         /* that the change names, or NULL */
    const struct planned_port *port; /* likewise; NULL if it names several */
};

static void append_target(const struct telling *telling)
{
    if (telling->port)
        append_port(telling->text, telling->port);
    else
        buffer_append_text(telling->text, pool_title(telling->pool).text);
}

static void tell_growth(const struct telling *telling)
{
    const struct change *change = telling->change;
    buffer_format(telling->text, "%s%% %s load from %s", real_text(fabs(change->number), 2).text,
                  change->number < 0 ? "less" : "more",
                  change->user.name[0] ? change->user.name : "every user");
}

static void tell_removal(const struct telling *telling)
{
    buffer_format(telling->text, "no load from %s", telling->change->user.name);
}

static void tell_speed(const struct telling *telling)
{
    buffer_format(telling->text, "a speed of %s Gb/s on ",
                  real_text(telling->change->number, 2).text);
    append_target(telling);
}

static void tell_loss(const struct telling *telling)
{
    buffer_append_text(telling->text,
                       telling->port ? "the loss of the card that has " : "the loss of a card of ");
    append_target(telling);
}

static void tell_addition(const struct telling *telling)
{
    size_t count = (size_t)telling->change->number;
    if (pool_is_ethernet(telling->pool))
        buffer_format(telling->text, "%s more card%s for %s", count_text(count).text, plural(count),
                      pool_title(telling->pool).text);
    else
        buffer_format(telling->text, "%s more zEDC card%s on %s", count_text(count).text,
                      plural(count), place_name(&telling->pool->place));
}

static void tell_connection(const struct telling *telling)
{
    buffer_format(telling->text, "a function for %s on ", telling->change->user.name);
    append_target(telling);
}

static void tell_move(const struct telling *telling)
{
    const struct change *change = telling->change;
    buffer_format(telling->text, "the load of %s%s%s moved to ", change->user.name,
                  change->from.text[0] ? " on " : "", change->from.text);
    if (telling->pool)
        append_target(telling);
    else
        buffer_append_text(telling->text, change->machine[0] ? change->machine : change->port.text);
}

static void tell_balance(const struct telling *telling)
{
    buffer_format(telling->text, "the load spread evenly over the cards of %s",
                  telling->pool ? pool_title(telling->pool).text : "every pool");
}

static void tell_new_user(const struct telling *telling)
{
    buffer_format(telling->text, "a new user, %s, with %s Gb/s on %s", telling->change->new_user,
                  real_text(telling->change->number, 2).text, pool_title(telling->pool).text);
}

static void tell_replacement(const struct telling *telling)
{
    const struct change *change = telling->change;
    buffer_format(telling->text, "one new %s (%s) in place of ", change->replacement->family,
                  change->replacement->type);
    for (size_t i = 0; i < change->replaced.count; i++)
        buffer_format(telling->text, "%s%s", i > 0 ? " and " : "", change->replaced.items[i].name);
    if (change->number > 0)
        buffer_format(telling->text, ", with links of %s Gb/s", real_text(change->number, 2).text);
}

static void append_change(struct buffer *text, const struct capacity *capacity, size_t index)
{
    static void (*const tell[])(const struct telling *) = {
        [CHANGE_GROW] = tell_growth,  [CHANGE_REMOVE] = tell_removal,
        [CHANGE_SPEED] = tell_speed,  [CHANGE_LOSE] = tell_loss,
        [CHANGE_ADD] = tell_addition, [CHANGE_CONNECT] = tell_connection,
        [CHANGE_MOVE] = tell_move,    [CHANGE_BALANCE] = tell_balance,
        [CHANGE_NEW] = tell_new_user, [CHANGE_REPLACE] = tell_replacement};
    struct port_address target = capacity->targets.items[index];
    struct telling telling = {text, &capacity->settings->scenario.changes.items[index], NULL, NULL};
    if (target.pool != NO_PORT)
        telling.pool = &capacity->configuration.pools.items[target.pool];
    if (target.port != NO_PORT)
        telling.port = configuration_port(&capacity->configuration, target);
    tell[telling.change->kind](&telling);
    if (telling.change->starting)
        buffer_format(text, ", starting on %s", date_title(telling.change->starting).text);
    end_sentence(text, 0);
}

void changes_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("change", TEXT, NONE, "A change of the what-if, in the order applied"),
        COLUMN("warning", TEXT, NONE, "What it does that may not be expected"),
        COLUMN("description", TEXT, NONE, "The change in words"),
    };
    table_init(table, "changes", "description,warning");
    table->order = table->brief;
    TABLE_ADD_COLUMNS(table, columns);
}

void changes_fill(struct table *table, const struct capacity *capacity)
{
    const struct scenario *scenario = &capacity->settings->scenario;
    for (size_t i = 0, next = 0; i < scenario->changes.count; i++) {
        struct buffer warning = {0}, description = {0};
        for (; next < capacity->warnings.count &&
               capacity->warnings.items[next].change == &scenario->changes.items[i];
             next++)
            buffer_join(&warning, "; ", capacity->warnings.items[next].text);
        if (warning.length > 0)
            end_sentence(&warning, 0);
        append_change(&description, capacity, i);
        table_set(table, "change", value_text(scenario->changes.items[i].text));
        table_take_text(table, "warning", &warning);
        table_take_text(table, "description", &description);
        table_end_row(table);
    }
}
