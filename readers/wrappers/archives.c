/* zip and tar, through libarchive. Only the one format is enabled, so it never guesses. */
#include <archive.h>
#include <archive_entry.h>
#include <locale.h>

#include "readers/layers.h"

enum { TAR_MAGIC_OFFSET = 257, HEADER_REACH = 512 };

struct archive_reader {
    struct stream *stream;
    struct archive *archive;
    size_t lent; /* bytes that libarchive has been shown, and that it may still be using */
    bool member_failed;
};

static bool starts_zip(struct bytes at)
{
    return BYTES_HAVE(at, 0, "PK\x03\x04");
}

static bool starts_tar(struct bytes at)
{
    return BYTES_HAVE(at, TAR_MAGIC_OFFSET, "ustar");
}

static la_ssize_t lend_bytes(struct archive *archive, void *context, const void **data)
{
    (void)archive;
    struct archive_reader *reader = context;
    stream_consume(reader->stream, reader->lent);
    /*
     * Lent in small parts, so that recovery can start again close to the damage; and at the end
     * byte by byte, since libarchive drops a member's last part if its trailer is cut off.
     */
    enum { PART_SIZE = 16384, TRAILER_SIZE = 32 };
    struct bytes part = bytes_first(stream_peek(reader->stream, PART_SIZE), PART_SIZE);
    part = bytes_first(part, part.length > TRAILER_SIZE ? part.length - TRAILER_SIZE : 1);
    reader->lent = part.length;
    *data = part.data;
    return (la_ssize_t)part.length;
}

static void report_fault(struct archive_reader *reader, uint64_t start, const char *member)
{
    const char *cause = archive_error_string(reader->archive);
    input_damage(reader->stream, start + (uint64_t)archive_filter_bytes(reader->archive, 0), 0,
                 "the archive is cut off, corrupt or fails a checksum%s%s (%.*s), so figures from "
                 "it may be missing or wrong; " REMEDY_TRANSFER,
                 member ? " in " : "", member ? member : "", cause ? (int)strcspn(cause, "\n") : 0,
                 cause ? cause : "");
}

static bool refill_from_member(void *context, struct buffer *window)
{
    struct archive_reader *reader = context;
    const void *data;
    size_t size;
    la_int64_t offset;
    /* Block by block: archive_read_data would drop the good part of a read that ends in an error.
     */
    int status = archive_read_data_block(reader->archive, &data, &size, &offset);
    if (status == ARCHIVE_OK || status == ARCHIVE_WARN)
        buffer_append(window, data, data ? size : 0);
    reader->member_failed = status < ARCHIVE_OK;
    return status == ARCHIVE_OK;
}

/* libarchive drops names that the thread's locale cannot spell, so it is given a UTF-8 one. */
static int next_member(struct archive *archive, struct archive_entry **entry, char **name)
{
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(utf8);
    int status = archive_read_next_header(archive, entry);
    const char *path =
        status == ARCHIVE_OK || status == ARCHIVE_WARN ? archive_entry_pathname(*entry) : NULL;
    *name = strdup(path ? path : "?");
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    return *name ? status : ARCHIVE_FATAL;
}

static void read_members(struct archive_reader *reader, uint64_t start)
{
    int status = archive_read_open(reader->archive, reader, NULL, lend_bytes, NULL);
    reader->member_failed = false;
    while (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
        struct archive_entry *entry = NULL;
        char *name;
        status = next_member(reader->archive, &entry, &name);
        if ((status == ARCHIVE_OK || status == ARCHIVE_WARN) &&
            archive_entry_filetype(entry) == AE_IFREG && !archive_entry_hardlink(entry)) {
            reader->member_failed = false;
            read_contents(
                reader->stream,
                (struct contents){.refill = refill_from_member, .context = reader, .member = name});
            if (reader->member_failed)
                report_fault(reader, start, name);
        }
        free(name);
    }
    if (status != ARCHIVE_EOF && !reader->member_failed)
        report_fault(reader, start, NULL);
}

/* After damage, or an end that more data follows, a new reader starts at the next header. */
static void read_archive(struct stream *stream, int (*support)(struct archive *),
                         start_test *starts_member)
{
    struct archive_reader reader = {.stream = stream};
    stream->input->refusal = "this archive is empty; add the dumps to it and send it again";
    do {
        uint64_t start = stream->offset;
        reader.archive = archive_read_new();
        if (!reader.archive || support(reader.archive) != ARCHIVE_OK)
            input_stop(stream->input);
        else
            read_members(&reader, start);
        uint64_t used =
            reader.archive ? (uint64_t)MAXIMUM(archive_filter_bytes(reader.archive, 0), 1) : 1;
        archive_read_free(reader.archive);
        reader.lent = 0;
        if (start + used > stream->offset)
            stream_skip(stream, start + used - stream->offset);
        stream_seek_start(stream, starts_member, HEADER_REACH);
    } while (!stream_at_end(stream) && !input_is_stopped(stream->input));
}

static enum bid bid_zip(struct bytes head)
{
    return starts_zip(head) || BYTES_HAVE(head, 0, "PK\x05\x06") ? BID_SIGNATURE : BID_NONE;
}

static void read_zip(struct stream *stream)
{
    read_archive(stream, archive_read_support_format_zip_streamable, starts_zip);
}

static enum bid bid_tar(struct bytes head)
{
    return starts_tar(head) ? BID_SIGNATURE : BID_NONE;
}

static void read_tar(struct stream *stream)
{
    read_archive(stream, archive_read_support_format_tar, starts_tar);
}

const struct layer zip_layer = {"zip", "zip", LAYER_WRAPPER, bid_zip, read_zip, NULL};
const struct layer tar_layer = {"tar", "tar", LAYER_WRAPPER, bid_tar, read_tar, NULL};
