/* A request from its arrival to its answer: it takes a worker, then a core for its service, and then goes through the
 * back end as a job. It keeps the worker until that is back. */
#ifndef WEB_REQUESTS_H
#define WEB_REQUESTS_H

#include "servers.h"

/* In setup, once it is known whether any of the pool's clients may give up. */
void requests_setup(HttpServers *pool, bool has_impatient_clients);
/* Starts on the connection's next request, which has arrived whole. The caller then lets the connection transmit. */
void requests_take(HttpServers *pool, ServerSocket *connection);
/* The connection has gone with requests unanswered. Those that wait are dropped; those under way run to their end. */
void requests_forget(HttpServers *pool, ServerSocket *connection);

/* The handlers of the timers `booking_over` and `service_over`, and of the inputs `reply` and `failed`. */
void requests_end_booking(void *star, OrrTag connection);
void requests_end_service(void *star, OrrTag request);
void requests_receive_reply(void *star, OrrParticle *job);
void requests_receive_failed(void *star, OrrParticle *job);

/* The star's `settle`. */
void requests_settle(void *star);
/* In `finish`: warns of the requests whose jobs are gone. */
void requests_audit(const HttpServers *pool);

#endif
