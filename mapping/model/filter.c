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

static const char *const list_names[FILTER_LIST_COUNT] = {"platform", "system", "type",
                                                          "pfid",     "pchid",  "owner"};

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
    if (!list)
        return true;
    for (char item[ITEM_SIZE]; text_next_item(&list, item, sizeof item);)
        if (text_same(item, name))
            return true;
    return false;
}

static bool list_has_identifier(const char *list, int64_t identifier)
{
    if (!list)
        return true;
    uint64_t listed;
    for (char item[ITEM_SIZE]; text_next_item(&list, item, sizeof item);)
        if (parse_hex(item, UINT32_MAX, &listed) && (int64_t)listed == identifier)
            return true;
    return false;
}

bool filter_wants_platform(const struct filter *filter, int64_t platform)
{
    const char *list = filter->lists[FILTER_PLATFORM];
    return filter_list_has(list, platform_names[platform]) ||
           filter_list_has(list, platform_titles[platform]);
}

bool filter_wants(const struct filter *filter, const struct description *description)
{
    const char *const *lists = filter->lists;
    return filter_wants_platform(filter, description->platform) &&
           filter_list_has(lists[FILTER_SYSTEM], description->system) &&
           filter_list_has(lists[FILTER_TYPE], description->type == UNKNOWN
                                                   ? ""
                                                   : function_type_names[description->type]) &&
           list_has_identifier(lists[FILTER_PFID], description->pfid) &&
           list_has_identifier(lists[FILTER_PCHID], description->pchid) &&
           filter_list_has(lists[FILTER_OWNER], description->owner);
}
