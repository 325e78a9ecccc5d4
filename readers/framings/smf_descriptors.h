/* The forms of length that transfers put before SMF data: RDW and BDW, Zowe's, and FTP's. */
#pragma once

#include "readers/framings/smf_segments.h"

/* A BDW is here, and its segments fill its block to the byte. */
bool smf_starts_with_full_block(struct bytes head);
