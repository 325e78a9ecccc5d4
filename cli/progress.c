/* The progress line, drawn by a thread of its own so that the work need not think of it. */
#include "cli/console.h"

#include <time.h>

#include "core/display.h"

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void append_quantity(struct buffer *line, const char *before, double amount, enum unit unit)
{
    struct value value = value_real(amount);
    buffer_append_text(line, before);
    display_value(line, &value, &(struct column){.type = TYPE_REAL, .unit = unit}, NULL);
}

static void draw_line(struct console *console, double elapsed)
{
    struct buffer line = {0};
    double bytes = (double)console->reading->bytes_read, total = (double)console->total_bytes;
    double share = console->mapping ? dataset_progress(console->mapping)
                   : total > 0      ? bytes / total
                                    : 0;
    if (console->mapping) {
        append_quantity(&line, "mapping samples: ", 100 * share, UNIT_PERCENT);
    } else {
        append_quantity(&line, "reading: ", bytes, UNIT_BYTES);
        if (total > 0)
            append_quantity(&line, " of ", total, UNIT_BYTES);
        append_quantity(&line, ", ", bytes / elapsed, UNIT_BYTES_PER_SECOND);
    }
    if (share > 0 && share < 1) {
        append_quantity(&line, ", ", (double)(int64_t)(elapsed * (1 - share) / share + 1),
                        UNIT_SECONDS);
        buffer_append_text(&line, " left");
    }
    console_print("\r%s\033[K", buffer_text(&line));
    console->has_progress_line = true;
    buffer_free(&line);
}

static void *draw_until_stopped(void *context)
{
    enum { PAUSE_NANOSECONDS = 250000000, NANOSECONDS = 1000000000 };
    struct console *console = context;
    const struct dataset *phase = NULL;
    double run_start = seconds_now(), phase_start = run_start;
    pthread_mutex_lock(&console->lock);
    while (console->shows_progress) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + PAUSE_NANOSECONDS) / NANOSECONDS;
        until.tv_nsec = (until.tv_nsec + PAUSE_NANOSECONDS) % NANOSECONDS;
        pthread_cond_timedwait(&console->progress_changed, &console->lock, &until);
        phase_start = phase == console->mapping ? phase_start : seconds_now();
        phase = console->mapping;
        if (console->shows_progress && seconds_now() - run_start >= 0.7)
            draw_line(console, seconds_now() - phase_start);
    }
    console_clear_progress(console);
    pthread_mutex_unlock(&console->lock);
    return NULL;
}

void progress_start(struct console *console, const struct file_set *files)
{
    console->reading = &files->progress;
    console->total_bytes = file_set_size(files);
    console->shows_progress = !console->is_quiet && system_obeys_codes(STANDARD_ERROR);
    if (console->shows_progress &&
        pthread_create(&console->progress_thread, NULL, draw_until_stopped, console) != 0)
        console->shows_progress = false;
}

void progress_follow(struct console *console, const struct dataset *dataset)
{
    pthread_mutex_lock(&console->lock);
    console->mapping = dataset;
    pthread_cond_signal(&console->progress_changed);
    pthread_mutex_unlock(&console->lock);
}

void progress_stop(struct console *console)
{
    pthread_mutex_lock(&console->lock);
    bool was_shown = console->shows_progress;
    console->shows_progress = false;
    pthread_cond_signal(&console->progress_changed);
    pthread_mutex_unlock(&console->lock);
    if (was_shown)
        pthread_join(console->progress_thread, NULL);
}
