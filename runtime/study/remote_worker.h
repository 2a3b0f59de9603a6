/* The far end of orders.h: it carries out one order at a time. */
#ifndef STUDY_REMOTE_WORKER_H
#define STUDY_REMOTE_WORKER_H

#include "study/orders.h"
#include "study/replication_job.h"

/* Start with (RemoteWorker){registry}: that of the process which gave the orders, with the same plug-ins. */
typedef struct {
    const OrrRegistry *registry;
    Progress progress;
    RemotePlan plan;
    JobLabel label;
    Job *job;
} RemoteWorker;

/* Drops any earlier order, and copies this one. False if the bytes are no order. */
bool remote_worker_begin(RemoteWorker *worker, const void *order, size_t size);
/* NULL until it is done. Then it gives the outcome, which lasts until the next order, and is not called again. Any
 * error of the job's is part of the outcome. */
const Text *remote_worker_advance(RemoteWorker *worker, double deadline);
void remote_worker_free(RemoteWorker *worker);

#endif
