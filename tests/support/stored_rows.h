/* Reading stored rows both ways, for the property test and the fuzzer. */
#pragma once

#include "core/bytes.h"

/* Whether the quick way gives the very samples and messages that the parsers give. */
bool stored_rows_read_alike(struct bytes text);
