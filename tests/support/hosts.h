/* Hosts that lack something. */
#ifndef TESTS_HOSTS_H
#define TESTS_HOSTS_H

/* As in a browser. Who runs which job then does not depend on timing. */
void without_threads(void (*action)(void *context), void *context);

#endif
