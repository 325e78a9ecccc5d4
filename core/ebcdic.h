/* EBCDIC text, code page 1047. */
#pragma once

#include "core/bytes.h"

#define EBCDIC_BLANK 0x40

/* Room for the UTF-8 form of `width` EBCDIC characters. */
#define EBCDIC_TEXT_SIZE(width) (2 * (width) + 1)

uint8_t ebcdic_to_latin1(uint8_t byte);

/* Writes UTF-8 without the padding of blanks or zeros. Control characters become `?`. */
void ebcdic_decode(struct bytes bytes, char *text, size_t size);

/* Writes ASCII `text` into `width` bytes, padded with blanks. */
void ebcdic_encode(const char *text, uint8_t *bytes, size_t width);
