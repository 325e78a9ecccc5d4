/* Files that the build puts into the program. */
#pragma once

#include <stddef.h>

/* The parts of the pages, as strings. Those of dygraphs may be empty. */
extern const unsigned char asset_frame[], asset_report_page[], asset_report_script[],
    asset_comparison_page[], asset_comparison_script[], asset_platforms[], asset_style[],
    asset_dygraphs[], asset_dygraphs_licence[];

/* The tz database as a compressed tar archive, for systems that lack it. It may be empty. */
extern const unsigned char asset_zones[];
extern const size_t asset_zones_size;
