/* The process and its terminal, on Linux. */
#include "core/system.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/text.h"

struct error_text system_error(int number)
{
    struct error_text result;
    TEXT_COPY(result.text, strerror_r(number, result.text, sizeof result.text));
    return result;
}

char **system_start(char **words)
{
    /* A closed pipe or a size limit then fails a write, which is handled like any other failure. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* The next file would take a closed stream's place. Input and output still fail as closed. */
    for (int stream = STANDARD_INPUT; stream <= STANDARD_ERROR; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STANDARD_OUTPUT ? O_RDONLY : O_WRONLY);
    return words;
}

size_t system_processor_count(void)
{
    cpu_set_t processors;
    return sched_getaffinity(0, sizeof processors, &processors) == 0
               ? (size_t)CPU_COUNT(&processors)
               : 1;
}

bool system_is_terminal(int descriptor)
{
    return isatty(descriptor);
}

bool system_obeys_codes(int descriptor)
{
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && !(terminal && strcmp(terminal, "dumb") == 0);
}

size_t system_terminal_width(void)
{
    struct winsize size;
    return ioctl(STANDARD_OUTPUT, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

/* A blocked signal stays pending, which any thread can see without a handler. */
void system_catch_interrupts(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigprocmask(SIG_BLOCK, &signals, NULL);
}

bool system_is_interrupted(void)
{
    sigset_t pending;
    return sigpending(&pending) == 0 &&
           (sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM));
}

void system_pause(int milliseconds)
{
    poll(NULL, 0, milliseconds);
}

bool system_await_input(int descriptor, int milliseconds)
{
    return poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, milliseconds) > 0;
}

bool system_random(uint8_t *bytes, size_t count)
{
    return getentropy(bytes, count) == 0;
}

bool system_takes_drops(void)
{
    return false;
}

bool system_has_own_window(void)
{
    return false;
}

bool system_show_file(const char *path)
{
    (void)path;
    return false;
}

void system_await_key(void)
{
}
