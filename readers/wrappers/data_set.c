#include "readers/wrappers/data_set.h"

#define LONGEST_RDW_DATA (UINT16_MAX - RDW_SIZE)

void data_set_end_record(struct data_set *data_set)
{
    if (!data_set->is_variable)
        return;
    record_append_with_rdw(data_set->window, buffer_bytes(&data_set->record), LONGEST_RDW_DATA);
    data_set->record.length = 0;
}

/* What there is of a record goes out one byte short of its RDW, so that no reader trusts it. */
static void give_up(struct data_set *data_set)
{
    struct stream *packed = data_set->packed;
    if (data_set->record.length > LONGEST_RECORD) {
        input_damage(packed, packed->offset, 0,
                     "a record in the %s data passes the limit of 1 MiB, so the rest is "
                     "lost; " REMEDY_TRANSFER,
                     data_set->wrapper);
        return;
    }
    if (data_set->record.length > 0) {
        buffer_append_byte(&data_set->record, 0);
        data_set_end_record(data_set);
        data_set->window->length -= !data_set->window->failed;
    }
    if (data_set->state == UNPACKING_CUT_OFF)
        input_damage(packed, packed->offset, 0,
                     "the %s data is cut off; check its size and " REMEDY_TRANSFER,
                     data_set->wrapper);
    else
        input_damage(packed, packed->offset, 0,
                     "the %s data is corrupt, so the rest is lost and the last figures from it may "
                     "be wrong; " REMEDY_TRANSFER,
                     data_set->wrapper);
}

static bool refill_from_data_set(void *context, struct buffer *window)
{
    struct data_set *data_set = context;
    data_set->window = window;
    data_set->state = data_set->step(data_set->context, data_set);
    window->failed |= data_set->record.failed;
    if (data_set->record.length > LONGEST_RECORD)
        data_set->state = UNPACKING_CORRUPT;
    if (data_set->state == UNPACKING_ENDED && data_set->record.length > 0)
        data_set_end_record(data_set);
    if (data_set->state > UNPACKING_ENDED)
        give_up(data_set);
    if (data_set->state != UNPACKING_GOES_ON)
        buffer_free(&data_set->record);
    return data_set->state == UNPACKING_GOES_ON;
}

void data_set_read(struct data_set *data_set, const char *member)
{
    read_unpacked(data_set->packed,
                  (struct contents){refill_from_data_set, data_set, data_set->is_variable, member});
    buffer_free(&data_set->record);
}

bool data_set_skip_rest(struct data_set *data_set)
{
    struct buffer dropped = {0};
    while (data_set->state == UNPACKING_GOES_ON && !input_is_stopped(data_set->packed->input)) {
        refill_from_data_set(data_set, &dropped);
        dropped.length = 0;
    }
    buffer_free(&dropped);
    buffer_free(&data_set->record);
    return data_set->state == UNPACKING_ENDED;
}
