#include "writers/workbook_check.h"

#include "core/system.h"
#include "core/text.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <expat.h>
#include <stdlib.h>

enum { END_RECORD_SIZE = 22, PART_SIZE = 65536 };

struct zip_file {
    int descriptor;
    uint8_t
        bytes[END_RECORD_SIZE + PART_SIZE]; /* the last part, after the end of what came before */
    size_t length;
};

static la_ssize_t read_part(struct archive *archive, void *context, const void **data)
{
    (void)archive;
    struct zip_file *file = context;
    memmove(file->bytes, file->bytes + file->length, END_RECORD_SIZE);
    ssize_t count = system_read(file->descriptor, file->bytes + END_RECORD_SIZE, PART_SIZE);
    file->length = count > 0 ? (size_t)count : 0;
    *data = file->bytes + END_RECORD_SIZE;
    return count;
}

static bool has_end_record(struct zip_file *file)
{
    const void *data;
    while (read_part(NULL, file, &data) > 0)
        ;
    return memcmp(file->bytes, "PK\5\6", 4) == 0;
}

/* Returns the part's size, or 0 if it is not well-formed. */
static uint64_t measure_xml(struct archive *archive)
{
    XML_Parser parser = XML_ParserCreate(NULL);
    uint64_t size = 0;
    const void *data;
    size_t length;
    la_int64_t offset;
    int status = ARCHIVE_FATAL;
    bool is_sound = parser != NULL;
    while (is_sound &&
           (status = archive_read_data_block(archive, &data, &length, &offset)) == ARCHIVE_OK) {
        is_sound = XML_Parse(parser, data, (int)length, false) == XML_STATUS_OK;
        size += length;
    }
    is_sound = is_sound && status == ARCHIVE_EOF && XML_Parse(parser, "", 0, true) == XML_STATUS_OK;
    XML_ParserFree(parser);
    return is_sound ? size : 0;
}

/* The sheets come in order. */
static bool are_parts_whole(struct archive *archive, const uint64_t *row_sizes, size_t sheet_count)
{
    size_t sheets = 0;
    int status;
    for (struct archive_entry *entry;
         (status = archive_read_next_header(archive, &entry)) == ARCHIVE_OK;) {
        const char *name = archive_entry_pathname(entry);
        bool is_sheet =
            name && text_starts_with(name, "xl/worksheets/sheet") && sheets < sheet_count;
        if (measure_xml(archive) <= (is_sheet ? row_sizes[sheets++] : 0))
            return false;
    }
    return status == ARCHIVE_EOF && sheets == sheet_count;
}

bool workbook_is_whole(const char *path, const uint64_t *row_sizes, size_t sheet_count)
{
    errno = 0;
    struct zip_file *file = calloc(1, sizeof *file);
    struct archive *archive = archive_read_new();
    bool is_whole = false;
    if (file && archive && (file->descriptor = system_open(path)) >= 0) {
        is_whole = archive_read_support_format_zip_streamable(archive) == ARCHIVE_OK &&
                   archive_read_open(archive, file, NULL, read_part, NULL) == ARCHIVE_OK &&
                   are_parts_whole(archive, row_sizes, sheet_count) && has_end_record(file);
        system_close(file->descriptor);
    }
    archive_read_free(archive);
    free(file);
    return is_whole;
}
