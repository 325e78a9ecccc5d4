#include "mapping/model/description.h"

#include <stdio.h>

#include "core/text.h"

const char *const platform_names[] = {"zos", "zvm", "linux", NULL};
const char *const platform_titles[] = {"z/OS", "z/VM", "Linux", NULL};
const char *const function_type_names[] = {"roce", "network_express", "ism", "zedc", "zhyperlink",
                                           "nvme", "other",           NULL};
const char *const function_type_titles[] = {"RoCE", "Network Express", "ISM", "zEDC", "zHyperLink",
                                            "NVMe", "Adapter",         NULL};
const char *const function_status_names[] = {"active",      "error",       "deallocate_pending",
                                             "deallocated", "reallocated", "blocked",
                                             "offline",     "unmeasured",  NULL};
const char *const hypervisor_names[] = {"zvm", "kvm", NULL};
const char *const yes_names[] = {"yes", NULL};

const struct description blank_description = {
    .platform = UNKNOWN,
    .type = UNKNOWN,
    .status = UNKNOWN,
    .error_seen = UNKNOWN,
    .hypervisor = UNKNOWN,
    .utc_offset_minutes = UNKNOWN,
    .pfid = UNKNOWN,
    .virtual_pfid = UNKNOWN,
    .pchid = UNKNOWN,
    .port = UNKNOWN,
    .type_code = UNKNOWN,
    .device_id = UNKNOWN,
    .data_format = UNKNOWN,
    .link_mbps = UNKNOWN,
};

int64_t name_position(const char *const *names, const char *name)
{
    for (int64_t position = 0; names[position]; position++)
        if (text_same(names[position], name))
            return position;
    return UNKNOWN;
}

/* PCHIDs repeat between machines, and functions without one may be on any adapter. */
static unsigned implied_parts(const struct description *description, unsigned parts)
{
    if (parts & PART_PCHID)
        parts |= PART_MACHINE | (description->machine[0] ? 0 : PART_SYSTEM) |
                 (description->pchid == UNKNOWN ? PARTS_OF_FUNCTION : 0);
    if ((parts & PART_GUEST && description->platform == PLATFORM_ZVM) ||
        (parts & PART_SYSTEM && description->platform == PLATFORM_LINUX))
        parts |= PART_OWNER;
    if (parts & PART_SYSTEM)
        parts |= PART_PLATFORM | (description->platform != PLATFORM_ZOS ? PART_MACHINE : 0);
    return parts;
}

struct description description_key(const struct description *description, unsigned parts)
{
    struct description key = blank_description;
    parts = implied_parts(description, parts);
    key.platform = parts & PART_PLATFORM ? description->platform : UNKNOWN;
    key.pfid = parts & PART_PFID ? description->pfid : UNKNOWN;
    key.type = parts & PART_TYPE ? description->type : UNKNOWN;
    key.pchid = parts & PART_PCHID ? description->pchid : UNKNOWN;
    key.port = parts & PART_PORT ? description->port : UNKNOWN;
    if (parts & PART_MACHINE)
        TEXT_COPY(key.machine, description->machine);
    if (parts & PART_NETWORK)
        TEXT_COPY(key.pnet_id, description->pnet_id);
    if (parts & PART_OWNER)
        TEXT_COPY(key.owner, description->owner);
    if (parts & PART_SYSTEM) {
        bool is_known_by_place = parts & PART_ANY_HOST_NAME &&
                                 description->platform == PLATFORM_LINUX &&
                                 description->machine[0] && description->lpar[0];
        TEXT_COPY(key.system, is_known_by_place ? "" : description->system);
        TEXT_COPY(key.sysplex, description->sysplex);
        TEXT_COPY(key.smf_id, description->smf_id);
        TEXT_COPY(key.lpar, description->platform != PLATFORM_ZOS ? description->lpar : "");
    }
    return key;
}

static int compare_codes(int order, int64_t left, int64_t right)
{
    return order ? order : ORDER_OF((uint64_t)left, (uint64_t)right);
}

static int compare_texts(int order, const char *left, const char *right)
{
    if (order)
        return order;
    return *left && *right ? strcmp(left, right) : ORDER_OF(!*left, !*right);
}

int description_compare_recorded(const struct description *left, const struct description *right)
{
    int order = compare_codes(0, left->pchid, right->pchid);
    order = compare_codes(order, left->port, right->port);
    order = compare_codes(order, left->platform, right->platform);
    order = compare_texts(order, left->system, right->system);
    order = compare_texts(order, left->sysplex, right->sysplex);
    order = compare_texts(order, left->smf_id, right->smf_id);
    order = compare_codes(order, left->pfid, right->pfid);
    order = compare_codes(order, left->type, right->type);
    order = compare_texts(order, left->owner, right->owner);
    order = compare_codes(order, left->status, right->status);
    order = compare_codes(order, left->error_seen, right->error_seen);
    order = compare_codes(order, left->utc_offset_minutes, right->utc_offset_minutes);
    order = compare_codes(order, left->virtual_pfid, right->virtual_pfid);
    order = compare_codes(order, left->type_code, right->type_code);
    order = compare_codes(order, left->device_id, right->device_id);
    order = compare_codes(order, left->data_format, right->data_format);
    order = compare_codes(order, left->hypervisor, right->hypervisor);
    order = compare_codes(order, left->link_mbps, right->link_mbps);
    order = compare_texts(order, left->device_name, right->device_name);
    order = compare_texts(order, left->pnet_id, right->pnet_id);
    return compare_texts(order, left->controller, right->controller);
}

int description_compare(const struct description *left, const struct description *right)
{
    int order = compare_texts(0, left->machine, right->machine);
    return compare_texts(order ? order : description_compare_recorded(left, right), left->lpar,
                         right->lpar);
}

struct user_name guest_name(const struct description *function)
{
    struct user_name name;
    char *end = text_put(name.text, function->system);
    if (function->owner[0])
        text_put(text_put(end, ":"), function->owner);
    return name;
}

struct user_name user_name(const struct description *function)
{
    struct user_name name = guest_name(function);
    if (function->platform == PLATFORM_ZOS || function->platform == PLATFORM_LINUX)
        name.text[strlen(function->system)] = '\0';
    return name;
}

void description_set_machine(struct description *description, const char *type,
                             const char *sequence)
{
    sequence += strspn(sequence, "0 ?");
    memset(description->machine, 0, sizeof description->machine);
    if (type[strspn(type, "0")] && *sequence)
        snprintf(description->machine, sizeof description->machine, "%.8s-%.32s", type, sequence);
}

static int64_t type_from_device(int64_t device_id)
{
    switch (device_id) {
    case 0x15B31003:
    case 0x15B31004:
    case 0x15B31016:
    case 0x15B3101E:
        return FUNCTION_ROCE;
    case 0x101404ED:
        return FUNCTION_ISM;
    case 0x1014044B:
        return FUNCTION_ZEDC;
    case 0x10140613:
        return FUNCTION_ZHYPERLINK;
    default:
        return UNKNOWN;
    }
}

int64_t type_from_identity(const struct description *description)
{
    switch (description->type_code) {
    case UNKNOWN:
    case TYPE_CODE_UNCLASSIFIED:
        return type_from_device(description->device_id);
    case TYPE_CODE_ROCE_EXPRESS:
    case TYPE_CODE_ROCE_EXPRESS2:
        return FUNCTION_ROCE;
    case TYPE_CODE_NETWORK_HYBRID:
    case TYPE_CODE_NETWORK_DIRECT:
        return FUNCTION_NETWORK_EXPRESS;
    case TYPE_CODE_ISM:
        return FUNCTION_ISM;
    case TYPE_CODE_ZEDC:
        return FUNCTION_ZEDC;
    case TYPE_CODE_SYNCHRONOUS:
        return FUNCTION_ZHYPERLINK;
    case TYPE_CODE_NVME:
        return FUNCTION_NVME;
    default:
        return FUNCTION_OTHER;
    }
}

enum function_type type_from_data_format(const struct description *description)
{
    switch (description->data_format) {
    case DATA_FORMAT_ETHERNET:
        return FUNCTION_ROCE;
    case DATA_FORMAT_WORK:
        return FUNCTION_ZEDC;
    case DATA_FORMAT_ISM:
        return FUNCTION_ISM;
    case DATA_FORMAT_SYNCHRONOUS:
        return description->platform == PLATFORM_ZOS ? FUNCTION_ZHYPERLINK : FUNCTION_OTHER;
    case DATA_FORMAT_NVME:
        return FUNCTION_NVME;
    default:
        return FUNCTION_OTHER;
    }
}
