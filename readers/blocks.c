#include "readers/blocks.h"

#include "core/text.h"
#include "readers/framings/monitor_sets.h"
#include "readers/framings/smf_header.h"
#include "readers/layouts/snapshot.h"

#include <stdlib.h>
#include <zstd.h>

/* Numbers are big-endian. An item is its kind (1), length (4) and offset (8), then its bytes. */
enum { HEADING_SIZE = 4 * 8 + 4 + 2, ITEM_HEAD_SIZE = 1 + 4 + 8, LINE_SIZE = 8 };
enum { ITEM_SMF = 'S', ITEM_MONITOR = 'M', ITEM_SNAPSHOT = 'L', ITEM_ROW = 'R' };

/* The last item of a full block can be a row of 1 MiB, which grows when it is made safe to show. */
#define LARGEST_BLOCK (8 * FULL_BLOCK)

static void add_head(struct buffer *items, uint8_t kind, size_t length, uint64_t offset)
{
    uint8_t head[ITEM_HEAD_SIZE] = {kind};
    store_big_endian(head + 1, 4, length);
    store64(head + 5, offset);
    buffer_append(items, head, sizeof head);
}

void block_add_record(struct buffer *items, const struct record *record)
{
    static const uint8_t kinds[FAMILY_COUNT] = {
        [FAMILY_SMF] = ITEM_SMF, [FAMILY_MONITOR] = ITEM_MONITOR, [FAMILY_LINUX] = ITEM_SNAPSHOT};
    add_head(items, kinds[record->kind.family], record->bytes.length, record->offset);
    buffer_append(items, record->bytes.data, record->bytes.length);
}

void cells_add(struct buffer *cells, const char *name, const char *text)
{
    text_append_clean(cells, text_bytes(name));
    buffer_append_byte(cells, '\0');
    buffer_append(cells, text, strlen(text) + 1);
}

void block_add_row(struct buffer *items, const struct text_row *row)
{
    size_t start = items->length;
    uint8_t line[LINE_SIZE];
    store64(line, row->line);
    add_head(items, ITEM_ROW, 0, row->offset);
    buffer_append(items, line, sizeof line);
    for (size_t i = 0; i < row->count; i++)
        cells_add(items, row->cells[i].name, row->cells[i].text);
    if (!items->failed)
        store_big_endian((uint8_t *)items->data + start + 1, 4,
                         items->length - start - ITEM_HEAD_SIZE);
}

struct bytes block_item_at(struct bytes items, size_t position)
{
    struct bytes rest = bytes_after(items, position);
    size_t length =
        rest.length < ITEM_HEAD_SIZE ? SIZE_MAX : ITEM_HEAD_SIZE + (size_t)load32(rest.data + 1);
    return bytes_first(rest, length <= rest.length ? length : 0);
}

static bool compress_part(ZSTD_CCtx *state, struct bytes part, ZSTD_EndDirective directive,
                          ZSTD_outBuffer *output)
{
    ZSTD_inBuffer input = {part.data, part.length, 0};
    size_t left = ZSTD_compressStream2(state, output, &input, directive);
    return !ZSTD_isError(left) && input.pos == input.size && (left == 0 || directive != ZSTD_e_end);
}

bool block_pack(struct block_packer *packer, const struct block_heading *heading,
                struct bytes items, struct buffer *block)
{
    struct bytes name = bytes_first(heading->name, UINT16_MAX);
    uint8_t head[HEADING_SIZE];
    store64(head, (uint64_t)heading->file);
    store64(head + 8, (uint64_t)heading->number);
    store64(head + 16, (uint64_t)heading->span.start);
    store64(head + 24, (uint64_t)heading->span.end);
    store_big_endian(head + 32, 4, heading->member);
    store_big_endian(head + 36, 2, name.length);

    size_t size = sizeof head + name.length + items.length;
    block->length = 0;
    ZSTD_outBuffer output = {buffer_room(block, ZSTD_compressBound(size)), ZSTD_compressBound(size),
                             0};
    if (!output.dst || (!packer->state && !(packer->state = ZSTD_createCCtx())))
        return false;
    /* Counters hardly shrink more at a higher level, which takes much longer. */
    ZSTD_CCtx_setParameter(packer->state, ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(packer->state, ZSTD_c_checksumFlag, 1);
    ZSTD_CCtx_setPledgedSrcSize(packer->state, size);
    bool is_packed = compress_part(packer->state, BYTES_OF(head), ZSTD_e_continue, &output) &&
                     compress_part(packer->state, name, ZSTD_e_continue, &output) &&
                     compress_part(packer->state, items, ZSTD_e_end, &output);
    block->length = output.pos;
    return is_packed;
}

void block_packer_free(struct block_packer *packer)
{
    ZSTD_freeCCtx(packer->state);
}

/* A changed bit in the frame's own header could otherwise turn the checksum off. */
static bool has_checksum(struct bytes block)
{
    enum { DESCRIPTOR = 4, CHECKSUM_FLAG = 4 };
    return block.length > DESCRIPTOR && block.data[DESCRIPTOR] & CHECKSUM_FLAG;
}

bool block_unpack(struct block_unpacker *unpacker, struct bytes block,
                  struct block_heading *heading, struct bytes *items)
{
    unsigned long long size = ZSTD_getFrameContentSize(block.data, block.length);
    if (!has_checksum(block) || size < HEADING_SIZE || size > LARGEST_BLOCK)
        return false;
    uint8_t *contents = (uint8_t *)buffer_room(&unpacker->contents, (size_t)size);
    unpacker->state = unpacker->state ? unpacker->state : ZSTD_createDCtx();
    unpacker->contents.failed |= !unpacker->state;
    if (!contents || !unpacker->state ||
        ZSTD_decompressDCtx(unpacker->state, contents, (size_t)size, block.data, block.length) !=
            size)
        return false;
    struct bytes rest = {contents + HEADING_SIZE, (size_t)size - HEADING_SIZE};
    *heading =
        (struct block_heading){(int64_t)load64(contents),
                               (int64_t)load64(contents + 8),
                               {(int64_t)load64(contents + 16), (int64_t)load64(contents + 24)},
                               load32(contents + 32),
                               bytes_first(rest, load16(contents + 36))};
    *items = bytes_after(rest, heading->name.length);
    return true;
}

void block_unpacker_free(struct block_unpacker *unpacker)
{
    ZSTD_freeDCtx(unpacker->state);
    buffer_free(&unpacker->contents);
}

static bool is_clean(const char *text)
{
    const char *at = text;
    while (*at >= ' ' && *at <= '~')
        at++;
    if (!*at)
        return true;
    struct buffer clean = {0};
    text_append_clean(&clean, text_bytes(text));
    bool is_same = strcmp(buffer_text(&clean), text) == 0;
    buffer_free(&clean);
    return is_same;
}

bool cells_split(struct bytes cells, text_cell_list *list)
{
    list->count = 0;
    if (cells.length > 0 && cells.data[cells.length - 1] != 0)
        return false;
    while (cells.length > 0) {
        struct text_cell cell = {(const char *)cells.data, NULL};
        cells = bytes_after(cells, strlen(cell.name) + 1);
        cell.text = (const char *)cells.data;
        if (cells.length == 0 || !*cell.text || !is_clean(cell.name) || !is_clean(cell.text) ||
            !ARRAY_PUSH(*list, cell))
            return false;
        cells = bytes_after(cells, strlen(cell.text) + 1);
    }
    return true;
}

/* Each gets no more trust than its framing would give it. */
static bool deliver_item(struct stream *stream, struct bytes item, text_cell_list *cells)
{
    struct bytes bytes = bytes_after(item, ITEM_HEAD_SIZE);
    uint64_t offset = load64(item.data + 5) & INT64_MAX;
    uint8_t kind = item.data[0];
    if (kind == ITEM_SMF && bytes.length >= RDW_SIZE + SMF_HEADER_SIZE)
        smf_deliver(stream, bytes, offset);
    else if (kind == ITEM_MONITOR && bytes.length >= MONITOR_HEADER_SIZE &&
             load16(bytes.data) == bytes.length)
        monitor_deliver(stream, bytes.data, offset);
    else if (kind == ITEM_SNAPSHOT && snapshot_is_whole(bytes))
        input_deliver(stream, SNAPSHOT_KIND, bytes, offset);
    else if (kind == ITEM_ROW && bytes.length >= LINE_SIZE &&
             cells_split(bytes_after(bytes, LINE_SIZE), cells))
        input_deliver_row(stream, &(struct text_row){cells->items, cells->count, .offset = offset,
                                                     .line = load64(bytes.data)});
    else
        return false;
    return true;
}

bool block_deliver(struct stream *stream, struct bytes items)
{
    text_cell_list cells = {0};
    bool is_sound = true;
    for (struct bytes item; is_sound && items.length > 0 && !input_is_stopped(stream->input);
         items = bytes_after(items, item.length)) {
        item = block_item_at(items, 0);
        is_sound = item.length > 0 && deliver_item(stream, item, &cells);
    }
    free(cells.items);
    return is_sound;
}
