/* Filling the model from IBM's fields, in the ways that z/OS and z/VM share. */
#pragma once

#include "mapping/model/sample.h"
#include "readers/layouts/layout.h"

/* A field and the count that it feeds. A list ends with a NULL field. */
struct feed {
    const struct field *field;
    enum count count;
};

/* Adds each field that is present to its count. */
static inline void add_feeds(struct sample *sample, struct section section,
                             const struct feed *feeds)
{
    for (; feeds->field; feeds++)
        if (field_is_present(section, feeds->field))
            sample_add(sample, feeds->count, field_wide(section, feeds->field));
}

static inline int64_t field_code(struct section section, const struct field *field)
{
    return field && field_is_present(section, field) ? (int64_t)field_number(section, field)
                                                     : UNKNOWN;
}

/* Port 0 means none or several. */
static inline int64_t field_port(struct section section, const struct field *field)
{
    return field_number(section, field) ? field_code(section, field) : UNKNOWN;
}

/* The network ID of the function's own port, or else the first that is not blank. */
static inline void choose_network(struct description *description, struct section section,
                                  const struct field *const *ids, size_t count)
{
    if (description->port != UNKNOWN && (size_t)description->port <= count)
        FIELD_TEXT_INTO(description->pnet_id, section, ids[description->port - 1]);
    for (size_t i = 0; i < count && !description->pnet_id[0]; i++)
        FIELD_TEXT_INTO(description->pnet_id, section, ids[i]);
}
