#include "mapping/model/filter.h"

#include "core/number.h"
#include "core/text.h"

enum { ITEM_SIZE = 64 };

static bool check_name(const char *const *names, const char *const *titles, const char *item,
                       struct buffer *complaint)
{
    if (name_position(names, item) != UNKNOWN || name_position(titles, item) != UNKNOWN)
        return true;
    text_append_choices(complaint, item, names);
    return false;
}

static bool check_item(enum filter_list which, const char *item, struct buffer *complaint)
{
    uint64_t identifier;
    if (which == FILTER_PLATFORM)
        return check_name(platform_names, platform_titles, item, complaint);
    if (which == FILTER_TYPE)
        return check_name(function_type_names, function_type_names, item, complaint);
    if ((which != FILTER_PFID && which != FILTER_PCHID) ||
        parse_hex(item, which == FILTER_PFID ? UINT32_MAX : UINT16_MAX, &identifier))
        return true;
    buffer_format(complaint,
                  "'%s' is not a hexadecimal ID of up to %d digits, such as 1C8 or 0x01C8", item,
                  which == FILTER_PFID ? 8 : 4);
    return false;
}

bool filter_check_list(enum filter_list which, const char *list, struct buffer *complaint)
{
    char item[ITEM_SIZE];
    if (!text_next_item(&list, item, sizeof item)) {
        buffer_append_text(complaint, "the list is empty");
        return false;
    }
    while (check_item(which, item, complaint))
        if (!text_next_item(&list, item, sizeof item))
            return true;
    return false;
}

static const char *const list_names[FILTER_LIST_COUNT] = {"platform", "system", "type",   "pfid",
                                                          "pchid",    "owner",  "machine"};

bool filter_has_lists(const struct filter *filter)
{
    for (size_t i = 0; i < FILTER_LIST_COUNT; i++)
        if (filter->lists[i])
            return true;
    return false;
}

void filter_describe(const struct filter *filter, struct buffer *text)
{
    size_t start = text->length;
    for (size_t i = 0; i < FILTER_LIST_COUNT; i++) {
        if (!filter->lists[i])
            continue;
        buffer_format(text, "%s--%s ", text->length > start ? " " : "", list_names[i]);
        text_append_clean(text, text_bytes(filter->lists[i]));
    }
}

bool filter_is_set(const struct filter *filter)
{
    return filter_has_lists(filter) || filter->from != INT64_MIN || filter->to != INT64_MAX;
}

bool filter_list_has(const char *list, const char *name)
{
    return !list || text_list_has(list, name);
}

/* The name that a site gives a machine may have blanks in it. */
static bool next_value(enum filter_list which, const char **list, char *item)
{
    if (which != FILTER_MACHINE)
        return text_next_item(list, item, ITEM_SIZE);
    const char *start = *list + strspn(*list, ", ");
    size_t length = strcspn(start, ",");
    *list = start + length;
    while (length > 0 && start[length - 1] == ' ')
        length--;
    text_copy(item, MINIMUM(length + 1, ITEM_SIZE), start);
    return length > 0;
}

static bool has_value(const struct description *description, enum filter_list which,
                      const char *value)
{
    uint64_t identifier;
    switch (which) {
    case FILTER_PLATFORM:
        return text_same(value, platform_names[description->platform]) ||
               text_same(value, platform_titles[description->platform]);
    case FILTER_SYSTEM:
        return text_same(value, description->system);
    case FILTER_TYPE:
        return description->type != UNKNOWN &&
               text_same(value, function_type_names[description->type]);
    case FILTER_OWNER:
        return text_same(value, description->owner);
    case FILTER_MACHINE:
        return text_same(value, description->machine) ||
               (description->machine[0] && filter_list_has(value, description->machine));
    default:
        return parse_hex(value, UINT32_MAX, &identifier) &&
               (int64_t)identifier ==
                   (which == FILTER_PFID ? description->pfid : description->pchid);
    }
}

static bool list_wants(const struct filter *filter, enum filter_list which,
                       const struct description *description)
{
    const char *list = filter->lists[which];
    for (char value[ITEM_SIZE]; list && next_value(which, &list, value);)
        if (has_value(description, which, value))
            return true;
    return !list;
}

bool filter_wants_platform(const struct filter *filter, int64_t platform)
{
    return list_wants(filter, FILTER_PLATFORM, &(struct description){.platform = platform});
}

bool filter_wants(const struct filter *filter, const struct description *description)
{
    for (enum filter_list which = 0; which < FILTER_LIST_COUNT; which++)
        if (!list_wants(filter, which, description))
            return false;
    return true;
}

static const char *name_in(const struct description *description, enum filter_list which)
{
    if (which == FILTER_SYSTEM || which == FILTER_OWNER)
        return which == FILTER_SYSTEM ? description->system : description->owner;
    return which == FILTER_MACHINE ? description->machine : "";
}

static void note_unless_matched(enum filter_list which, const char *value,
                                void *const *descriptions, size_t count,
                                const struct diagnostics *diagnostics)
{
    struct suggestion suggestion = {.word = value};
    for (size_t i = 0; i < count; i++)
        if (has_value(descriptions[i], which, value))
            return;
    for (size_t i = 0; i < count; i++)
        if (*name_in(descriptions[i], which))
            suggestion_offer(&suggestion, name_in(descriptions[i], which));
    struct buffer hint = {0};
    suggestion_append(&suggestion, &hint);
    diagnose_note(diagnostics, "--%s %s matches nothing in the data%s", list_names[which], value,
                  buffer_text(&hint));
    buffer_free(&hint);
}

void filter_note_unmatched(const struct filter *filter, void *const *descriptions, size_t count,
                           const struct diagnostics *diagnostics)
{
    for (enum filter_list which = 0; count > 0 && which < FILTER_LIST_COUNT; which++) {
        const char *list = filter->lists[which];
        for (char value[ITEM_SIZE]; list && next_value(which, &list, value);)
            note_unless_matched(which, value, descriptions, count, diagnostics);
    }
}
