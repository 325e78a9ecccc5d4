/* Rows that `convert` wrote, back into samples. */
#pragma once

#include "mapping/model/model.h"
#include "readers/input.h"

struct converted_reader {
    struct map columns; /* by name; filled at the first row */
};

/* False, after saying why if need be, when the row gives no sample. */
bool converted_read(struct converted_reader *reader, struct stream *stream,
                    const struct text_row *row, struct description *description,
                    struct sample *sample);

void converted_reader_free(struct converted_reader *reader);
