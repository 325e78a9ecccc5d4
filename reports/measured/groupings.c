#include "reports/measured/groupings.h"

#include "core/text.h"
#include "mapping/model/model.h"
#include "reports/measured/ports.h"

#define GROUPING(word, parts, columns)                             \
    {                                                              \
        word, "compare_by_" word, "usage_by_" word, parts, columns \
    }

/* `compare` adds PART_TYPE to all but ports, since it must not add up unlike loads. */
static const struct {
    const char *word, *compare_name, *usage_name;
    unsigned parts;
    const char *columns;
} groupings[GROUPING_COUNT + 1] = {
    [BY_PLATFORM] = GROUPING("platform", PART_PLATFORM | PART_TYPE, "platform,type"),
    [BY_FUNCTION] = GROUPING("function", PARTS_OF_FUNCTION,
                             "platform,machine,system,pfid,lpar,sysplex,pchid,port,type,owner"),
    [BY_OWNER] = GROUPING("owner", PART_OWNER, "owner"),
    [BY_SYSTEM] = GROUPING("system", PARTS_OF_SYSTEM, "platform,machine,system,lpar,sysplex"),
    [BY_ADAPTER] = GROUPING("adapter", PARTS_OF_PORT, "machine,pchid,port,type"),
    [BY_MACHINE] = GROUPING("machine", PART_MACHINE | PART_TYPE, "machine,type"),
    [BY_PCHID] = GROUPING("pchid", PART_PCHID | PART_TYPE, "machine,pchid,type"),
    [BY_PFID] = GROUPING("pfid", PART_PFID | PART_PCHID | PART_TYPE, "machine,pfid,pchid,type"),
    [BY_TYPE] = GROUPING("type", PART_TYPE, "type"),
    [BY_NETWORK] = GROUPING("network", PART_NETWORK | PART_TYPE, "type,pnet_id"),
    [GROUPING_COUNT] = GROUPING("groups", 0, ""),
};

bool groupings_parse(const char *list, unsigned allowed, unsigned *by, struct buffer *complaint)
{
    char word[32] = "";
    for (*by = 0; text_next_item(&list, word, sizeof word) || !*by;) {
        size_t found = 0;
        while (found < GROUPING_COUNT &&
               !(allowed >> found & 1 && text_same(word, groupings[found].word)))
            found++;
        if (found == GROUPING_COUNT) {
            const char *words[GROUPING_COUNT + 1] = {0};
            for (size_t i = 0, count = 0; i < GROUPING_COUNT; i++)
                if (allowed >> i & 1)
                    words[count++] = groupings[i].word;
            text_append_choices(complaint, word, words);
            return false;
        }
        *by |= 1U << found;
    }
    return true;
}

unsigned groupings_parts(unsigned by)
{
    unsigned parts = 0;
    for (size_t i = 0; i < GROUPING_COUNT; i++)
        parts |= by >> i & 1 ? groupings[i].parts : 0;
    return parts;
}

static size_t row_that_names(unsigned by)
{
    return by & (by - 1) ? GROUPING_COUNT : (size_t)__builtin_ctz(by);
}

const char *groupings_compare_name(unsigned by)
{
    return groupings[row_that_names(by)].compare_name;
}

const char *groupings_usage_name(unsigned by)
{
    return groupings[row_that_names(by)].usage_name;
}

void groupings_add_columns(struct table *table, unsigned by)
{
    for (size_t i = 0; i < GROUPING_COUNT; i++)
        if (by >> i & 1)
            model_add_columns(table, groupings[i].columns);
}

/* The site's word overrides the records. It may be typed in any letter case. */
static const char *network_of(const struct description *function, const struct grouping *known,
                              struct site *site)
{
    const char *given = site ? site_adapter(site, function).pnet_id : NULL;
    const char *name = given && !text_same(given, function->pnet_id) ? given : function->pnet_id;
    for (size_t i = 0; i < grouping_count(known); i++) {
        const struct description *key = grouping_at(known, i);
        if (text_same(key->pnet_id, name))
            return key->pnet_id;
    }
    return name;
}

bool groupings_join_ethernet(unsigned by, int64_t type)
{
    return type_is_ethernet(type) && (by & (BY(NETWORK) | BY(TYPE))) == BY(NETWORK);
}

struct description groupings_key(unsigned by, unsigned more_parts,
                                 const struct description *function, const struct grouping *known,
                                 const struct settings *settings)
{
    struct description key = description_key(function, groupings_parts(by) | more_parts);
    if (groupings_join_ethernet(by, key.type))
        key.type = FUNCTION_ROCE;
    if (by & BY(NETWORK))
        TEXT_COPY(key.pnet_id, network_of(function, known, settings->site));
    return key;
}
