#include "readers/wrappers/archive_member.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>

/* A few bytes can claim any hole. */
#define MOST_HOLES (1024 * MEBIBYTE)

struct member {
    struct stream *stream;
    struct archive *archive;
    uint64_t start, lent_until; /* offsets in the stream */
    int status;                 /* of the last call to libarchive */
    const char *fault;          /* that libarchive does not know of */

    struct bytes block;
    uint64_t delivered, hole, holes;
};

/* libarchive looks ahead, so the stream follows only as far as it has really come. */
static void catch_up(struct member *member)
{
    uint64_t reached =
        member->start + (uint64_t)MAXIMUM(archive_filter_bytes(member->archive, 0), 0);
    if (reached > member->stream->offset)
        stream_skip(member->stream, reached - member->stream->offset);
}

static la_ssize_t lend_bytes(struct archive *archive, void *context, const void **data)
{
    (void)archive;
    struct member *member = context;
    catch_up(member);
    /* At the end byte by byte: libarchive drops a member's last part if its trailer is cut off. */
    enum { PART_SIZE = 16384, TRAILER_SIZE = 32 };
    size_t ahead = member->lent_until - member->stream->offset;
    struct bytes part =
        bytes_first(bytes_after(stream_peek(member->stream, ahead + PART_SIZE), ahead), PART_SIZE);
    part = bytes_first(part, part.length > TRAILER_SIZE ? part.length - TRAILER_SIZE : 1);
    member->lent_until += part.length;
    *data = part.data;
    return (la_ssize_t)part.length;
}

/* Block by block: archive_read_data would drop the good part of a read that ends in an error. */
static void fetch_block(struct member *member)
{
    const void *data = NULL;
    size_t size = 0;
    la_int64_t offset = 0;
    member->status = archive_read_data_block(member->archive, &data, &size, &offset);
    bool has_data = data && (member->status == ARCHIVE_OK || member->status == ARCHIVE_WARN);
    member->block = (struct bytes){data, has_data ? size : 0};
    bool follows_hole = member->status >= ARCHIVE_OK && offset > (la_int64_t)member->delivered;
    member->hole = follows_hole ? (uint64_t)offset - member->delivered : 0;
    member->delivered += member->hole + member->block.length;
}

static bool refill_from_member(void *context, struct buffer *window)
{
    struct member *member = context;
    if (member->hole == 0) {
        fetch_block(member);
        member->holes += member->hole;
    }
    if (member->holes > MOST_HOLES) {
        member->fault = "its holes pass the limit of 1 GiB";
        return false;
    }
    size_t zeros = MINIMUM(member->hole, REFILL_SIZE);
    buffer_repeat(window, 0, zeros);
    member->hole -= zeros;
    if (member->hole > 0)
        return true;
    buffer_append(window, member->block.data, member->block.length);
    return member->status == ARCHIVE_OK;
}

/* libarchive warns of a name that the locale cannot spell, and gives a tar member's as it is. */
static bool read_entry(struct member *member, const char *known_name, struct buffer *name)
{
    struct archive_entry *entry = NULL;
    int status = archive_read_next_header(member->archive, &entry);
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
        return false;
    const char *path = known_name ? known_name : archive_entry_pathname(entry);
    buffer_append_text(name, path && *path ? path : "?");
    input_stop_unless(!name->failed, member->stream->input);
    bool is_file = archive_entry_filetype(entry) == AE_IFREG && !archive_entry_hardlink(entry);
    if (is_file && !(known_name && name->length > 0 && name->data[name->length - 1] == '/'))
        read_contents(member->stream, (struct contents){.refill = refill_from_member,
                                                        .context = member,
                                                        .member = buffer_text(name)});
    /*
     * Even what is not recognised is read to its end: only the checksum can tell that it is sound.
     */
    while (member->status == ARCHIVE_OK && !input_is_stopped(member->stream->input))
        fetch_block(member);
    return member->status == ARCHIVE_EOF && archive_read_data_skip(member->archive) == ARCHIVE_OK &&
           !member->fault;
}

void report_archive_fault(struct stream *stream, const char *member, const char *cause)
{
    /* libarchive may leave a header or trailer unread that the end of the data cuts. */
    enum { LONGEST_TRAILER = 32 };
    if (stream_peek(stream, LONGEST_TRAILER).length < LONGEST_TRAILER) {
        input_damage(
            stream, stream->offset, 0,
            "the archive is cut off%s%s, so figures from it may be missing; " REMEDY_VOLUME,
            member ? " in " : "", member ? member : "");
        return;
    }
    input_damage(stream, stream->offset, 0,
                 "the archive is cut off, corrupt or fails a checksum%s%s (%.*s), so figures from "
                 "it may be missing or wrong; " REMEDY_TRANSFER,
                 member ? " in " : "", member ? member : "", (int)strcspn(cause, "\n"), cause);
}

bool read_archive_member(struct stream *stream, int (*support)(struct archive *),
                         const char *known_name)
{
    struct member member = {.stream = stream,
                            .archive = archive_read_new(),
                            .start = stream->offset,
                            .lent_until = stream->offset};
    if (!member.archive || support(member.archive) != ARCHIVE_OK) {
        input_stop(stream->input);
        archive_read_free(member.archive);
        return false;
    }
    struct buffer name = {0};
    bool is_open = archive_read_open(member.archive, &member, NULL, lend_bytes, NULL) == ARCHIVE_OK;
    bool is_sound = is_open && read_entry(&member, known_name, &name);
    if (is_open)
        catch_up(&member);
    const char *cause = member.fault ? member.fault : archive_error_string(member.archive);
    input_stop_unless(is_sound || archive_errno(member.archive) != ENOMEM, stream->input);
    if (!is_sound)
        report_archive_fault(stream, name.length ? buffer_text(&name) : NULL,
                             name.length && cause ? cause : "a bad header");
    if (stream->offset == member.start)
        stream_skip(stream, 1);
    buffer_free(&name);
    archive_read_free(member.archive);
    return is_sound;
}
