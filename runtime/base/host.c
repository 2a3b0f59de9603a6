#include "base/host.h"

#include <locale.h>

const Host native_host = {&native_allocator, &native_files, &native_machine};

static _Thread_local const Host *current = &native_host;

const Host *host(void)
{
    return current;
}

Escape host_run(const Host *chosen, void (*action)(void *context), void *context)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL); /* built into the C library, so it cannot fail */
    const Host *outer = current;
    locale_t outer_locale = uselocale(plain);
    current = chosen;
    Escape ending = guard(action, context);
    current = outer;
    uselocale(outer_locale);
    freelocale(plain);
    return ending;
}

double wall_seconds(void)
{
    return current->machine->seconds();
}

unsigned available_cores(void)
{
    return current->machine->cores();
}

static void *enter_thread(void *started)
{
    Thread *thread = started;
    host_run(thread->host, thread->body, thread->context);
    return NULL;
}

bool thread_start(Thread *thread)
{
    thread->host = current;
    return current->machine->start_thread(thread, enter_thread);
}

void thread_join(Thread *thread)
{
    thread->host->machine->join_thread(thread);
}

void *host_allocate(size_t size)
{
    return current->allocator->allocate(current->allocator, size, 0);
}

void *host_resize(void *memory, size_t size)
{
    return host()->allocator->resize(host()->allocator, memory, size);
}

void host_release(void *memory)
{
    current->allocator->release(current->allocator, memory);
}
