/* The leader sends a process the index of a job, or NO_MORE_JOBS. The answer is the job's outcome, its messages and a
 * Trailer, or nothing at all if memory ran out. */
#include "study/cluster.h"

#define NO_MORE_JOBS SIZE_MAX

typedef struct {
    size_t index, outcome_length, message_count;
} Trailer;

/* The file and the text follow, each with its NUL. */
typedef struct {
    unsigned is_error, has_file, line, code;
} MessageHeader;

static size_t await_message(const Cluster *cluster, int *from)
{
    size_t length = 0;
    for (long pause = 0; !cluster->poll(from, &length);)
        pause = cluster_pause(pause);
    return length;
}

static void run_and_pack(void *context, Job *job)
{
    const Work *work = context;
    work->run(work->context, job);
    Trailer trailer = {job->index, job->outcome.count, job->diagnostics.list.count};
    for (size_t i = 0; i < trailer.message_count; i++) {
        const Diagnostic *message = &job->diagnostics.list.items[i];
        MessageHeader header = {message->is_error, message->place.file != NULL, message->place.line, message->code};
        const char *file = message->place.file ? message->place.file : "";
        text_append(&job->outcome, (const char *)&header, sizeof header);
        text_append(&job->outcome, file, strlen(file) + 1);
        text_append(&job->outcome, message->text, strlen(message->text) + 1);
    }
    text_append(&job->outcome, (const char *)&trailer, sizeof trailer);
}

void cluster_serve(const Cluster *cluster, const Work *work)
{
    Work own = *work;
    for (;;) {
        int leader = 0;
        size_t index = NO_MORE_JOBS;
        await_message(cluster, &leader);
        cluster->receive(leader, &index, sizeof index);
        if (index == NO_MORE_JOBS)
            return;
        Job *job = job_create(index, run_and_pack, &own);
        cluster->send(leader, job ? job->outcome.items : "", job ? job->outcome.count : 0);
        job_free(job);
    }
}

typedef struct {
    const Cluster *cluster;
    int from;
    size_t length;
    bool received;
} Answer;

static void receive_and_unpack(void *context, Job *job)
{
    Answer *answer = context;
    char *bytes = ARENA_NEW(&job->arena, char, answer->length);
    answer->cluster->receive(answer->from, bytes, answer->length);
    answer->received = true;
    if (!answer->length)
        escape(ESCAPE_OUT_OF_MEMORY);
    Trailer trailer;
    memcpy(&trailer, bytes + answer->length - sizeof trailer, sizeof trailer);
    job->index = trailer.index;
    job->outcome = (Text){&job->arena, bytes, trailer.outcome_length, answer->length};
    const char *next = bytes + trailer.outcome_length;
    for (size_t i = 0; i < trailer.message_count; i++) {
        MessageHeader header;
        memcpy(&header, next, sizeof header);
        const char *file = next + sizeof header, *text = file + strlen(file) + 1;
        Place place = {header.has_file ? file : NULL, header.line};
        diagnostics_add(&job->diagnostics, (Diagnostic){header.is_error, (Code)header.code, place, text});
        next = text + strlen(text) + 1;
    }
}

/* Gives the rank that answered. */
static int accept_answer(const Cluster *cluster, JobQueue *queue)
{
    Answer answer = {cluster};
    answer.length = await_message(cluster, &answer.from);
    Job *job = job_create(0, receive_and_unpack, &answer);
    if (!answer.received)
        cluster->leave(true); /* its sender would wait for ever */
    queue_finish(queue, job);
    return answer.from;
}

void cluster_dispatch(const Cluster *cluster, JobQueue *queue)
{
    SCRATCH_ARENA(arena);
    VECTOR(int) idle = {0};
    for (int rank = cluster->size - 1; rank > 0; rank--)
        PUSH(&arena, idle, rank);
    for (size_t busy = 0; busy || idle.count;) {
        size_t index = NO_MORE_JOBS;
        if (idle.count && queue_take(queue, !busy, &index) != TAKE_LATER) {
            cluster->send(idle.items[--idle.count], &index, sizeof index);
            busy += index != NO_MORE_JOBS;
        } else {
            int rank = accept_answer(cluster, queue);
            PUSH(&arena, idle, rank);
            busy--;
        }
    }
}
