/* XML through expat, however it was transferred: ASCII or EBCDIC, and one document or several. */
#pragma once

#include "readers/layers.h"

#define MOST_XML_DEPTH 32

struct xml_place {
    const char *name, *parent; /* the root's parent is empty */
    const char *id, *type;     /* attributes, at the start of an element; empty if absent */
    const char *text;          /* at its end: clean, trimmed, and with single blanks */
};

/* Each returns NULL to go on, or else why the document cannot be used. */
struct xml_handler {
    const char *(*start)(void *context, const struct xml_place *place);
    const char *(*end)(void *context, const struct xml_place *place);
    void *context;
};

/*
 * Serves as the `read` function of a forced layer. If the XML has record lengths in it, they are
 * taken off, and that layer is called again on the result.
 */
void read_xml(struct stream *stream, const struct xml_handler *handler);
