#include "readers/refusals.h"

#include "core/ebcdic.h"
#include "core/text.h"
#include "history/history.h"
#include "readers/layers.h"

static bool is_ascii_name(struct bytes head, size_t offset)
{
    if (head.length < offset + 4 || head.data[offset] == ' ')
        return false;
    for (size_t i = offset; i < offset + 4; i++)
        if (!head.data[i] || !strchr("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789@#$ ", head.data[i]))
            return false;
    return true;
}

/* Translation leaves the low bytes of an SMF header alone; UTF-8 then makes others longer. */
static bool is_translated_smf_header(struct bytes head)
{
    size_t time = 0;
    while (time < MINIMUM(head.length, 7) && head.data[time] != 0)
        time++;
    if (time < 2 || time == 7)
        return false;
    struct bytes rest = bytes_after(head, time);
    for (size_t century = 4; century <= 10 && century < rest.length; century++)
        for (size_t name = century + 4; rest.data[century] == 1 && name <= century + 10; name++)
            if (is_ascii_name(rest, name))
                return true;
    return false;
}

/* A control element's `S` or `E` arrives as ASCII, among the zeros that translation keeps. */
static bool is_translated_monwrite(struct bytes head)
{
    for (size_t at = 40; at < 56 && at < head.length; at++)
        if (BYTES_HAVE(head, at - 8, "\0\0\0\0\0\0\0\0") &&
            (head.data[at] == 'S' || head.data[at] == 'E'))
            return true;
    return false;
}

static bool has_lines_of(struct bytes head, size_t length, const char *ending)
{
    size_t lines = 0, step = length + strlen(ending);
    while (bytes_match(head, lines * step + length, ending, step - length))
        lines++;
    return lines >= 3 || head.length == lines * step;
}

/* TERSE is kept in records of 1024 bytes, and a text transfer ends each with a line break. */
bool is_translated_terse(struct bytes head)
{
    enum { RECORD = 1024, PACK = 2, SPACK_TRANSLATED = 9 };
    if (head.length < 14 || (head.data[0] != PACK && head.data[0] != SPACK_TRANSLATED) ||
        head.data[1] > 1)
        return false;
    /* 32756, 32760 or 27998, the usual record lengths and block sizes, in translation. */
    if (BYTES_HAVE(head, 2, "\x22\x34") || BYTES_HAVE(head, 2, "\x22\x38") ||
        BYTES_HAVE(head, 6, "\x5F\x3B"))
        return true;
    return has_lines_of(head, RECORD, "\n") || has_lines_of(head, RECORD, "\r\n") ||
           (head.length < RECORD && BYTES_HAVE(head, head.length - 2, "\r\n"));
}

static bool was_sent_as_text(struct bytes head)
{
    bool kept_rdw =
        BYTES_HAVE(head, 2, "\0\0") && is_translated_smf_header(bytes_after(head, RDW_SIZE));
    return kept_rdw || is_translated_smf_header(head) || is_translated_monwrite(head) ||
           is_translated_terse(head) || BYTES_HAVE(head, 0, ":CFF") ||
           BYTES_HAVE(head, 2, "INMR01");
}

/* The two bytes of UTF-16's mark prove too little. */
static bool is_read_once_mapped(struct bytes head, const uint8_t *map)
{
    uint8_t mapped[3 * 4096];
    head = bytes_first(head, sizeof mapped);
    for (size_t i = 0; i < head.length; i++)
        mapped[i] = map[head.data[i]];
    const struct layer *layer = layer_that_bids((struct bytes){mapped, head.length}, BID_WEAK);
    return layer && layer != &utf16_layer;
}

static bool was_translated(struct bytes head)
{
    uint8_t to_ascii[UINT8_MAX + 1], to_ebcdic[UINT8_MAX + 1];
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        to_ascii[byte] = ebcdic_to_latin1((uint8_t)byte);
        to_ebcdic[to_ascii[byte]] = (uint8_t)byte;
    }
    return is_read_once_mapped(head, to_ascii) || is_read_once_mapped(head, to_ebcdic);
}

static bool is_plain_text(struct bytes head)
{
    for (size_t i = 0; i < MINIMUM(head.length, 4 * KIBIBYTE); i++)
        if (head.data[i] < '\t')
            return false;
    return true;
}

static bool is_empty(struct bytes head)
{
    return head.length == 0;
}

static bool is_page(struct bytes head)
{
    return head.length > 14 && text_starts_with((const char *)head.data, "<!doctype html");
}

static bool is_xml(struct bytes head)
{
    return is_plain_text(head) &&
           (head.data[0] == '<' || bytes_contain(bytes_first(head, 64), "<?xml"));
}

static bool is_ebcdic_xml(struct bytes head)
{
    return BYTES_HAVE(head, 0, "\x4C\x6F\xA7\x94\x93");
}

static bool is_rmf_report(struct bytes head)
{
    return is_plain_text(head) &&
           (bytes_contain(head, "RMF") || bytes_contain(head, "A C T I V I T Y"));
}

static bool is_tersed_library(struct bytes head)
{
    return (BYTES_HAVE(head, 0, "\x07\x00") || BYTES_HAVE(head, 0, "\x09\x00") ||
            BYTES_HAVE(head, 0, "\x07\x01") || BYTES_HAVE(head, 0, "\x09\x01")) &&
           head.length > 12 && (load16(head.data + 2) != 0 || BYTES_HAVE(head, 8, "\0\0"));
}

static bool is_workstation_terse(struct bytes head)
{
    return BYTES_HAVE(head, 0, "\x01\x89\x69\xA5") || BYTES_HAVE(head, 0, "\x07\x89\x69\xA5");
}

/* Each chunk's header repeats the length of the one before, little-endian. */
static bool is_tape_image(struct bytes head)
{
    if (head.length < 6 || load16(head.data + 2) != 0 || (head.data[4] & 0xDC) != 0x80 ||
        head.data[5] != 0)
        return false;
    size_t next = 6 + (size_t)(head.data[0] | head.data[1] << 8);
    return head.length == next || bytes_match(head, next + 2, head.data, 2);
}

static bool is_compress_or_lz4(struct bytes head)
{
    return (BYTES_HAVE(head, 0, "\x1F\x9D") && !BYTES_HAVE(head, 2, "\0")) ||
           BYTES_HAVE(head, 0, "\x04\x22\x4D\x18");
}

static bool is_7z(struct bytes head)
{
    return BYTES_HAVE(head, 0, "7z\xBC\xAF");
}

static bool is_rar(struct bytes head)
{
    return BYTES_HAVE(head, 0, "Rar!\x1A");
}

static bool is_database(struct bytes head)
{
    return BYTES_HAVE(head, 0, SQLITE_MARK) && !history_begins(head);
}

static bool is_parquet(struct bytes head)
{
    return BYTES_HAVE(head, 0, "PAR1");
}

/* A platform as a cell of its own, then a time and an identifier, and no column's name before. */
static bool is_csv_without_header(struct bytes head)
{
    head = bytes_first(head, 4 * KIBIBYTE);
    if (!is_plain_text(head) || bytes_contain(head, "platform"))
        return false;
    for (struct bytes rest = head; rest.length > 0;) {
        const uint8_t *end = memchr(rest.data, '\n', rest.length);
        struct bytes line = bytes_first(rest, end ? (size_t)(end - rest.data) : rest.length);
        bool starts_as_row = BYTES_HAVE(line, 0, "zos,") || BYTES_HAVE(line, 0, "zvm,") ||
                             BYTES_HAVE(line, 0, "linux,");
        if (starts_as_row && bytes_contain(line, "Z,") && bytes_contain(line, ",0x"))
            return true;
        rest = bytes_after(rest, line.length + 1);
    }
    return false;
}

#define REFUSAL_XML                                                                             \
    "this is XML, perhaps an RMF Postprocessor report; zpcie needs the SMF records behind it, " \
    "so dump types 70.1 and 74.9; `zpcie verify --rmf` checks those against such a report"

#define REMEDY_UNPACK \
    "unpack it first, and give the files as they are or in zip, tar, gzip, zstd, xz or bzip2"

/* The first that fits counts. One that may hold data is a loss, even among files that are read. */
static const struct {
    start_test *test;
    bool may_hold_data;
    const char *refusal;
} known_forms[] = {
    {was_sent_as_text, true,
     "it was sent as text, not binary, which cannot be undone; fetch it again with the FTP "
     "commands `binary`, `quote site rdw` (z/OS only) and `get`"},
    {was_translated, true,
     "it was translated between ASCII and EBCDIC, as a transfer in text mode does; " REMEDY_TRANSFER
     ", on every leg of its way"},
    {is_empty, false, "it is empty; check that the dump or MONWRITE ran, and transfer it again"},
    {is_page, false, "this is a web page; give the SMF dump or monitor file"},
    {is_xml, false, REFUSAL_XML},
    {is_ebcdic_xml, false, REFUSAL_XML},
    {history_begins, true,
     "this is a zpcie history, which can be read only as a plain file; unpack it, and give its "
     "name"},
    {is_database, false,
     "this is an SQLite database, but no zpcie history; give the files that it was made from"},
    {is_parquet, false,
     "this is Parquet, which zpcie does not read; give the CSV or JSON that it was made from"},
    {is_csv_without_header, true,
     "these are rows of `zpcie convert` without their header line, as in the later parts of a "
     "split file; join the parts in order with `cat`, or put the first part's header line on top"},
    {is_rmf_report, false,
     "this is text, perhaps an RMF report; zpcie needs the SMF records behind it, "
     "so dump types 70.1 and 74.9"},
    {is_plain_text, false,
     "this is text, but not CSV or JSON that `zpcie convert` wrote; give the binary "
     "SMF dump or monitor file"},
    {is_tape_image, true,
     "this is an AWS or HET tape image; copy the data set out of it, with Hercules' "
     "hetget for example"},
    {is_workstation_terse, true,
     "this is the workstation variant of TERSE; unpack it with the program that made it"},
    {is_tersed_library, false, REFUSAL_PARTITIONED},
    {is_7z, true, "this is a 7z archive (7-Zip), which zpcie cannot read; " REMEDY_UNPACK},
    {is_rar, true, "this is a rar archive, which zpcie cannot read; " REMEDY_UNPACK},
    {is_compress_or_lz4, true,
     "this is compress or LZ4 data, which zpcie cannot read; " REMEDY_UNPACK},
};

bool refuse_known_form(struct input *input, struct bytes head)
{
    for (size_t i = 0; i < LENGTH_OF(known_forms); i++) {
        if (!known_forms[i].test(head))
            continue;
        input->refusal = known_forms[i].refusal;
        if (known_forms[i].may_hold_data)
            input_unreadable(input, "%s", input->refusal);
        return true;
    }
    return false;
}

static bool is_number(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

/* As `a.z01`, `a.zip.002`, or the last one, `a.zip`. macOS puts a file `._a.zip` beside each. */
void refuse_if_named_as_volume(struct input *input)
{
    const char *name = input->name, *ending = strrchr(name, '.');
    if (!ending || input->state != INPUT_UNRECOGNISED ||
        strcmp(input->refusal, REFUSAL_UNKNOWN) != 0 || strstr(name, "._"))
        return;
    bool is_numbered_zip =
        ending - name > 4 && text_starts_with(ending - 4, ".zip.") && is_number(ending + 1);
    if (is_numbered_zip || text_same(ending, ".zip") ||
        (text_starts_with(ending, ".z") && is_number(ending + 2)))
        input_unreadable(input, "by its name this is a zip archive, but it does not begin as one; "
                                "if it is one of several volumes, " REMEDY_JOIN);
}
