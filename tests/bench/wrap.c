/*
 * wrap FORM: puts standard input in a framing or wrapper. Those for records take an SMF dump with
 * RDWs.
 */
#include <stdio.h>

#include "tests/support/forms.h"

static bool takes_bytes(const struct form *form)
{
    for (const struct form *wrapper = byte_wrappers; wrapper->name; wrapper++)
        if (wrapper == form)
            return true;
    return false;
}

int main(int count, char **words)
{
    const struct form *form = count == 2 ? form_named(words[1]) : NULL;
    if (!form) {
        fputs("usage: wrap FORM < INPUT > OUTPUT\n", stderr);
        return 2;
    }
    struct buffer input = {0}, joined = {0}, output = {0};
    char block[BUFSIZ];
    for (size_t length; (length = fread(block, 1, sizeof block, stdin)) > 0;)
        buffer_append(&input, block, length);
    if (!takes_bytes(form))
        join_smf(buffer_bytes(&input), &joined);
    form->encode(buffer_bytes(takes_bytes(form) ? &input : &joined), 1, &output);
    bool is_written =
        fwrite(output.data, 1, output.length, stdout) == output.length && fflush(stdout) == 0;
    buffer_free(&input);
    buffer_free(&joined);
    buffer_free(&output);
    return !is_written;
}
