#include "support/hosts.h"

#include "support/support.h"

static bool refuse_thread(Thread *thread, void *(*entry)(void *thread))
{
    (void)thread, (void)entry;
    return false;
}

void without_threads(void (*action)(void *context), void *context)
{
    Machine machine = native_machine;
    machine.start_thread = refuse_thread;
    assert_int_equal(host_run(&(Host){&native_allocator, &native_files, &machine}, action, context), ESCAPE_NONE);
}
