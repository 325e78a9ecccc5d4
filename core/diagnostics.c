#include "core/diagnostics.h"

#include "core/text.h"

void diagnose(const struct diagnostics *diagnostics, enum severity severity, const char *file,
              int64_t offset, const char *format, ...)
{
    if (!diagnostics->deliver)
        return;
    char text[MESSAGE_SIZE];
    FORMAT_MESSAGE(text, format);

    struct buffer message = {0}, name = {0};
    text_append_clean(&message, text_bytes(text));
    text_append_clean(&name, text_bytes(file ? file : ""));
    struct diagnostic diagnostic = {severity, file ? buffer_text(&name) : NULL, offset,
                                    buffer_text(&message)};
    diagnostics->deliver(diagnostics->context, &diagnostic);
    buffer_free(&message);
    buffer_free(&name);
}

bool diagnose_scratch_failure(const struct diagnostics *diagnostics, int error)
{
    return diagnose_error(diagnostics, system_scratch_folder().text,
                          "cannot use a temporary file here: %s; set TMPDIR to a folder with room",
                          system_error(error).text);
}

static void pass_unless_note(void *context, const struct diagnostic *diagnostic)
{
    const struct diagnostics *receiver = context;
    if (diagnostic->severity != SEVERITY_NOTE && receiver->deliver)
        receiver->deliver(receiver->context, diagnostic);
}

struct diagnostics diagnostics_without_notes(const struct diagnostics *diagnostics)
{
    return (struct diagnostics){pass_unless_note, (void *)diagnostics};
}
