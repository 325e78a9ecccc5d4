/* Records with nothing in them but public fields and pseudonyms. */
#pragma once

#include "mapping/proof/pseudonyms.h"
#include "readers/layouts/record_types.h"

/* Replaces the contents of `copy`. Of a record without a type, only the header is kept. */
bool anonymize_record(struct pseudonyms *pseudonyms, const struct record *record,
                      struct buffer *copy);
