#include "core/number.h"

#include "core/text.h"

#define EIGHT_DIGITS UINT64_C(100000000)

static const uint32_t powers_of_ten[] = {1, 10, 100, 1000, 10000, 100000, 1000000};

static const char digit_pairs[] = "00010203040506070809101112131415161718192021222324"
                                  "25262728293031323334353637383940414243444546474849"
                                  "50515253545556575859606162636465666768697071727374"
                                  "75767778798081828384858687888990919293949596979899";

static char *put_pair(char *at, uint32_t pair)
{
    memcpy(at, digit_pairs + 2 * (size_t)pair, 2);
    return at + 2;
}

static char *put_four(char *at, uint32_t number)
{
    return put_pair(put_pair(at, number / 100), number % 100);
}

/* Writes two bytes either way, which spares a branch that is hard to predict. */
static char *put_up_to_two(char *at, uint32_t number)
{
    size_t is_single = number < 10;
    memcpy(at, digit_pairs + 2 * (size_t)number + is_single, 2);
    return at + 2 - is_single;
}

static inline char *put_up_to_four(char *at, uint32_t number)
{
    return number < 100 ? put_up_to_two(at, number)
                        : put_pair(put_up_to_two(at, number / 100), number % 100);
}

static inline char *put_up_to_eight(char *at, uint32_t number)
{
    if (number < 10000)
        return put_up_to_four(at, number);
    return put_four(put_up_to_four(at, number / 10000), number % 10000);
}

static char *put_eight(char *at, uint32_t number)
{
    return put_four(put_four(at, number / 10000), number % 10000);
}

static inline char *put_up_to_sixteen(char *at, uint64_t number)
{
    if (number < EIGHT_DIGITS)
        return put_up_to_eight(at, (uint32_t)number);
    return put_eight(put_up_to_eight(at, (uint32_t)(number / EIGHT_DIGITS)),
                     (uint32_t)(number % EIGHT_DIGITS));
}

/* Kept apart, so that the usual numbers do not pay for its registers. */
__attribute__((noinline)) static char *put_long(char *at, uint128 number)
{
    uint32_t groups[3];
    size_t count = 0;
    for (; number >= EIGHT_DIGITS * EIGHT_DIGITS; number /= EIGHT_DIGITS)
        groups[count++] = (uint32_t)(number % EIGHT_DIGITS);
    at = put_up_to_sixteen(at, (uint64_t)number);
    while (count > 0)
        at = put_eight(at, groups[--count]);
    return at;
}

char *format_count(char *at, uint128 count)
{
    return count < EIGHT_DIGITS * EIGHT_DIGITS ? put_up_to_sixteen(at, (uint64_t)count)
                                               : put_long(at, count);
}

char *format_integer(char *at, int64_t integer)
{
    if (integer >= 0)
        return format_count(at, (uint64_t)integer);
    *at = '-';
    return format_count(at + 1, 0 - (uint64_t)integer);
}

char *format_real(char *at, double real, unsigned decimals)
{
    double size = real < 0 ? -real : real;
    bool narrow = size < 0x1p62;
    uint128 whole = narrow ? (uint64_t)(int64_t)size : (uint128)size;
    double rest = narrow ? size - (double)(int64_t)size : 0;
    /* Rounds half up; `rest` is never negative. NOLINTNEXTLINE(bugprone-incorrect-roundings) */
    uint32_t fraction = (uint32_t)(rest * powers_of_ten[decimals] + 0.5);
    if (fraction == powers_of_ten[decimals]) {
        fraction = 0;
        whole++;
    }
    if (real < 0 && (whole || fraction))
        *at++ = '-';
    at = whole < EIGHT_DIGITS ? put_up_to_eight(at, (uint32_t)whole) : format_count(at, whole);
    if (fraction == 0)
        return at;
    *at++ = '.';
    fraction *= powers_of_ten[6 - decimals];
    at = put_four(put_pair(at, fraction / 10000), fraction % 10000);
    while (at[-1] == '0')
        at--;
    return at;
}

struct number_text real_text(double real, unsigned decimals)
{
    struct number_text number;
    *format_real(number.text, real, decimals) = '\0';
    return number;
}

char *format_hex(char *at, uint64_t identifier, unsigned digits)
{
    while (digits < 16 && identifier >> (4 * digits))
        digits += 2;
    *at++ = '0';
    *at++ = 'x';
    for (size_t i = digits; i > 0; i -= 2, identifier >>= 8) {
        at[i - 1] = "0123456789ABCDEF"[identifier & 15];
        at[i - 2] = "0123456789ABCDEF"[identifier >> 4 & 15];
    }
    return at + digits;
}

/* Appends the digits at `*text` to `*number` and steps past them. */
static bool take_digits(const char **text, size_t most, uint128 *number)
{
    for (; most > 0 && is_digit(**text); most--, (*text)++)
        if (__builtin_mul_overflow(*number, 10U, number) ||
            __builtin_add_overflow(*number, (unsigned)(**text - '0'), number))
            return false;
    return true;
}

bool parse_count(const char *text, uint128 *count)
{
    *count = 0;
    return is_digit(*text) && take_digits(&text, SIZE_MAX, count) && *text == '\0';
}

bool parse_integer(const char *text, int64_t *integer)
{
    uint128 size;
    if (!parse_count(text + (*text == '-' || *text == '+'), &size) || size > INT64_MAX)
        return false;
    *integer = *text == '-' ? -(int64_t)size : (int64_t)size;
    return true;
}

bool parse_millionths(const char *text, uint128 *millionths)
{
    const char *start = text;
    *millionths = 0;
    if (!take_digits(&text, 24, millionths))
        return false;
    bool has_point = *text == '.' || *text == ',';
    const char *decimals = text += has_point;
    if (has_point && !take_digits(&text, 6, millionths))
        return false;
    *millionths *= powers_of_ten[6 - (text - decimals)];
    if (has_point && is_digit(*text)) {
        *millionths += *text >= '5';
        text += strspn(text, "0123456789");
    }
    return *text == '\0' && text - start > has_point;
}

bool parse_real(const char *text, double *real)
{
    char digits[NUMBER_TEXT_SIZE];
    size_t length = strcspn(text, "Ee");
    uint128 millionths;
    int64_t exponent = 0;
    text_copy(digits, MINIMUM(length + 1, sizeof digits), text);
    if (length >= sizeof digits ||
        !parse_millionths(digits + (*text == '-' || *text == '+'), &millionths) ||
        (text[length] &&
         (!parse_integer(text + length + 1, &exponent) || exponent < -6 || exponent > 6)))
        return false;
    *real = (double)millionths / (*text == '-' ? -1e6 : 1e6);
    *real = exponent < 0 ? *real / powers_of_ten[-exponent] : *real * powers_of_ten[exponent];
    return true;
}

bool parse_hex(const char *text, uint64_t highest, uint64_t *identifier)
{
    static const char digits[] = "0123456789abcdef";
    if (text_starts_with(text, "0x"))
        text += 2;
    uint128 number = 0;
    for (const char *at = text; *at; at++) {
        const char *digit = strchr(digits, to_lower(*at));
        if (!digit || (number = number << 4 | (size_t)(digit - digits)) > highest)
            return false;
    }
    *identifier = (uint64_t)number;
    return *text != '\0';
}

bool parse_plain_number(const char *text, double *number)
{
    const char *mark = strpbrk(text, ".,");
    return parse_real(text, number) && !(mark && strlen(mark) == 4 && *text != '0');
}
