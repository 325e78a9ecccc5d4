#include "mapping/proof/xml_events.h"

#include <expat.h>

#include "core/ebcdic.h"
#include "core/text.h"

/* expat 2.9 has these in place of the older calls, whose 32 bits are enough for LARGEST_XML. */
#if XML_MAJOR_VERSION == 2 && XML_MINOR_VERSION < 9
#define XML_GetCurrentByteIndex64 XML_GetCurrentByteIndex
#define XML_GetCurrentByteCount64 XML_GetCurrentByteCount
#define XML_GetCurrentLineNumber64 XML_GetCurrentLineNumber
#endif

enum encoding { ENCODING_UTF8, ENCODING_LATIN1, ENCODING_EBCDIC };

enum { LONGEST_NAME = 32, LONGEST_TEXT = 512, PART_SIZE = 65536 };
#define UTF8_NEXT_LINE "\xC2\x85"
#define LARGEST_XML (256 * MEBIBYTE)

struct xml_reader {
    struct stream *stream;
    const struct xml_handler *handler;
    XML_Parser parser;
    enum encoding encoding;
    bool has_ended;
    const char *fault;
    uint64_t start;   /* of this document, in the stream */
    int64_t length;   /* of this document, once it has ended */
    int64_t progress; /* where the parser last met anything */
    size_t depth;
    char names[MOST_XML_DEPTH + 1][LONGEST_NAME];
    struct buffer text, cleaned;
};

static void stop_for(struct xml_reader *reader, const char *fault)
{
    reader->progress = XML_GetCurrentByteIndex64(reader->parser);
    if (fault && !reader->fault) {
        reader->fault = fault;
        XML_StopParser(reader->parser, XML_FALSE);
    }
}

static const char *attribute(const XML_Char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return "";
}

static void start_element(void *context, const XML_Char *name, const XML_Char **attributes)
{
    struct xml_reader *reader = context;
    if (reader->fault || reader->depth == MOST_XML_DEPTH) {
        stop_for(reader, "elements are nested more than 32 deep");
        return;
    }
    const char *parent = reader->names[reader->depth++];
    TEXT_COPY(reader->names[reader->depth], name);
    reader->text.length = 0;
    struct xml_place place = {name, parent, attribute(attributes, "id"),
                              attribute(attributes, "type"), ""};
    stop_for(reader, reader->handler->start(reader->handler->context, &place));
}

static void take_text(void *context, const XML_Char *text, int length)
{
    struct xml_reader *reader = context;
    struct buffer *kept = &reader->text;
    for (int i = 0; i < length && kept->length < LONGEST_TEXT; i++) {
        bool is_blank = (uint8_t)text[i] <= ' ';
        if (!is_blank || (kept->length > 0 && kept->data[kept->length - 1] != ' '))
            buffer_append_byte(kept, (char)(is_blank ? ' ' : text[i]));
    }
    stop_for(reader, NULL);
}

static void end_element(void *context, const XML_Char *name)
{
    struct xml_reader *reader = context;
    if (reader->fault)
        return;
    struct buffer *text = &reader->text;
    text->length -= text->length > 0 && text->data[text->length - 1] == ' ';
    reader->cleaned.length = 0;
    text_append_clean(&reader->cleaned, buffer_bytes(text));
    text->length = 0;
    struct xml_place place = {name, reader->names[--reader->depth], "", "",
                              buffer_text(&reader->cleaned)};
    stop_for(reader, reader->handler->end(reader->handler->context, &place));
    if (reader->depth == 0 && !reader->fault) {
        reader->has_ended = true;
        reader->length = reader->progress + (int64_t)XML_GetCurrentByteCount64(reader->parser);
        XML_StopParser(reader->parser, XML_FALSE);
    }
}

/* Without one there are no entities, external or other. */
static void refuse_doctype(void *context, const XML_Char *name, const XML_Char *system,
                           const XML_Char *public, int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    stop_for(context, "it has a DOCTYPE, which RMF does not write");
}

/* A transfer or iconv changes the bytes but not the declaration, so the bytes decide. */
static enum encoding encoding_of(struct bytes head)
{
    if (BYTES_HAVE(head, 0, "\x4C") || BYTES_HAVE(head, 0, "\x40"))
        return ENCODING_EBCDIC;
    for (size_t i = 0; i < head.length; i++)
        if (head.data[i] >= 0x80)
            return text_character_size(bytes_after(head, i)) > 0 ? ENCODING_UTF8 : ENCODING_LATIN1;
    struct bytes declaration = bytes_first(head, 80);
    bool says_latin1 = bytes_contain(declaration, "8859-1") || bytes_contain(declaration, "1252");
    return says_latin1 ? ENCODING_LATIN1 : ENCODING_UTF8;
}

static uint8_t character_of(const struct xml_reader *reader, uint8_t byte)
{
    enum { NEXT_LINE = 0x85 };
    uint8_t character = reader->encoding == ENCODING_EBCDIC ? ebcdic_to_latin1(byte) : byte;
    return character == NEXT_LINE ? '\n' : character;
}

/*
 * Each byte stays one byte, so that the parser's offsets are the stream's. z/OS ends its lines with
 * U+0085, which XML 1.0 does not know as a blank. Returns the length up to the last whole
 * character.
 */
static size_t translate(const struct xml_reader *reader, struct bytes part, uint8_t *room)
{
    enum { LONGEST_CHARACTER = 4 };
    size_t at = 0, end = part.length == PART_SIZE ? PART_SIZE - LONGEST_CHARACTER : part.length;
    for (size_t size; at < end; at += MAXIMUM(size, 1)) {
        size = reader->encoding == ENCODING_UTF8 ? text_character_size(bytes_after(part, at)) : 1;
        room[at] = character_of(reader, part.data[at]);
        if (size == 2 && BYTES_HAVE(part, at, UTF8_NEXT_LINE))
            memcpy(room + at, (const char[]){' ', '\n'}, size);
        else if (size > 1)
            memcpy(room + at, part.data + at, size);
        else if (size == 0 && room[at] != '\n')
            room[at] = '?';
    }
    return at;
}

static bool feed_part(struct xml_reader *reader)
{
    struct stream *stream = reader->stream;
    struct bytes part = bytes_first(stream_peek(stream, PART_SIZE), PART_SIZE);
    uint8_t *room = XML_GetBuffer(reader->parser, PART_SIZE);
    part.length = room ? translate(reader, part, room) : 0;
    bool is_parsed = room && XML_ParseBuffer(reader->parser, (int)part.length, part.length == 0) ==
                                 XML_STATUS_OK;
    uint64_t end = reader->start + (uint64_t)reader->length;
    stream_consume(stream, reader->has_ended ? end - MINIMUM(stream->offset, end) : part.length);
    if (stream->offset > LARGEST_XML)
        reader->fault = "it passes the limit of 256 MiB; report on fewer days";
    else if (stream->offset - reader->start > (uint64_t)reader->progress + MEBIBYTE)
        reader->fault = "a tag or comment passes the limit of 1 MiB";
    return is_parsed && !reader->fault && part.length > 0;
}

static bool read_document(struct xml_reader *reader)
{
    reader->parser = XML_ParserCreate(reader->encoding == ENCODING_UTF8 ? "UTF-8" : "ISO-8859-1");
    input_stop_unless(reader->parser, reader->stream->input);
    if (!reader->parser)
        return false;
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, start_element, end_element);
    XML_SetCharacterDataHandler(reader->parser, take_text);
    XML_SetStartDoctypeDeclHandler(reader->parser, refuse_doctype);
    reader->start = reader->stream->offset;
    reader->has_ended = false;
    reader->progress = 0;
    while (feed_part(reader))
        ;
    if (!reader->has_ended || reader->fault)
        input_damage(
            reader->stream,
            reader->start + (uint64_t)MAXIMUM(XML_GetCurrentByteIndex64(reader->parser), 0), 0,
            "line %llu: the XML cannot be read further (%s); download RMF's report again, "
            "whole and as text",
            (unsigned long long)XML_GetCurrentLineNumber64(reader->parser),
            reader->fault ? reader->fault : XML_ErrorString(XML_GetErrorCode(reader->parser)));
    XML_ParserFree(reader->parser);
    return reader->has_ended && !reader->fault;
}

static bool is_at(const struct xml_reader *reader, const char *text)
{
    struct bytes at = stream_peek(reader->stream, strlen(text));
    for (size_t i = 0; text[i]; i++)
        if (i == at.length || character_of(reader, at.data[i]) != (uint8_t)text[i])
            return false;
    return true;
}

static void skip_comment(const struct xml_reader *reader)
{
    while (!stream_at_end(reader->stream) && !is_at(reader, "-->"))
        stream_consume(reader->stream, 1);
    stream_skip(reader->stream, strlen("-->"));
}

/* What may stand between documents. */
static void skip_padding(const struct xml_reader *reader)
{
    enum { END_OF_FILE = 0x1A };
    for (struct bytes at; (at = stream_peek(reader->stream, 3)).length > 0;) {
        if (BYTES_HAVE(at, 0, "\xEF\xBB\xBF"))
            stream_consume(reader->stream, 3);
        else if (BYTES_HAVE(at, 0, UTF8_NEXT_LINE))
            stream_consume(reader->stream, 2);
        else if (character_of(reader, at.data[0]) <= ' ' || at.data[0] == END_OF_FILE)
            stream_consume(reader->stream, 1);
        else if (is_at(reader, "<!--"))
            skip_comment(reader);
        else
            return;
    }
}

void read_xml(struct stream *stream, const struct xml_handler *handler)
{
    /* TERSE has no signature, so a forced layer is offered it unopened. */
    struct bytes head = bytes_first(stream_peek(stream, BID_SIZE), BID_SIZE);
    bool has_lengths = BYTES_HAVE(head, 2, "\0\0<") || BYTES_HAVE(head, 2, "\0\0\x4C");
    if ((has_lengths || terse_layer.bid(head)) && stream->depth < MOST_WRAPPERS) {
        (has_lengths ? &chunks_layer : &terse_layer)->read(stream);
        return;
    }
    struct xml_reader reader = {
        .stream = stream, .handler = handler, .encoding = encoding_of(head)};
    skip_padding(&reader);
    stream->input->refusal = "this is not XML; give --rmf what the Postprocessor wrote to XPRPTS";
    if (!is_at(&reader, "<"))
        return;
    stream->input->state = INPUT_USABLE;
    while (!stream_at_end(stream) && read_document(&reader))
        skip_padding(&reader);
    input_stop_unless(!reader.text.failed && !reader.cleaned.failed, stream->input);
    buffer_free(&reader.text);
    buffer_free(&reader.cleaned);
}
