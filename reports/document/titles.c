#include "reports/document/titles.h"

#include "core/display.h"
#include "core/text.h"
#include "mapping/model/description.h"

static const struct {
    const char *name, *title;
} titles[] = {
    /* Columns, without the platform that they may begin with */
    {"pchid", "PCHID"},
    {"pfid", "PFID"},
    {"pnet_id", "network"},
    {"adapter", "port"},
    {"metric", "measure"},
    {"seconds", "time measured"},
    {"requests_per_s", "requests"},
    {"pcie_records", "PCIe records"},
    {"p95", "95th percentile"},
    {"per_mb", "per MB"},
    {"link_pct", "95th percentile of the link"},
    {"packet_bytes", "bytes in a packet"},
    {"coincidence_pct", "joint peak against the sum of both"},
    {"zvm_share_pct", "z/VM's share, without Linux"},
    {"top_user", "largest user"},
    {"top_user_pct", "its share"},
    {"recent_pct", "load"},
    {"forecast_pct", "load at the horizon"},
    {"change_points", "since last month"},
    {"current_peak_pct", "peak so far"},
    {"failover_peak_pct", "peak so far with a card lost"},
    {"failover_forecast_pct", "expected peak with a card lost"},
    {"failover_date", "no spare from"},
    {"threshold_date", "reaches the threshold"},
    {"survives", "survives losing a card"},
    {"before_survives", "survives without the changes"},
    {"before_failover_forecast_pct", "expected peak without the changes"},
    {"what_if", "proof as a what-if"},
    {"period_start", "period from"},
    {"growth_pct", "growth a year"},
    {"covered_pct", "time covered"},
    {"bytes", "data"},
    /* Cells */
    {"ethernet", "Ethernet"},
    {"loads", "PCI loads"},
    {"stores", "PCI stores"},
    {"store_blocks", "PCI store blocks"},
    {"refreshes", "PCI refreshes"},
    {"bytes_in", "data received"},
    {"bytes_out", "data sent"},
    {"packets_in", "packets received"},
    {"packets_out", "packets sent"},
    {"work_units", "work units"},
    {"dma_read_bytes", "DMA data read"},
    {"dma_write_bytes", "DMA data written"},
};

static const char *find_title(const char *name)
{
    for (size_t i = 0; i < LENGTH_OF(titles); i++)
        if (strcmp(titles[i].name, name) == 0)
            return titles[i].title;
    return NULL;
}

void append_column_title(struct buffer *text, const struct column *column)
{
    struct column rest = *column;
    size_t start = text->length;
    for (size_t platform = 0; !find_title(rest.name) && platform < PLATFORM_COUNT; platform++) {
        size_t length = strlen(platform_names[platform]);
        if (text_starts_with(rest.name, platform_names[platform]) && rest.name[length] == '_') {
            buffer_format(text, "%s ", platform_titles[platform]);
            rest.name += length + 1;
        }
    }
    if (find_title(rest.name))
        buffer_append_text(text, find_title(rest.name));
    else
        display_heading(text, &rest);
    if (text->length > start && text->data[start] >= 'a' && text->data[start] < 'z')
        text->data[start] = (char)(text->data[start] - ('a' - 'A'));
}

void append_cell_title(struct buffer *text, const struct column *column, const char *cell)
{
    int64_t type = name_position(function_type_names, cell),
            platform = name_position(platform_names, cell);
    if (!text_list_has("type,platform,metric", column->name))
        buffer_append_text(text, cell);
    else if (type != UNKNOWN || platform != UNKNOWN)
        buffer_append_text(text, type != UNKNOWN ? function_type_titles[type]
                                                 : platform_titles[platform]);
    else
        for (const char *at = find_title(cell) ? find_title(cell) : cell; *at; at++)
            buffer_append(text, *at == '_' ? " " : at, 1);
}
