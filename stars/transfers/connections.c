/* Both ends of a transfer's connection. The sender opens it, writes all its data and closes. */
#include "paths.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_OPEN_IN_ALL = 1000000, MOST_OPEN_AT_LEAST = 10000 /* at one sender */ };

_Static_assert(sizeof(TransferOpening) <= sizeof((OrrPacketHeader){0}.opening), "an opening fits in a SYN");

static void note(TransferHost *self, const TransferSocket *end, TransferNoteKind kind)
{
    uint32_t from = end->transfer ? address_of(self) : end->socket.peer;
    STAR_PUSH(self, self->notes,
              (TransferNote){orr_now(self), from, end->socket.connection, end->opening.slot, kind,
                             tcp_received(&end->socket.tcp)});
}

size_t variant_named(const TransferHost *self, const char *name, size_t otherwise)
{
    for (size_t i = self->host.variants.count; i-- > 0;) {
        if (strcmp(self->host.variants.items[i].name, name) == 0)
            return i;
        if (strcasecmp(self->host.variants.items[i].name, name) == 0) /* as a table may have it */
            otherwise = i;
    }
    return otherwise;
}

static TransferSocket *open_end(TransferHost *self, size_t variant, bool ecn, uint32_t peer, uint32_t connection)
{
    TransferSocket *end = (TransferSocket *)tcp_host_open(&self->host, variant, ecn);
    end->socket.connection = connection;
    end->socket.peer = peer;
    end->socket.client = 0;
    end->socket.line_free_at = &end->line_free_at;
    return end;
}

/* ---- The sender ---- */

static void check_room(TransferHost *self)
{
    size_t most = (size_t)greater(MOST_OPEN_IN_ALL / self->network->hosts.count, MOST_OPEN_AT_LEAST);
    if (self->sending >= most)
        orr_fail_as(self, "over-limit", NULL,
                    "over %zu of its transfers are open at once, as the network cannot carry them; lower the load",
                    most);
}

/* Its last bit keeps a connection's number from that of any which the peer opens, as queues and routers hash it. */
static Transfer *add_transfer(TransferHost *self, TransferOrder order)
{
    uint32_t slot = slab_take(&self->transfers, self);
    Transfer *transfer = slab_at(&self->transfers, slot);
    *transfer = (Transfer){.previous = self->newest,
                           .slot = slot,
                           .connection = 2 * self->serial++ + (address_of(self) > order.to),
                           .from = address_of(self),
                           .to = order.to,
                           .job_class = order.job_class,
                           .variant = self->host.variants.items[order.variant].name,
                           .size = order.size < (double)TCP_ENDLESS ? fmax(round(order.size), 1) : INFINITY,
                           .start = orr_now(self)};
    *(self->newest ? &self->newest->next : &self->oldest) = transfer;
    self->newest = transfer;
    transfer->least_time = paths_least_time(self->network, transfer, &self->host.configs[order.variant]);
    return transfer;
}

void transfer_start(TransferHost *self, TransferOrder order)
{
    check_room(self);
    Transfer *transfer = add_transfer(self, order);
    bool ecn = self->ecn_share >= 1 || (self->ecn_share > 0 && orr_uniform(&self->chance) < self->ecn_share);
    TransferSocket *end = open_end(self, order.variant, ecn, order.to, transfer->connection);
    TcpSocket *socket = transfer->socket = &end->socket;
    socket->client_slot = socket->slot;
    socket->server_slot = 0;
    socket->packet_flags = ORR_PACKET_TRANSFER | ORR_PACKET_TO_SERVER;
    socket->job_class = order.job_class;
    socket->repairs = &transfer->repairs;
    socket->traced = self->host.trace && self->serial == self->tcp_trace_connection;
    end->opening = (TransferOpening){isinf(transfer->size) ? TCP_ENDLESS : (uint64_t)transfer->size, transfer->slot,
                                     (uint32_t)order.variant};
    end->transfer = transfer;
    end->job = order.job;
    self->sending++;
    orr_count(&self->started, 1);
    note(self, end, NOTE_STARTED);
    if (order.stop != ORR_NEVER)
        orr_wake_after(&self->stops, order.stop - orr_now(self),
                       (OrrTag){(uint64_t)socket->connection << 32 | socket->slot});
    tcp_connect(&socket->tcp);
    tcp_write(&socket->tcp, end->opening.size, orr_now(self));
    tcp_close(&socket->tcp);
    tcp_host_transmit(&self->host, socket, orr_now(self));
}

/* What has been sent is still delivered, and the FIN follows it. */
void transfer_stop(void *star, OrrTag tag)
{
    TransferHost *self = star;
    TransferSocket *end = slab_at(&self->host.sockets, (uint32_t)tag.number);
    if (!end->socket.open || !end->transfer || end->socket.connection != tag.number >> 32)
        return;
    Tcp *tcp = &end->socket.tcp;
    tcp->end = lesser(tcp->end, greater(tcp->highest, 1));
    tcp_host_transmit(&self->host, &end->socket, orr_now(self));
}

static void write_opening(const TcpSocket *socket, OrrPacketHeader *syn)
{
    memcpy(syn->opening, &((const TransferSocket *)socket)->opening, sizeof(TransferOpening));
}

static uint64_t acknowledged_bytes(const Tcp *tcp)
{
    return greater(lesser(tcp->unacked, tcp->end), 1) - 1;
}

static void connection_ended(TcpHost *host, TcpSocket *socket, OrrTime at)
{
    (void)at;
    TransferHost *self = (TransferHost *)host;
    TransferSocket *end = (TransferSocket *)socket;
    if (!end->transfer) {
        socket_index_remove(&self->accepted, socket);
        return;
    }
    end->transfer->socket = NULL;
    end->transfer->acknowledged = acknowledged_bytes(&socket->tcp);
    self->sending--;
    note(self, end, NOTE_CLOSED);
    if (end->job && end->transfer->acknowledged == end->opening.size)
        orr_send(&self->done, end->job);
    else if (end->job)
        orr_drop(self, &self->dropped, end->job);
}

const TcpRole transfer_role = {sizeof(TransferSocket), true, connection_ended, write_opening};

uint64_t transfer_progress(const TransferNetwork *network, const Transfer *transfer)
{
    if (!transfer->socket)
        return transfer->acknowledged;
    const TcpSocket *far =
        socket_index_find(&network->at[transfer->to]->accepted, transfer->from, transfer->connection);
    return far ? tcp_received(&far->tcp) : acknowledged_bytes(&transfer->socket->tcp);
}

/* ---- The receiver ---- */

/* It runs the sender's kind of TCP if it has that, since some kinds need the receiver's help. */
static TransferSocket *accept_connection(TransferHost *self, const OrrParticle *syn)
{
    const OrrPacketHeader *header = orr_packet_read(syn);
    TransferOpening opening;
    memcpy(&opening, header->opening, sizeof opening);
    const char *wanted = self->network->at[syn->source]->host.variants.items[opening.variant].name;
    size_t variant = variant_named(self, wanted, self->host.variants.count - 1);
    TransferSocket *end = open_end(self, variant, true, syn->source, header->connection);
    end->socket.client_slot = header->client_slot;
    end->socket.server_slot = end->socket.slot;
    end->socket.packet_flags = ORR_PACKET_TRANSFER;
    end->socket.job_class = syn->job_class;
    end->socket.repairs = &self->receivers_repairs;
    end->opening = opening;
    socket_index_add(&self->accepted, &end->socket, self);
    return end;
}

static void take_data(TransferHost *self, TransferSocket *end, uint64_t before)
{
    Tcp *tcp = &end->socket.tcp;
    orr_count(&self->useful_bits, 8 * (double)(tcp_received(tcp) - before));
    if (!end->has_arrived && (tcp_received(tcp) == end->opening.size || tcp_peer_closed(tcp))) {
        end->has_arrived = true;
        note(self, end, NOTE_ARRIVED);
    }
    if (tcp_peer_closed(tcp))
        tcp_close(tcp);
}

/* ---- Packets ---- */

/* Gives the connection of a SYN that no slot claims; otherwise it disposes of the packet. */
static TransferSocket *connection_of_stranger(TransferHost *self, OrrParticle *packet)
{
    const OrrPacketHeader *header = orr_packet_read(packet);
    if (!(packet->flags & ORR_PACKET_TO_SERVER) || !(header->control & ORR_TCP_SYN)) {
        tcp_host_answer_stray(&self->host, packet);
        return NULL;
    }
    TcpSocket *known = socket_index_find(&self->accepted, packet->source, header->connection);
    return known ? (TransferSocket *)known : accept_connection(self, packet);
}

__attribute__((noinline)) static void receive_any(TransferHost *self, TransferSocket *end, OrrParticle *packet)
{
    if (!end && !(end = connection_of_stranger(self, packet)))
        return;
    TcpSocket *socket = &end->socket;
    uint64_t before = tcp_received(&socket->tcp);
    if (end->transfer && !tcp_established(&socket->tcp))
        socket->server_slot = orr_packet_read(packet)->server_slot;
    tcp_host_deliver(&self->host, socket, packet, orr_now(self));
    if (!end->transfer)
        take_data(self, end, before);
    tcp_host_transmit(&self->host, socket, orr_now(self));
}

__attribute__((noinline)) static void receive_foreign(TransferHost *self, OrrParticle *particle)
{
    if (particle->kind != ORR_PACKET)
        orr_fail_as(self, "bad-wire", NULL,
                    "it received a job, but 'in' takes only packets, from a router or a link; jobs go to 'send'");
    if (particle->destination != address_of(self))
        tcp_host_refuse(&self->host, particle);
    if (!(particle->flags & ORR_PACKET_UDP))
        orr_fail_as(self, "bad-wire", NULL,
                    "it received a packet from '%s' that belongs to no transfer; put a Demultiplexer before it",
                    address_name(self, particle->source));
    udp_measure(self->udp, particle);
    orr_release(self, particle);
}

/* Data that needs an ACK and nothing else. */
static bool is_more_of_the_same(const TransferSocket *end, const OrrParticle *packet)
{
    const OrrPacketHeader *header = orr_packet_read(packet);
    return !(packet->flags & ORR_PACKET_MARKED) && tcp_is_next_data(&end->socket.tcp, header) &&
           header->sequence + header->length <= end->opening.size;
}

__attribute__((flatten)) void transfer_receive(void *star, OrrParticle *packet)
{
    TransferHost *self = star;
    if (packet->kind != ORR_PACKET || !(packet->flags & ORR_PACKET_TRANSFER) ||
        packet->destination != address_of(self)) {
        receive_foreign(self, packet);
        return;
    }
    bool is_sender = !(packet->flags & ORR_PACKET_TO_SERVER);
    TcpSocket *socket = tcp_host_find(&self->host, packet, is_sender);
    bool is_calm = socket && socket->calm;
    if (is_calm && is_sender && tcp_is_plain_ack(&socket->tcp, orr_packet_read(packet))) {
        tcp_host_take_plain_ack(&self->host, socket, packet, orr_now(self));
    } else if (is_calm && !is_sender && is_more_of_the_same((TransferSocket *)socket, packet)) {
        orr_count(&self->useful_bits, 8 * orr_packet_read(packet)->length);
        tcp_host_take_next_data(&self->host, socket, packet, orr_now(self));
    } else {
        receive_any(self, (TransferSocket *)socket, packet);
    }
}
