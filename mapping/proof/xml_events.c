#include "mapping/proof/xml_events.h"

#include <expat.h>

#include "core/ebcdic.h"
#include "core/text.h"

enum { LONGEST_NAME = 32, LONGEST_TEXT = 512, PART_SIZE = 65536 };
#define LARGEST_XML (256 * MEBIBYTE)

struct xml_reader {
    struct stream *stream;
    const struct xml_handler *handler;
    XML_Parser parser;
    bool is_ebcdic, has_ended;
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
    reader->progress = XML_GetCurrentByteIndex(reader->parser);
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
        reader->length = reader->progress + XML_GetCurrentByteCount(reader->parser);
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

static uint8_t character_of(const struct xml_reader *reader, uint8_t byte)
{
    enum { NEXT_LINE = 0x85 };
    uint8_t character = reader->is_ebcdic ? ebcdic_to_latin1(byte) : byte;
    return reader->is_ebcdic && character == NEXT_LINE ? '\n' : character;
}

/* Each byte stays one byte, so that the parser's offsets are the stream's. */
static bool feed_part(struct xml_reader *reader)
{
    struct stream *stream = reader->stream;
    struct bytes part = bytes_first(stream_peek(stream, PART_SIZE), PART_SIZE);
    uint8_t *room = XML_GetBuffer(reader->parser, PART_SIZE);
    for (size_t i = 0; room && i < part.length; i++)
        room[i] = character_of(reader, part.data[i]);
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
    /* The declaration says UTF-8 whatever the transfer has made of the text. */
    reader->parser = XML_ParserCreate(reader->is_ebcdic ? "ISO-8859-1" : "UTF-8");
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
            reader->start + (uint64_t)MAXIMUM(XML_GetCurrentByteIndex(reader->parser), 0), 0,
            "line %llu: the XML cannot be read further (%s); download RMF's report again, "
            "whole and as text",
            (unsigned long long)XML_GetCurrentLineNumber(reader->parser),
            reader->fault ? reader->fault : XML_ErrorString(XML_GetErrorCode(reader->parser)));
    XML_ParserFree(reader->parser);
    return reader->has_ended && !reader->fault;
}

static void skip_padding(struct xml_reader *reader)
{
    enum { END_OF_FILE = 0x1A };
    for (struct bytes at; (at = stream_peek(reader->stream, 3)).length > 0;) {
        uint8_t character = character_of(reader, at.data[0]);
        if (BYTES_HAVE(at, 0, "\xEF\xBB\xBF"))
            stream_consume(reader->stream, 3);
        else if (character <= ' ' || at.data[0] == END_OF_FILE)
            stream_consume(reader->stream, 1);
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
    struct xml_reader reader = {.stream = stream, .handler = handler};
    reader.is_ebcdic = BYTES_HAVE(head, 0, "\x4C") || BYTES_HAVE(head, 0, "\x40");
    skip_padding(&reader);
    head = stream_peek(stream, 1);
    stream->input->refusal = "this is not XML; give --rmf what the Postprocessor wrote to XPRPTS";
    if (head.length == 0 || character_of(&reader, head.data[0]) != '<')
        return;
    stream->input->state = INPUT_USABLE;
    while (!stream_at_end(stream) && read_document(&reader))
        skip_padding(&reader);
    input_stop_unless(!reader.text.failed && !reader.cleaned.failed, stream->input);
    buffer_free(&reader.text);
    buffer_free(&reader.cleaned);
}
