/*
 * RMF's headers, in the layouts of z/OS 2.2 and 2.3. A wrong guess here costs an unchecked column.
 */
#include "mapping/proof/rmf_columns.h"

#include <math.h>

#include "core/text.h"

static double rate(const struct sample *sample, enum count count)
{
    return figure_rate(sample, NULL, count);
}

/* ISM has only one direction. */
static double data_rate(const struct sample *sample)
{
    double in = rate(sample, COUNT_BYTES_IN);
    return ((isnan(in) ? 0 : in) + rate(sample, COUNT_BYTES_OUT)) / 1e6;
}

/* What an adapter reads by DMA leaves the system; what a network adapter reads comes in. */
static double read_rate(const struct sample *sample)
{
    return rate(sample,
                sample_has(sample, COUNT_DMA_READ_BYTES) ? COUNT_BYTES_OUT : COUNT_BYTES_IN) /
           1e6;
}

static double write_rate(const struct sample *sample)
{
    return rate(sample,
                sample_has(sample, COUNT_DMA_READ_BYTES) ? COUNT_BYTES_IN : COUNT_BYTES_OUT) /
           1e6;
}

static double accelerator_rate(const struct sample *sample)
{
    return rate(sample, COUNT_ACCELERATOR_BYTES) / 1e6;
}

static double request_rate(const struct sample *sample)
{
    return rate(sample, COUNT_SYNC_REQUESTS) + rate(sample, COUNT_LOCAL_REJECTS) +
           rate(sample, COUNT_REMOTE_REJECTS);
}

static double link_request_rate(const struct sample *sample)
{
    return rate(sample, COUNT_LINK_REQUESTS) + rate(sample, COUNT_LINK_LOCAL_REJECTS) +
           rate(sample, COUNT_LINK_REMOTE_REJECTS);
}

static double link_success(const struct sample *sample)
{
    return 100 * rate(sample, COUNT_LINK_REQUESTS) / link_request_rate(sample);
}

#define MB_PER_REQUEST(name, bytes, requests)                                    \
    static double name(const struct sample *sample)                              \
    {                                                                            \
        return sample_real(sample, bytes) / 1e6 / sample_real(sample, requests); \
    }

MB_PER_REQUEST(read_ratio, COUNT_BYTES_IN, COUNT_SYNC_REQUESTS)
MB_PER_REQUEST(write_ratio, COUNT_BYTES_OUT, COUNT_SYNC_REQUESTS)
MB_PER_REQUEST(link_read_ratio, COUNT_LINK_BYTES_IN, COUNT_LINK_REQUESTS)
MB_PER_REQUEST(link_write_ratio, COUNT_LINK_BYTES_OUT, COUNT_LINK_REQUESTS)

/* A list ends with a NULL header. */
struct known_column {
    const char *header, *column;
    enum cell_kind kind;
    double (*figure)(const struct sample *sample);
    int64_t port;
};

#define NUMBER(header, column)              \
    {                                       \
        header, column, .kind = CELL_NUMBER \
    }
#define FIGURE(header, function)                        \
    {                                                   \
        header, NULL, CELL_NUMBER, .figure = (function) \
    }
#define OTHER(header, column, cell_kind)         \
    {                                            \
        header, column, .kind = CELL_##cell_kind \
    }

static const struct known_column in_any_section[] = {
    OTHER("Function ID", "pfid", FUNCTION_ID),
    OTHER("Function PCHID", "pchid", HEXADECIMAL),
    OTHER("Function CHID", "pchid", HEXADECIMAL),
    NUMBER("Adapter Utilization", "utilization_pct"),
    NUMBER("Work Units Processed Rate", "work_units_per_s"),
    NUMBER("Packets Received Rate", "packets_in_per_s"),
    NUMBER("Packets Transmitted Rate", "packets_out_per_s"),
    NUMBER("Time Busy %", "busy_pct"),
    {"Read Transfer Rate", NULL, CELL_DMA_RATE, .figure = read_rate},
    {"Write Transfer Rate", NULL, CELL_DMA_RATE, .figure = write_rate},
    {0}};

static const struct known_column general[] = {
    OTHER("Function Name", "device_name", TEXT),
    OTHER("Function Type", "device_id", HEXADECIMAL),
    OTHER("Function Status", "status", STATUS),
    OTHER("Owner Job Name", "owner", TEXT),
    OTHER("Owner Address Space ID", "asid", HEXADECIMAL),
    NUMBER("Function Allocation Time", "seconds"),
    NUMBER("PCI Load Operations Rate", "loads_per_s"),
    NUMBER("PCI Store Operations Rate", "stores_per_s"),
    NUMBER("PCI Store Block Operations Rate", "store_blocks_per_s"),
    NUMBER("Refresh PCI Translations Operations Rate", "refreshes_per_s"),
    {"Data Transfer Rate", NULL, CELL_DMA_RATE, .figure = data_rate},
    {0}};

static const struct known_column accelerator[] = {
    NUMBER("Request Execution Time", "exec_us_mean"),
    NUMBER("Std Dev for Request Execution Time", "exec_us_sd"),
    NUMBER("Request Queue Time", "queue_us_mean"),
    NUMBER("Std Dev for Request Queue Time", "queue_us_sd"),
    NUMBER("Request Size", "request_kb"),
    FIGURE("Transfer Rate Total", accelerator_rate),
    {0}};

static const struct known_column compression[] = {
    NUMBER("Compression Request Rate", "compress_per_s"),
    NUMBER("Compression Throughput", "compress_mb_per_s"),
    NUMBER("Compression Ratio", "compress_ratio"),
    NUMBER("Decompression Request Rate", "decompress_per_s"),
    NUMBER("Decompression Throughput", "decompress_mb_per_s"),
    NUMBER("Decompression Ratio", "decompress_ratio"),
    NUMBER("Buffer Pool Size", "buffer_pool_mb"),
    NUMBER("Buffer Pool Utilization", "buffer_pool_pct"),
    {0}};

static const struct known_column network[] = {
    OTHER("Physical Network ID", "pnet_id", TEXT),
    {"Physical Network ID Port 1", "pnet_id", CELL_NETWORK, .port = 1},
    {"Physical Network ID Port 2", "pnet_id", CELL_NETWORK, .port = 2},
    {0}};

static const struct known_column link[] = {OTHER("Port ID", "port", HEXADECIMAL),
                                           OTHER("Serial Number", "controller", CONTROLLER_SERIAL),
                                           OTHER("Type-Model", "controller", CONTROLLER_TYPE),
                                           FIGURE("Total Request Rate", request_rate),
                                           FIGURE("Total Request Rate (CPC)", link_request_rate),
                                           NUMBER("Successful Request %", "success_pct"),
                                           FIGURE("Successful Request % (CPC)", link_success),
                                           NUMBER("Read Transfer Rate (CPC)", "link_mb_in_per_s"),
                                           FIGURE("Read Transfer Ratio", read_ratio),
                                           FIGURE("Read Transfer Ratio (CPC)", link_read_ratio),
                                           NUMBER("Write Transfer Rate (CPC)", "link_mb_out_per_s"),
                                           FIGURE("Write Transfer Ratio", write_ratio),
                                           FIGURE("Write Transfer Ratio (CPC)", link_write_ratio),
                                           NUMBER("Time Busy % (CPC)", "link_busy_pct"),
                                           {0}};

static const struct {
    const char *title;
    const struct known_column *columns; /* NULL for the one with buckets */
} sections[] = {
    {"General PCIE Activity", general},
    {"Hardware Accelerator Activity", accelerator},
    {"Hardware Accelerator Compression Activity", compression},
    {"RoCE Activity", network},
    {"Internal Shared Memory Activity", network},
    {"Synchronous I/O Link Activity", link},
    {"Synchronous I/O Response Time Distribution", NULL},
};

struct heading heading_of(const char *printed)
{
    struct heading heading = {""};
    for (size_t length = 0; *printed && length + 1 < sizeof heading.text; printed++)
        if (*printed != ' ')
            heading.text[length++] = to_lower(*printed);
    return heading;
}

static struct rmf_meaning find_meaning(const struct known_column *known,
                                       const struct heading *header)
{
    while (known->header && strcmp(heading_of(known->header).text, header->text) != 0)
        known++;
    return (struct rmf_meaning){known->kind,
                                known->column ? model_column_named(known->column) : NULL,
                                known->figure, .port = known->port};
}

/* `%read<20usec` or `%write>=100usec`. */
static struct rmf_meaning bucket_meaning(const char *header)
{
    struct rmf_meaning meaning = {.kind = CELL_BUCKET};
    bool is_read = text_starts_with(header, "%read");
    if (!is_read && !text_starts_with(header, "%write"))
        return (struct rmf_meaning){0};
    header += strlen(is_read ? "%read" : "%write");
    meaning.direction = is_read ? DIRECTION_READ : DIRECTION_WRITE;
    meaning.is_open_ended = text_starts_with(header, ">=");
    if (!meaning.is_open_ended && *header != '<')
        return (struct rmf_meaning){0};
    const char *digits = header + 1 + meaning.is_open_ended;
    for (header = digits; is_digit(*header) && header < digits + 9; header++)
        meaning.limit = 10 * meaning.limit + (uint32_t)(*header - '0');
    return header > digits && strcmp(header, "usec") == 0 ? meaning : (struct rmf_meaning){0};
}

struct rmf_meaning rmf_meaning_of(const struct heading *section, const struct heading *header)
{
    for (size_t i = 0; i < LENGTH_OF(sections); i++) {
        if (strcmp(heading_of(sections[i].title).text, section->text) != 0)
            continue;
        struct rmf_meaning own = sections[i].columns ? find_meaning(sections[i].columns, header)
                                                     : bucket_meaning(header->text);
        return own.kind != CELL_UNKNOWN ? own : find_meaning(in_any_section, header);
    }
    return (struct rmf_meaning){0};
}
