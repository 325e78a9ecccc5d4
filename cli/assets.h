/* Files that the build puts into the program. */
#pragma once

#include <stddef.h>

/* The report page, as strings. Those of dygraphs may be empty. */
extern const unsigned char asset_page[], asset_style[], asset_script[], asset_dygraphs[],
    asset_dygraphs_licence[];

/* The tz database as a compressed tar archive, for systems that lack it. It may be empty. */
extern const unsigned char asset_zones[];
extern const size_t asset_zones_size;
