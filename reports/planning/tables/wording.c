#include "reports/planning/tables/wording.h"

#include "reports/planning/changes/balance.h"

struct number_text percent_text(double percent)
{
    return real_text(fmin(percent, 0x1p100), 1);
}

void append_port(struct buffer *text, const struct planned_port *port)
{
    buffer_append_text(text, planned_port_title(port).text);
    if (port->measured && port_label(port))
        buffer_format(text, " (%s)", port_label(port));
}

void append_function(struct buffer *text, const struct description *function)
{
    buffer_format(text, "%s function 0x%08X of %s",
                  function_type_titles[function->type == UNKNOWN ? FUNCTION_OTHER : function->type],
                  (unsigned)function->pfid, function->system);
    if (function->owner[0])
        buffer_format(text, " (%s)", function->owner);
}

void append_card(struct buffer *text, const struct planned_port *port)
{
    if (port->measured)
        buffer_format(text, "card 0x%04X", (unsigned)port->key.pchid);
    else
        buffer_format(text, "card %s", port->new_name);
}

void append_date(struct buffer *text, const char *word, int64_t date, const struct outlook *outlook)
{
    if (date <= outlook->calendar.today)
        buffer_append_text(text, "now");
    else
        buffer_format(text, "%s %s", word, date_title(date).text);
}

static void append_names(struct buffer *text, struct name_list *names)
{
    buffer_append_text(text, name_list_text(names));

    buffer_free(&names->names);
}

void append_users(struct buffer *text, const user_list *users)
{
    struct name_list names = {0};
    for (size_t i = 0; i < users->count; i++)
        name_list_add(&names, users->items[i]->name.text);
    append_names(text, &names);
}

const struct system *append_assumed(struct buffer *text, const struct port_view *views,
                                    size_t count)
{
    struct map seen = MAP_OF(void *, void *);
    struct name_list names = {0};
    const struct system *first = NULL;
    for (size_t port = 0; port < count; port++) {
        const struct port_view *view = &views[port];
        for (size_t i = 0; view_is_assumed(view) && i < view->outlook->shares.assumed.count; i++) {
            const struct system *system = view->outlook->shares.assumed.items[i];
            first = first ? first : system;
            if (!map_find(&seen, &system) && map_entry(&seen, &system))
                name_list_add(&names, system->key->system);
        }
    }
    append_names(text, &names);
    map_clear(&seen, NULL);
    return first;
}

size_t begin_sentence(struct buffer *text)
{
    buffer_join(text, " ", "");
    return text->length;
}

void end_sentence(struct buffer *text, size_t start)
{
    /* z/OS, zEDC and the like keep their small letter. */
    if (text->length > start && text->data[start] >= 'a' && text->data[start] < 'z')
        text->data[start] = (char)(text->data[start] - ('a' - 'A'));
    buffer_append_byte(text, '.');
}

void add_sentence(struct buffer *text, const char *format, ...)
{
    char sentence[2 * MESSAGE_SIZE];
    FORMAT_MESSAGE(sentence, format);
    buffer_join(text, " ", sentence);
}

void append_cautions(struct buffer *text, const struct advice *advice)
{
    if (advice->standbys.count > 0)
        add_sentence(text, "Balancing" STANDBY_CAUTION ".", advice->standbys.names.data);
    if (advice->trial.overfull.length > 0) {
        size_t start = begin_sentence(text);
        buffer_append(text, advice->trial.overfull.data, advice->trial.overfull.length);
        end_sentence(text, start);
    }
}
