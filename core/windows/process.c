/* The process and its console, on Windows. */
#include "core/windows/wide.h"

#include <bcrypt.h>
#include <conio.h>
#include <errno.h>
#include <objbase.h>
#include <shellapi.h>
#include <stdlib.h>

#include "core/text.h"

struct error_text system_error(int number)
{
    struct error_text result;
    TEXT_COPY(result.text, number == EBUSY ? "Another program has it open" : strerror(number));
    return result;
}

static void enable_codes(int descriptor)
{
    DWORD mode;
    if (GetConsoleMode(handle_of(descriptor), &mode))
        SetConsoleMode(handle_of(descriptor), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

/* The words that main gets are in a code page, which may lack their letters. */
char **system_start(char **words)
{
    enable_codes(STANDARD_OUTPUT);
    enable_codes(STANDARD_ERROR);
    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    char **own = wide && count > 0 ? calloc((size_t)count, sizeof *own) : NULL;
    for (int i = 1; own && i < count; i++)
        if (!(own[i - 1] = narrow_text(wide[i])))
            own[i - 1] = words[i - 1];
    LocalFree(wide);
    return own ? own : words;
}

size_t system_processor_count(void)
{
    return MAXIMUM(GetActiveProcessorCount(ALL_PROCESSOR_GROUPS), 1);
}

bool system_is_terminal(int descriptor)
{
    DWORD mode;
    return GetConsoleMode(handle_of(descriptor), &mode);
}

bool system_obeys_codes(int descriptor)
{
    DWORD mode;
    return GetConsoleMode(handle_of(descriptor), &mode) &&
           mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING;
}

size_t system_terminal_width(void)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;
    return GetConsoleScreenBufferInfo(handle_of(STANDARD_OUTPUT), &screen)
               ? (size_t)(screen.srWindow.Right - screen.srWindow.Left + 1)
               : 0;
}

/* Windows has no device to follow until an interrupt, so Ctrl-C keeps its meaning. */
void system_catch_interrupts(void)
{
}

bool system_is_interrupted(void)
{
    return false;
}

bool system_await_input(int descriptor, int milliseconds)
{
    (void)descriptor, (void)milliseconds;
    return true;
}

void system_pause(int milliseconds)
{
    Sleep((DWORD)milliseconds);
}

bool system_random(uint8_t *bytes, size_t count)
{
    errno = EIO;
    return BCryptGenRandom(NULL, bytes, (ULONG)count, BCRYPT_USE_SYSTEM_PREFERRED_RNG) == 0;
}

bool system_takes_drops(void)
{
    return true;
}

bool system_has_own_window(void)
{
    DWORD processes[2];
    return GetConsoleProcessList(processes, LENGTH_OF(processes)) == 1 &&
           system_is_terminal(STANDARD_INPUT);
}

/* The process is about to end, so the shell must have done its work when the call returns. */
bool system_show_file(const char *path)
{
    char *full = system_full_path(path);
    wchar_t *wide = full ? wide_text(full, -1) : NULL;
    SHELLEXECUTEINFOW request = {.cbSize = sizeof request,
                                 .fMask = SEE_MASK_NOASYNC,
                                 .lpFile = wide,
                                 .nShow = SW_SHOWNORMAL};
    bool has_com =
        SUCCEEDED(CoInitializeEx(NULL, COINIT_APARTMENTTHREADED | COINIT_DISABLE_OLE1DDE));
    bool is_shown = wide && ShellExecuteExW(&request);
    if (has_com)
        CoUninitialize();
    free(wide);
    free(full);
    return is_shown;
}

void system_await_key(void)
{
    _getch();
}
