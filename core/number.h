/* Numbers to and from text, exactly and without the locale. */
#pragma once

#include "core/bytes.h"

/* Each format function writes no more than this, with no terminator, and returns the end. */
#define NUMBER_TEXT_SIZE 64

char *format_count(char *at, uint128 count);
char *format_integer(char *at, int64_t integer);

#define MOST_DECIMALS 6

/*
 * Up to `decimals` decimals, at most six, and no exponent. `real` must be finite and below 2^127.
 */
char *format_real(char *at, double real, unsigned decimals);

/* `0x` and at least `digits` upper-case digits, an even number. */
char *format_hex(char *at, uint64_t identifier, unsigned digits);

/*
 * A number as text, for a sentence. The text is valid until the end of the expression that made it.
 */
struct number_text {
    char text[NUMBER_TEXT_SIZE];
};

struct number_text real_text(double real, unsigned decimals);

/* Each parse function returns false unless the whole text is one number that fits. */
bool parse_count(const char *text, uint128 *count);
bool parse_integer(const char *text, int64_t *integer);

/* The decimal mark may be a point or a comma. A real may have an exponent of up to six. */
bool parse_millionths(const char *text, uint128 *millionths);
bool parse_real(const char *text, double *real);

/*
 * Refuses a number that could be misread: `1,000` is a thousand in one country and one in another.
 */
bool parse_plain_number(const char *text, double *number);

/* Hexadecimal, with or without `0x`. */
bool parse_hex(const char *text, uint64_t highest, uint64_t *identifier);
