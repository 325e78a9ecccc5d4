#include "mapping/sources/zvm.h"

#include "core/clock.h"
#include "core/text.h"
#include "mapping/sources/fields.h"

struct origin zvm_origin(struct bytes record, const char *fallback_name)
{
    struct section section = {.bytes = record};
    struct origin origin = {.system = blank_description,
                            .ipl_time = field_number(section, &MTRSYS_SYSTODST)};
    struct description *system = &origin.system;
    system->platform = PLATFORM_ZVM;
    FIELD_TEXT_INTO(system->system, section, &MTRSYS_SYSTMID);
    if (!system->system[0])
        TEXT_COPY(system->system, fallback_name);
    FIELD_TEXT_INTO(system->lpar, section, &MTRSYS_LPARNAME);

    struct field_text type, sequence;
    FIELD_TEXT_INTO(type.text, section, &MTRSYS_SYSMTYPE);
    FIELD_TEXT_INTO(sequence.text, section, &MTRSYS_SYSMSEQC);
    description_set_machine(system, type.text, sequence.text);

    int64_t offset = field_signed(section, &MTRSYS_SYSZONE) * SECOND;
    if (field_is_present(section, &MTRSYS_SYSZONE) && offset >= -DAY && offset <= DAY)
        system->utc_offset_minutes = offset / MINUTE;
    return origin;
}

int64_t zvm_time(struct bytes record)
{
    return tod_microseconds(field_number((struct section){.bytes = record}, &MRHDRTOD));
}

const char *zvm_check(const struct record *record)
{
    const struct record_type *type = record->type;
    if (zvm_time(record->bytes) < 0)
        return "has an impossible time";
    if (type->role == ROLE_ACTIVITY &&
        monitor_activity_data(record->bytes).state == ACTIVITY_UNKNOWN_LAYOUT)
        return "is damaged, or has a layout that zpcie does not know";
    /* A record's first field says what it is about. */
    const struct field *essential =
        type->role == ROLE_SYSTEM ? &MTRSYS_SYSTMID : type->layout->fields[0];
    return field_is_present((struct section){.bytes = record->bytes}, essential) ? NULL
                                                                                 : "is too short";
}

static int64_t status_of(uint64_t flags)
{
    if (flags & (RPCICFLG_PERMANENT_ERROR | RPCICFLG_ERROR))
        return STATUS_ERROR;
    return flags & RPCICFLG_BLOCKED ? STATUS_BLOCKED : STATUS_ACTIVE;
}

/*
 * CP probably keeps both halves little-endian, so they are swapped unless the vendor shows
 * otherwise.
 */
static int64_t device_id_of(struct section section)
{
    enum { MELLANOX = 0x15B3, IBM = 0x1014 };
    if (!field_is_present(section, &MTRPCI_RPCIVDID))
        return UNKNOWN;
    uint64_t vendor = field_number(section, &MTRPCI_RPCIVDID);
    section.is_little_endian = vendor != MELLANOX && vendor != IBM;
    return (int64_t)(field_number(section, &MTRPCI_RPCIVDID) << 16 |
                     field_number(section, &MTRPCI_RPCIDVID));
}

static void describe_configuration(struct section section, struct description *description)
{
    static const struct field *const networks[] = {&MTRPCI_NETID1, &MTRPCI_NETID2, &MTRPCI_NETID3,
                                                   &MTRPCI_NETID4};
    description->pchid = field_code(section, &MTRPCI_PCHID);
    description->port = field_port(section, &MTRPCI_RPCIPORT);
    description->type_code = field_code(section, &MTRPCI_RPCIPFT);
    description->device_id = device_id_of(section);
    description->type = type_from_identity(description);
    description->status = status_of(field_number(section, &MTRPCI_RPCICFLG));
    if (description->status == STATUS_ACTIVE &&
        !(field_number(section, &MTRPCI_RPCICFLG) & RPCICFLG_CONFIGURED))
        description->status = STATUS_OFFLINE;
    if (field_number(section, &MTRPCI_FLAG) & MTRPCI_FLAG_NETWORK_VALID)
        choose_network(description, section, networks, LENGTH_OF(networks));
}

void zvm_describe(const struct record *record, struct description *description)
{
    struct section section = {.bytes = record->bytes};
    const struct layout *layout = record->type->layout;
    bool is_activity = record->type->role == ROLE_ACTIVITY;
    *description = blank_description;
    description->platform = PLATFORM_ZVM;
    description->pfid =
        field_code(section, is_activity ? &IODPAC_RPCIPFID : layout_find(layout, "RPCIPFID"));
    const struct field *owner = is_activity ? &IODPAC_VMDUSER : layout_find(layout, "VMDUSER");
    if (owner)
        FIELD_TEXT_INTO(description->owner, section, owner);
    if (description->owner[0])
        description->virtual_pfid =
            field_code(section, is_activity ? &IODPAC_VPCIPFID : layout_find(layout, "VPCIPFID"));
    if (is_activity) {
        description->status = status_of(field_number(section, &IODPAC_RPCICFLG));
        description->data_format = field_code(section, &IODPAC_FMBFMT);
    }
    if (layout == &monitor_error)
        description->status = status_of(field_number(section, &IODPER_RPCICFLG));
    if (record->type->role == ROLE_FUNCTION)
        describe_configuration(section, description);
}

struct function_flags zvm_flags(const struct record *record)
{
    struct section section = {.bytes = record->bytes};
    const struct layout *layout = record->type->layout;
    const struct field *state = layout == &monitor_activity   ? &IODPAC_RPCICFLG
                                : layout == &monitor_function ? &MTRPCI_RPCICFLG
                                : layout == &monitor_error    ? &IODPER_RPCICFLG
                                                              : NULL;
    const struct field *enabled = layout == &monitor_activity   ? &IODPAC_CALFLAG
                                  : layout == &monitor_function ? &MTRPCI_CALFLAG
                                                                : NULL;
    struct function_flags flags = {0};
    if (state && field_is_present(section, state))
        flags = (struct function_flags){true, .state = (uint32_t)field_number(section, state)};
    if (enabled && field_is_present(section, enabled))
        flags.enabled = field_number(section, enabled) & CALFLAG_ENABLED ? ENABLED_YES : ENABLED_NO;
    else if (layout == &monitor_enable)
        flags.enabled = ENABLED_YES;
    else if (layout == &monitor_disable && !(field_number(section, &IODPDS_FLAGS) & DSNOSUCC))
        flags.enabled = ENABLED_NO;
    return flags;
}

/* Format 0 has no entry: z/VM always writes zeros for its DMA counts. */
static void add_variable_part(struct sample *totals, uint64_t format, struct section part)
{

    static const struct feed by_format[][5] = {
        [DATA_FORMAT_ETHERNET] = {{&IODPAC_FMBRBCNT, COUNT_BYTES_IN},
                                  {&IODPAC_FMBRPKNT, COUNT_PACKETS_IN},
                                  {&IODPAC_FMBTBCNT, COUNT_BYTES_OUT},
                                  {&IODPAC_FMBTPCNT, COUNT_PACKETS_OUT}},
        [DATA_FORMAT_WORK] = {{&IODPAC_FMBCWUCT, COUNT_WORK_UNITS},
                              {&IODPAC_FMBMWUCT, COUNT_WORK_UNITS_MAX}},
        [DATA_FORMAT_ISM] = {{&IODPAC_FMBTRCNT, COUNT_BYTES_OUT}},
    };
    static const struct feed drive[] = {{&IODPAC_LSHDURD, COUNT_BYTES_IN},
                                        {&IODPAC_LSHDUWR, COUNT_BYTES_OUT},
                                        {&IODPAC_LSHHRDCM, COUNT_REQUESTS},
                                        {&IODPAC_LSHHWRCM, COUNT_WRITE_COMMANDS},
                                        {&IODPAC_LSHBUSTM, COUNT_BUSY_US},
                                        {&IODPAC_LSHMDIER, COUNT_MEDIA_ERRORS},
                                        {&IODPAC_LSHCRITW, COUNT_CRITICAL_WARNING},
                                        {&IODPAC_LSHASPAR, COUNT_SPARE_PERCENT},
                                        {&IODPAC_LSHPCTUS, COUNT_LIFE_USED_PERCENT},
                                        {&IODPAC_LSHCCTTM, COUNT_TOO_HOT_MINUTES},
                                        {0}};

    add_feeds(totals, part, format < LENGTH_OF(by_format) ? by_format[format] : drive);
    if (format == DATA_FORMAT_NVME && field_number(part, &IODPAC_LSHCTEMP) != 0)
        sample_set(totals, COUNT_CELSIUS, field_number(part, &IODPAC_LSHCTEMP) - ZERO_CELSIUS);
}

bool zvm_is_empty_log(struct bytes record)
{
    if (field_number((struct section){.bytes = record}, &IODPAC_FMBFMT) != DATA_FORMAT_NVME)
        return false;
    struct bytes log = monitor_activity_data(record).section.bytes;
    return log.length > 0 && log.data[0] == 0 &&
           memcmp(log.data, log.data + 1, log.length - 1) == 0;
}

enum activity_state zvm_totals(struct bytes record, struct sample *totals)
{
    enum { REFRESH_UNDER_WAY = 1 };
    static const struct feed feeds[] = {
        {&IODPAC_FMBLGCNT, COUNT_LOADS},         {&IODPAC_FMBSGCNT, COUNT_STORES},
        {&IODPAC_FMBSBCNT, COUNT_STORE_BLOCKS},  {&IODPAC_FMBRPCNT, COUNT_REFRESHES},
        {&IODPAC_RPCIHPIN, COUNT_PINNED_PAGES},  {&IODPAC_VPCIRPCN, COUNT_RDMA_MAP_REQUESTS},
        {&IODPAC_FMBSMPCT, COUNT_BLOCK_UPDATES}, {0}};

    struct section fixed = {.bytes = record};
    sample_clear(totals);
    add_feeds(totals, fixed, feeds);
    sample_set(totals, COUNT_BLOCK_CLOCK,
               field_number(fixed, &IODPAC_FMBTOD) & ~(uint64_t)REFRESH_UNDER_WAY);
    if (field_number(fixed, &IODPAC_VPCIFC) & VPCIFC_DMA_REGISTERED)
        sample_set(totals, COUNT_SHADOW_TABLES, field_number(fixed, &IODPAC_RPCIPCNT));
    struct activity_data data = monitor_activity_data(record);
    if (data.state == ACTIVITY_WHOLE)
        add_variable_part(totals, field_number(fixed, &IODPAC_FMBFMT), data.section);
    return data.state;
}
