#include "core/workers.h"

#include <pthread.h>
#include <stdatomic.h>

struct worker {
    pthread_t thread;
    void (*work)(void *context, size_t worker);
    void *context;
    size_t number;
};

static void *start_worker(void *argument)
{
    struct worker *worker = argument;
    worker->work(worker->context, worker->number);
    return NULL;
}

void workers_run(size_t jobs, void (*work)(void *context, size_t worker), void *context)
{
    struct worker workers[MOST_JOBS];
    size_t started = 1;
    for (; started < MINIMUM(jobs, MOST_JOBS); started++) {
        workers[started] = (struct worker){.work = work, .context = context, .number = started};
        if (pthread_create(&workers[started].thread, NULL, start_worker, &workers[started]) != 0)
            break;
    }
    work(context, 0);
    while (--started > 0)
        pthread_join(workers[started].thread, NULL);
}

struct pipeline_state {
    const struct pipeline *pipeline;
    pthread_mutex_t producing, consuming;
    pthread_cond_t turn_changed;
    uint64_t produced, consumed;
    bool exhausted;
    atomic_bool stopped;
};

static bool produce_batch(struct pipeline_state *state, size_t worker, uint64_t *turn)
{
    pthread_mutex_lock(&state->producing);
    state->exhausted = state->exhausted || state->stopped ||
                       !state->pipeline->produce(state->pipeline->context, worker);
    bool produced = !state->exhausted;
    *turn = state->produced++;
    pthread_mutex_unlock(&state->producing);
    return produced;
}

static void consume_batch(struct pipeline_state *state, size_t worker, uint64_t turn)
{
    pthread_mutex_lock(&state->consuming);
    while (state->consumed != turn)
        pthread_cond_wait(&state->turn_changed, &state->consuming);
    if (!state->stopped && !state->pipeline->consume(state->pipeline->context, worker))
        state->stopped = true;
    state->consumed++;
    pthread_cond_broadcast(&state->turn_changed);
    pthread_mutex_unlock(&state->consuming);
}

static void pass_batches(void *context, size_t worker)
{
    struct pipeline_state *state = context;
    for (uint64_t turn; produce_batch(state, worker, &turn);) {
        if (state->pipeline->transform)
            state->pipeline->transform(state->pipeline->context, worker);
        consume_batch(state, worker, turn);
    }
}

bool pipeline_run(const struct pipeline *pipeline, size_t jobs)
{
    struct pipeline_state state = {
        .pipeline = pipeline,
        .producing = PTHREAD_MUTEX_INITIALIZER,
        .consuming = PTHREAD_MUTEX_INITIALIZER,
        .turn_changed = PTHREAD_COND_INITIALIZER,
    };
    workers_run(jobs, pass_batches, &state);
    return !state.stopped;
}
