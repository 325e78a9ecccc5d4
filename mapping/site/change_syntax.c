#include "mapping/site/change_syntax.h"

#include <math.h>

#include "core/number.h"
#include "core/text.h"
#include "mapping/site/site.h"

struct parser {
    const struct words *words;
    size_t next, end; /* a date's words lie after the end */
    struct change *change;
    struct buffer *complaint; /* stays empty if only the form is wrong */
};

static bool is_at_end(const struct parser *parser)
{
    return parser->next == parser->end;
}

static const char *peek(const struct parser *parser)
{
    return is_at_end(parser) ? "" : parser->words->items[parser->next];
}

static bool take_if(struct parser *parser, const char *keyword)
{
    bool is_there = text_same(peek(parser), keyword);
    parser->next += is_there;
    return is_there;
}

static bool expect(struct parser *parser, const char *keyword)
{
    if (take_if(parser, keyword))
        return true;
    if (!is_at_end(parser))
        buffer_format(parser->complaint, "'%s' stands where '%s' belongs", peek(parser), keyword);
    return false;
}

static bool take_name(struct parser *parser, char *name)
{
    text_copy(name, NAME_SIZE, peek(parser));
    parser->next += *name != '\0';
    return *name != '\0';
}

static bool take_user(struct parser *parser)
{
    struct user_reference *user = &parser->change->user;
    return take_name(parser, user->name) &&
           (!take_if(parser, "on") || take_name(parser, user->place));
}

static void read_port_number(struct port_reference *port)
{
    const char *colon = strrchr(port->text, ':');
    char card[NAME_SIZE];
    text_copy(port->machine, colon ? (size_t)(colon - port->text) + 1 : 1, port->text);
    TEXT_COPY(card, colon ? colon + 1 : port->text);
    port->pchid = port->port = UNKNOWN;
    char *slash = strchr(card, '/');
    if (slash && !(parse_integer(slash + 1, &port->port) && port->port >= 0))
        return;
    if (slash)
        *slash = '\0';
    uint64_t pchid;
    if (text_starts_with(card, "new"))
        TEXT_COPY(port->new_name, card);
    else if (parse_hex(card, UINT16_MAX, &pchid))
        port->pchid = (int64_t)pchid;
}

static bool take_port(struct parser *parser, struct port_reference *port)
{
    if (parser->next + 1 < parser->end && !take_if(parser, "card"))
        take_if(parser, "port");
    if (!take_name(parser, port->text))
        return false;
    read_port_number(port);
    return !take_if(parser, "on") || take_name(parser, port->place);
}

/* A number and its unit may be one word or two. */
static void take_quantity(struct parser *parser, char *text, size_t size)
{
    char number[NAME_SIZE], unit[NAME_SIZE] = "";
    take_name(parser, number);
    if (!text_same(peek(parser), "on"))
        take_name(parser, unit);
    snprintf(text, size, "%s%s", number, unit);
}

static bool parse_grow(struct parser *parser)
{
    enum { HIGHEST = 10000 };
    size_t amount = parser->end - 1 - (strcmp(parser->words->items[parser->end - 1], "%") == 0);
    char text[2 * NAME_SIZE];
    if (amount > parser->next && !text_same(peek(parser), "by") && !take_user(parser))
        return false;
    take_if(parser, "by");
    take_quantity(parser, text, sizeof text);
    size_t length = strlen(text);
    if (length == 0 || text[length - 1] != '%')
        return false;
    text[length - 1] = '\0';
    if (parse_plain_number(text + (*text == '+'), &parser->change->number) &&
        parser->change->number >= -100 && parser->change->number <= HIGHEST)
        return true;
    buffer_format(parser->complaint, "'%s%%' is not a plain percentage from -100 to 10000", text);
    return false;
}

static bool take_speed(struct parser *parser)
{
    char text[2 * NAME_SIZE];
    if (is_at_end(parser))
        return false;
    take_quantity(parser, text, sizeof text);
    if (parse_speed(text, &parser->change->number))
        return true;
    buffer_format(parser->complaint, "'%s' is not a speed in gigabits per second", text);
    return false;
}

static bool parse_speed_change(struct parser *parser)
{
    return take_port(parser, &parser->change->port) && take_speed(parser);
}

static bool parse_new(struct parser *parser)
{
    char name[NAME_SIZE];
    if (!take_name(parser, name))
        return false;
    if (!TEXT_COPY(parser->change->new_user, name)) {
        buffer_append_text(parser->complaint, "that name is too long");
        return false;
    }
    return take_speed(parser) && expect(parser, "on") && take_port(parser, &parser->change->port);
}

static bool parse_lose(struct parser *parser)
{
    return take_port(parser, &parser->change->port);
}

static bool parse_add(struct parser *parser)
{
    int64_t count = 1;
    if (parse_integer(peek(parser), &count))
        parser->next++;
    else
        count = 1;
    parser->change->number = (double)count;
    if (count < 1 || count > MOST_NEW_CARDS) {
        buffer_format(parser->complaint, "add from 1 to %d cards", MOST_NEW_CARDS);
        return false;
    }
    if (!take_if(parser, "card"))
        take_if(parser, "cards");
    return expect(parser, "like") && take_port(parser, &parser->change->port);
}

static bool parse_connect(struct parser *parser)
{
    return take_user(parser) && expect(parser, "to") && take_port(parser, &parser->change->port);
}

static bool parse_move(struct parser *parser)
{
    struct change *change = parser->change;
    if (!take_user(parser) || (take_if(parser, "from") && !take_port(parser, &change->from)) ||
        !expect(parser, "to"))
        return false;
    if (take_if(parser, "machine"))
        return !change->from.text[0] && take_name(parser, change->machine);
    return take_port(parser, &change->port);
}

static bool parse_balance(struct parser *parser)
{
    return is_at_end(parser) || take_port(parser, &parser->change->port);
}

static bool take_replacement(struct parser *parser)
{
    struct change *change = parser->change;
    char type[NAME_SIZE];
    take_name(parser, type);
    change->replacement = machine_model_named(type);
    if (!change->replacement) {
        buffer_format(parser->complaint, "there is no machine type '%s'; the types are ", type);
        append_machine_models(parser->complaint);
    }
    return change->replacement != NULL;
}

static bool take_card_speed(struct parser *parser)
{
    const struct machine_model *machine = parser->change->replacement;
    if (!take_speed(parser))
        return false;
    if (card_speed_at(machine->ethernet, parser->change->number))
        return true;
    buffer_format(parser->complaint, "a %s takes %s, at ", machine->family,
                  machine->ethernet->name);
    append_card_speeds(parser->complaint, machine->ethernet);
    return false;
}

static bool parse_replace(struct parser *parser)
{
    do {
        struct machine_reference machine;
        if (!take_name(parser, machine.name) || !ARRAY_PUSH(parser->change->replaced, machine))
            return false;
    } while (take_if(parser, "and"));
    return expect(parser, "with") && take_replacement(parser) &&
           (!take_if(parser, "at") || take_card_speed(parser));
}

/* `starting DATE` is read first, so that the rest of the change ends before it. */
static bool take_start(struct parser *parser, bool is_allowed)
{
    const struct words *words = parser->words;
    if (words->count < 4 || !text_same(words->items[words->count - 2], "starting"))
        return true;
    const char *date = words->items[words->count - 1];
    bool is_local;
    parser->end -= 2;
    if (!is_allowed)
        buffer_append_text(parser->complaint, "only grow, new and remove can start on a date");
    else if (strlen(date) != strlen("2026-07-01") ||
             !parse_instant(date, &parser->change->starting, &is_local))
        buffer_format(parser->complaint, "'%s' is not a date such as 2026-07-01", date);
    return parser->complaint->length == 0;
}

static const char *const verbs[] = {"grow", "remove",  "speed", "lose",    "add", "connect",
                                    "move", "balance", "new",   "replace", NULL};

static const struct {
    bool (*parse)(struct parser *parser);
    const char *form;
    bool takes_date;
} grammar[] = {
    [CHANGE_GROW] = {parse_grow, "grow [USER] PCT% [starting DATE]", true},
    [CHANGE_REMOVE] = {take_user, "remove USER [starting DATE]", true},
    [CHANGE_SPEED] = {parse_speed_change, "speed PORT GBPS", false},
    [CHANGE_LOSE] = {parse_lose, "lose PORT", false},
    [CHANGE_ADD] = {parse_add, "add [N] like PORT", false},
    [CHANGE_CONNECT] = {parse_connect, "connect USER to PORT", false},
    [CHANGE_MOVE] = {parse_move,
                     "move USER [from PORT] to PORT' or 'move USER to [machine] MACHINE", false},
    [CHANGE_BALANCE] = {parse_balance, "balance [PORT]", false},
    [CHANGE_NEW] = {parse_new, "new NAME GBPS on PORT [starting DATE]", true},
    [CHANGE_REPLACE] = {parse_replace, "replace MACHINE [and MACHINE] with TYPE [at GBPS]", false},
};

bool change_parse(struct change *change, const struct words *words, struct buffer *complaint)
{
    if (words->is_garbled) {
        buffer_append_text(complaint,
                           "it is too long, or has a stray quote; put ; between changes");
        return false;
    }
    int64_t kind = name_position(verbs, words->items[0]);
    if (kind == UNKNOWN) {
        text_append_choices(complaint, words->items[0], verbs);
        return false;
    }
    struct parser parser = {words, 1, words->count, change, complaint};
    change->kind = (enum change_kind)kind;
    bool is_parsed = take_start(&parser, grammar[kind].takes_date) && grammar[kind].parse(&parser);
    if (is_parsed && is_at_end(&parser))
        return true;
    if (is_parsed)
        buffer_format(complaint, "'%s' is one word too many, or needs a ; before it",
                      peek(&parser));
    buffer_format(complaint, "%swrite '%s'", complaint->length ? "; " : "", grammar[kind].form);
    return false;
}
