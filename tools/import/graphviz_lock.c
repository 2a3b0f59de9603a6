/* The one lock around Graphviz. */
#include "import/graphviz_lock.h"

#include <pthread.h>

void *graphviz_lock(void)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    return &lock;
}

void graphviz_unlock(void *lock)
{
    pthread_mutex_unlock(lock);
}
