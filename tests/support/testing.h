/* cmocka, with the headers that it needs first and the assertions that it lacks. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>

#include "core/text.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

#define RUN_TESTS(...)                                                   \
    int main(void)                                                       \
    {                                                                    \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                 \
        return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL); \
    }

/* cmocka's own works in single precision and lets NaN pass. */
#define assert_near(actual, expected) \
    assert_true(fabs((actual) - (expected)) <= 1e-9 * (1 + fabs((double)(expected))))

#define LITERAL(text) ((struct bytes){(const uint8_t *)(text), sizeof(text) - 1})

static inline bool bytes_equal(struct bytes left, struct bytes right)
{
    return left.length == right.length &&
           (!left.data || !right.data || memcmp(left.data, right.data, left.length) == 0);
}

static inline bool append_to_buffer(void *context, const void *data, size_t length)
{
    struct buffer *buffer = context;
    buffer_append(buffer, data, length);
    return !buffer->failed;
}

static inline struct sink buffer_as_sink(struct buffer *buffer)
{
    return (struct sink){append_to_buffer, buffer};
}
