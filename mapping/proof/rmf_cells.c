/* Setting one cell of RMF's beside zpcie's figure. */
#include "mapping/proof/rmf_columns.h"

#include <math.h>

#include "core/text.h"

/* The least that RMF prints as a number. */
#define TINY 0.001

/*
 * A figure agrees if it is off by at most half a unit of the last printed digit. If it is off by a
 * whole unit, it is called close, since RMF may cut digits off and not round them.
 */
static enum verdict judge_digits(double printed, double unit, double own)
{
    double units_off = fabs(own - printed) / unit;
    if (units_off <= 0.5 + 1e-6)
        return VERDICT_AGREES;
    return units_off <= 1 + 1e-6 ? VERDICT_CLOSE : VERDICT_DIFFERS;
}

/* RMF prints `0` only for nothing at all. Whether its K is 1000 or 1024 is not known. */
static enum verdict judge_printed(const char *cell, double own)
{
    static const char suffixes[] = "KMGT";
    char digits[NUMBER_TEXT_SIZE] = "0";
    size_t length = strspn(cell, "0123456789."), whole = strcspn(cell, ".");
    const char *suffix = cell[length] ? strchr(suffixes, cell[length]) : NULL;
    double printed;
    text_copy(digits + 1, MINIMUM(length + 1, sizeof digits - 1), cell);
    if (length == 0 || cell[length + (suffix != NULL)] || !parse_real(digits, &printed))
        return isnan(own) && *cell != '*' ? VERDICT_AGREES : VERDICT_UNCHECKED;
    if (isnan(own))
        return printed == 0 ? VERDICT_EMPTY_FOR_ZERO : VERDICT_DIFFERS;
    if (strcmp(cell, "0") == 0)
        return own == 0 ? VERDICT_AGREES : own < TINY ? VERDICT_CLOSE : VERDICT_DIFFERS;
    double unit = pow(10, whole < length ? -(double)(length - whole - 1) : 0),
           power = suffix ? (double)(suffix - suffixes + 1) : 0;
    enum verdict decimal = judge_digits(printed, unit, own / pow(1000, power)),
                 binary = judge_digits(printed, unit, own / pow(1024, power));
    return MINIMUM(decimal, binary);
}

static enum verdict judge_number(const char *cell, double own)
{
    if (!*cell)
        return isnan(own) ? VERDICT_AGREES : own == 0 ? VERDICT_EMPTY_FOR_ZERO : VERDICT_DIFFERS;
    if (strcmp(cell, "<.001") != 0 && strcmp(cell, "<0.001") != 0)
        return judge_printed(cell, own);
    if (!(own > 0) || own > 2 * TINY)
        return VERDICT_DIFFERS;
    return own < TINY ? VERDICT_AGREES : VERDICT_CLOSE;
}

static double bucket_share(const struct rmf_meaning *meaning, const struct sample *sample)
{
    const struct histogram *histogram = &sample->response_times[meaning->direction];
    double all = 0, own = NAN;
    for (size_t i = 0; i < histogram->count; i++) {
        bool is_last = i + 1 == histogram->count;
        all += (double)histogram->samples[i];
        if (is_last == meaning->is_open_ended && (!is_last || i > 0) &&
            histogram->limits[i - is_last] == meaning->limit)
            own = (double)histogram->samples[i];
    }
    return 100 * own / all;
}

/* Where DMA counts are zero or absent zpcie takes the accelerator's bytes, and RMF need not. */
static bool has_borrowed_bytes(const struct sample *sample)
{
    return sample_real(sample, COUNT_ACCELERATOR_BYTES) > 0 &&
           sample_real(sample, COUNT_ACCELERATOR_BYTES) ==
               sample_real(sample, COUNT_DMA_READ_BYTES) +
                   sample_real(sample, COUNT_DMA_WRITE_BYTES);
}

static enum verdict judge_figure(const struct rmf_meaning *meaning, const char *cell,
                                 const struct sample *sample, double own)
{
    if (meaning->kind == CELL_DMA_RATE && has_borrowed_bytes(sample) &&
        (!*cell || strcmp(cell, "0") == 0))
        return VERDICT_UNCHECKED;
    return judge_number(cell, own);
}

static enum verdict judge_code(const char *cell, const struct value *own)
{
    uint64_t printed = 0;
    if (*cell && !parse_hex(cell, UINT32_MAX, &printed))
        return VERDICT_UNCHECKED;
    bool is_known = own->type != TYPE_MISSING;
    if (printed != (is_known ? own->low : 0))
        return VERDICT_DIFFERS;
    return is_known == (*cell != '\0') ? VERDICT_AGREES : VERDICT_EMPTY_FOR_ZERO;
}

static enum verdict judge_text(const char *cell, const char *own)
{
    return strcmp(heading_of(cell).text, heading_of(own).text) == 0 ? VERDICT_AGREES
                                                                    : VERDICT_DIFFERS;
}

/* Only the first spelling was seen in a report, so one that is not here is unchecked. */
static enum verdict judge_status(const char *cell, int64_t own)
{
    static const char *const words[] = {[STATUS_ACTIVE] = "Allocated",
                                        [STATUS_ERROR] = "Error",
                                        [STATUS_DEALLOCATE_PENDING] = "De-Allocate-Pending",
                                        [STATUS_DEALLOCATED] = "De-Allocated",
                                        [STATUS_REALLOCATED] = "Re-Allocated",
                                        NULL};
    int64_t printed = name_position(words, cell);
    if (printed == UNKNOWN && !text_same(cell, "Unknown"))
        return VERDICT_UNCHECKED;
    return printed == own ? VERDICT_AGREES : VERDICT_DIFFERS;
}

/* zpcie keeps only the network of the function's own port. */
static enum verdict judge_network(const char *cell, int64_t port,
                                  const struct description *function)
{
    enum verdict verdict = judge_text(cell, function->pnet_id);
    bool is_own = *cell && port == (function->port == UNKNOWN ? 1 : function->port);
    return is_own || verdict == VERDICT_AGREES ? verdict : VERDICT_UNCHECKED;
}

static void spell(struct own_text *own, const struct value *value)
{
    if (value->type == TYPE_TEXT)
        TEXT_COPY(own->text, value->text);
    else
        *value_format(own->text, value) = '\0';
}

enum verdict rmf_judge(const struct rmf_meaning *meaning, const char *cell,
                       const struct sample *sample, struct own_text *own)
{
    struct value value = VALUE_MISSING;
    struct model_texts texts;
    if (meaning->column)
        model_values(meaning->column, 1, sample, NULL, &texts, &value);
    else if (meaning->kind != CELL_UNKNOWN)
        value =
            value_real(meaning->figure ? meaning->figure(sample) : bucket_share(meaning, sample));
    spell(own, &value);
    size_t type_length = strcspn(own->text, " ");
    switch (meaning->kind) {
    case CELL_UNKNOWN:
        return VERDICT_UNCHECKED;
    case CELL_FUNCTION_ID:
    case CELL_HEXADECIMAL:
        return judge_code(cell, &value);
    case CELL_STATUS:
        return judge_status(cell, sample->description->status);
    case CELL_NETWORK:
        return judge_network(cell, meaning->port, sample->description);
    case CELL_CONTROLLER_TYPE:
        own->text[type_length] = '\0';
        return judge_text(cell, own->text);
    case CELL_CONTROLLER_SERIAL:
        type_length += own->text[type_length] != '\0';
        memmove(own->text, own->text + type_length, strlen(own->text + type_length) + 1);
        return judge_text(cell, own->text);
    case CELL_TEXT:
        return judge_text(cell, own->text);
    default:
        return judge_figure(meaning, cell, sample, value_as_real(&value));
    }
}
