/* Which function a sample is of: the part of the common model that seldom changes. */
#pragma once

#include "core/map.h"
#include "core/value.h"
#include "readers/layouts/data_formats.h"

#define UNKNOWN INT64_MIN

enum platform { PLATFORM_ZOS, PLATFORM_ZVM, PLATFORM_LINUX, PLATFORM_COUNT };

/* What a Linux system runs under, if not directly in its partition. */
enum hypervisor { HYPERVISOR_ZVM, HYPERVISOR_KVM };

enum function_type {
    FUNCTION_ROCE,
    FUNCTION_NETWORK_EXPRESS,
    FUNCTION_ISM,
    FUNCTION_ZEDC,
    FUNCTION_ZHYPERLINK,
    FUNCTION_NVME,
    FUNCTION_OTHER,
};

enum function_status {
    STATUS_ACTIVE,
    STATUS_ERROR,
    STATUS_DEALLOCATE_PENDING,
    STATUS_DEALLOCATED,
    STATUS_REALLOCATED,
    STATUS_BLOCKED,
    STATUS_OFFLINE,    /* only in the inventory */
    STATUS_UNMEASURED, /* the function is there, but its measurement block stands still */
};

static inline bool status_is_error(int64_t status)
{
    return status == STATUS_ERROR || status == STATUS_BLOCKED;
}

/* Each list is in the order of its enum, and ends with NULL. */
extern const char *const platform_names[], *const platform_titles[];
extern const char *const function_type_names[], *const function_type_titles[];
extern const char *const function_status_names[], *const hypervisor_names[], *const yes_names[];

/* The position of `name` in such a list, in any letter case, or UNKNOWN. */
int64_t name_position(const char *const *names, const char *name);

/*
 * What is not known is UNKNOWN for a number, and empty for a text. Texts are padded with zeros,
 * because descriptions are compared as bytes when they serve as keys.
 */
struct description {
    int64_t platform, type, status, error_seen, hypervisor, utc_offset_minutes;
    int64_t pfid, virtual_pfid, pchid, port, type_code, device_id, data_format, link_mbps;
    char machine[64], system[72], lpar[24], sysplex[24], smf_id[16];
    char device_name[56], owner[24], pnet_id[40], controller[64];
};

extern const struct description blank_description;

/* What rows are grouped by. */
enum description_part {
    PART_PLATFORM = 1 << 0,
    PART_SYSTEM = 1 << 1, /* for z/OS without its machine; for Linux with its guest name */
    PART_MACHINE = 1 << 2,
    PART_PFID = 1 << 3,
    PART_TYPE = 1 << 4,
    PART_OWNER = 1 << 5,
    PART_PCHID = 1 << 6, /* with the machine; where either is unknown, whatever keeps rows apart */
    PART_PORT = 1 << 7,
    PART_GUEST = 1 << 8, /* the owner, on z/VM only */
    PART_NETWORK = 1 << 9,
    PART_ANY_HOST_NAME = 1 << 10, /* a Linux system is known by where it runs, if that is known */
    PARTS_OF_SYSTEM = PART_SYSTEM | PART_MACHINE,
    PARTS_OF_USER = PARTS_OF_SYSTEM | PART_GUEST,
    PARTS_OF_FUNCTION = PARTS_OF_SYSTEM | PART_PFID,
    PARTS_OF_PORT = PART_PCHID | PART_PORT,
};

/* `description` with nothing but the given parts. */
struct description description_key(const struct description *description, unsigned parts);

/* A total order that suits people: by machine, adapter, system and function, the unknown last. */
int description_compare(const struct description *left, const struct description *right);

/* The same without `machine` and `lpar`, which z/OS rows get from other records. */
int description_compare_recorded(const struct description *left, const struct description *right);

/* `SYSA`, for a z/VM guest `ZVM01:LINUX01`, or the name of a Linux host. */
struct user_name {
    char text[sizeof blank_description.system + sizeof blank_description.owner];
};

struct user_name user_name(const struct description *function);

/* `SYSTEM:OWNER`, on any platform. */
struct user_name guest_name(const struct description *function);

/* `3931-45A01`; left empty unless both parts are known. */
void description_set_machine(struct description *description, const char *type,
                             const char *sequence);

/* The type that the function type code or else the device ID shows, or UNKNOWN. */
int64_t type_from_identity(const struct description *description);
enum function_type type_from_data_format(const struct description *description);

static inline struct value identifier_value(int64_t identifier, unsigned digits)
{
    return identifier == UNKNOWN ? VALUE_MISSING : value_identifier((uint64_t)identifier, digits);
}

static inline struct value name_value(const char *const *names, int64_t position)
{
    return position == UNKNOWN ? VALUE_MISSING : value_text(names[position]);
}
