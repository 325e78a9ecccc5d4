#include "core/diagnostics.h"

#include "core/text.h"
#include <errno.h>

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

const char *remedy_for_limit(int error)
{
    if (error == EFBIG)
        return "raise the limit on a file's size (ulimit -f), or use a disk that takes larger "
               "files";
    return error == EMFILE || error == ENFILE ? "raise the limit on open files (ulimit -n)" : NULL;
}

bool diagnose_scratch_failure(const struct diagnostics *diagnostics, int error)
{
    return diagnose_error(diagnostics, system_scratch_folder().text,
                          "cannot use a temporary file here: %s; %s", system_error(error).text,
                          remedy_for_limit(error) ? remedy_for_limit(error)
                                                  : "set TMPDIR to a folder with room");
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
