/* The files of the report page, which the build turns into strings. Those of dygraphs may be empty.
 */
#pragma once

extern const unsigned char asset_page[], asset_style[], asset_script[], asset_dygraphs[],
    asset_dygraphs_licence[];
