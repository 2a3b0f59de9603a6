/* A host's accepted connections by peer and number, which tells a repeated SYN from a new one. Only a SYN has to
 * search. */
#ifndef TCP_SOCKET_INDEX_H
#define TCP_SOCKET_INDEX_H

#include "host.h"

typedef struct {
    TcpSocket **buckets;
    size_t bucket_count; /* 0 or a power of two */
    size_t count;
} SocketIndex;

TcpSocket *socket_index_find(const SocketIndex *index, uint32_t peer, uint32_t connection);
void socket_index_add(SocketIndex *index, TcpSocket *socket, void *star);
void socket_index_remove(SocketIndex *index, const TcpSocket *socket);

#endif
