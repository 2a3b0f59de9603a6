/* Runs TCP connections inside a star. */
#include "host.h"

#include <math.h>
#include <string.h>

#define USUAL_ACK_DELAY 0.04 /* the parameter's default, in seconds */

/* ---- Setup ---- */

static OrrTime at_least_a_tick(const TcpHost *host, double seconds)
{
    OrrTime ticks = orr_ticks(host, seconds);
    return ticks ? ticks : 1;
}

static OrrCongestionControl checked_control(TcpHost *host, const OrrModule *variant)
{
    OrrCongestionControl control = tcp_control_of(variant);
    if (!control.reduce || !(control.grow || control.acknowledged))
        orr_fail_as(host, "bad-plugin", "tcp",
                    "the module '%s' is incomplete; its operations need size, grow and reduce", variant->name);
    if (control.recovery != ORR_RECOVER_NONE)
        return control;
    if (!control.grow)
        orr_fail_as(host, "bad-plugin", "tcp", "the module '%s' has no grow, so it needs fast recovery", variant->name);
    const char *needs_recovery = host->sack ? "sack" : host->rack ? "rack" : host->prr ? "prr" : NULL;
    if (needs_recovery)
        orr_fail_as(host, "out-of-range", needs_recovery,
                    "tcp=%s has no fast recovery, so it cannot use %s; turn %s off or choose newreno", variant->name,
                    needs_recovery, needs_recovery);
    return control;
}

static TcpConfig configure(TcpHost *host, const OrrModule *variant)
{
    TcpConfig config = {
        .control = checked_control(host, variant),
        .module = variant->state,
        .seconds_per_tick = orr_seconds(host, 1),
        .rto_initial = at_least_a_tick(host, host->rto_initial),
        .rto_min = at_least_a_tick(host, host->rto_min),
        .ack_delay = host->delayed_ack ? at_least_a_tick(host, host->ack_delay) : 0,
        .mss = (uint32_t)llround(host->mss),
        .window = (uint32_t)llround(host->window),
        .initial_window = (uint32_t)host->initial_window,
        .sack = host->sack,
        .limited_transmit = host->limited_transmit,
        .byte_counting = host->byte_counting,
        .hystart = host->hystart,
        .prr = host->prr,
        .rack = host->rack,
        .pacing = host->pacing,
        .memory = {orr_resize, host},
    };
    tcp_complete_config(&config);
    return config;
}

void tcp_host_setup(TcpHost *host, const TcpRole *role, double line_rate)
{
    if (!host->address.number)
        orr_fail_as(host, "missing-parameter", "address",
                    "the address is empty; give the node a name, such as address=\"A\"");
    if (host->window < host->mss)
        orr_fail_as(host, "out-of-range", "window",
                    "a window of %g B holds no segment of %g B; raise window or lower mss", host->window, host->mss);
    if (!host->delayed_ack && fabs(host->ack_delay - USUAL_ACK_DELAY) > 1e-12)
        orr_fail_as(host, "no-effect", "ack_delay",
                    "ack_delay has no effect without delayed_ack; turn that on, or leave this out");
    if (!host->variants.count)
        orr_fail_as(host, "missing-parameter", "tcp", "the list is empty; name a variant, such as newreno");
    host->role = role;
    host->packet_flags = role->is_client ? ORR_PACKET_TO_SERVER : 0;
    host->pace = orr_pace(host, line_rate);
    host->jitter_ticks = host->jitter / orr_seconds(host, 1);
    host->delays = host->jitter > 0 || host->pace.ticks_per_byte > 0;
    if (host->jitter > 0)
        host->pauses = orr_stream(host, "jitter");
    host->configs = orr_alloc(host, host->variants.count, sizeof *host->configs);
    for (size_t i = 0; i < host->variants.count; i++) {
        host->configs[i] = configure(host, &host->variants.items[i]);
        host->state_size = (size_t)greater(host->state_size, host->configs[i].control.state_size);
    }
    host->sockets.record_size = role->socket_size + host->state_size;
    tcp_host_enrol(host);
}

static void set_keepalive(TcpHost *host)
{
    if (!host->keepalive_set)
        orr_wake_after(&host->keepalive, at_least_a_tick(host, TCP_KEEPALIVE_SECONDS), ORR_NO_TAG);
    host->keepalive_set = true;
}

TcpSocket *tcp_host_open(TcpHost *host, size_t variant, bool ecn)
{
    uint32_t slot = slab_take(&host->sockets, host);
    TcpSocket *socket = slab_at(&host->sockets, slot);
    unsigned char *own = (unsigned char *)(socket + 1), *state = (unsigned char *)socket + host->role->socket_size;
    memset(own, 0, (size_t)(state - own) + host->state_size);
    socket->slot = slot;
    socket->open = true;
    socket->traced = socket->marks_end = false;
    socket->packet_flags = host->packet_flags;
    socket->job_class = 0;
    socket->leaves_at = 0;
    socket->pause = -1;
    tcp_open(&socket->tcp, &host->configs[variant], state, ecn);
    host->opened++;
    set_keepalive(host);
    return socket;
}

/* ---- Packets ---- */

static OrrParticle *new_packet(TcpHost *host, uint32_t destination, uint8_t flags, uint16_t job_class)
{
    OrrParticle *packet = orr_particle(host);
    packet->kind = ORR_PACKET;
    packet->flags = flags;
    packet->job_class = job_class;
    packet->source = host->address.number;
    packet->destination = destination;
    return packet;
}

static OrrParticle *new_segment(TcpHost *host, const TcpSocket *socket, const TcpSegment *segment)
{
    OrrParticle *packet = new_packet(host, socket->peer, socket->packet_flags, socket->job_class);
    OrrPacketHeader *header = orr_packet_header(packet);
    header->connection = socket->connection;
    header->client_slot = socket->client_slot;
    header->server_slot = socket->server_slot;
    header->client = socket->client;
    packet->flags |= segment->ecn_capable ? ORR_PACKET_ECN_CAPABLE : 0;
    return packet;
}

/* Only data pauses, as at Floyd and Jacobson's sources. Other segments merely keep their place behind it. A pause holds
 * for a stretch of segments, so that the sender tries each phase in turn. With a new one for every segment, who
 * overtakes whom at the bottleneck would still depend on the fraction of a packet's time in each round trip. */
TCP_RARE static OrrTime after_jitter(TcpHost *host, TcpSocket *socket, const OrrParticle *packet, OrrTime at)
{
    enum { MEAN_STRETCH = 20 };
    bool has_data = orr_packet_read(packet)->length > 0;
    if (has_data && (socket->pause < 0 || orr_uniform(&host->pauses) * MEAN_STRETCH < 1))
        socket->pause = (OrrTime)(orr_uniform(&host->pauses) * host->jitter_ticks + 0.5);
    OrrTime ready = orr_time_add(at, has_data ? socket->pause : 0);
    return socket->leaves_at = ready > socket->leaves_at ? ready : socket->leaves_at;
}

/* A line is first in, first out, so it needs no events: a packet leaves when those before it have. */
static void send_on_line(TcpHost *host, TcpSocket *socket, OrrParticle *packet, OrrTime at)
{
    if (host->delays && host->jitter_ticks > 0)
        at = after_jitter(host, socket, packet, at);
    if (host->delays && host->pace.ticks_per_byte > 0) {
        OrrTime start = at > *socket->line_free_at ? at : *socket->line_free_at;
        at = *socket->line_free_at = orr_time_add(start, orr_pace_time(&host->pace, packet->size));
    }
    if (at == orr_now(host)) /* orr_send_after() would do, but takes longer to find that out */
        orr_send(&host->out, packet);
    else
        orr_send_after(&host->out, packet, at == ORR_NEVER ? ORR_NEVER : at - orr_now(host));
}

static void send_segment(TcpHost *host, TcpSocket *socket, const TcpSegment *segment, OrrTime at)
{
    OrrParticle *packet = new_segment(host, socket, segment);
    OrrPacketHeader *header = orr_packet_header(packet);
    tcp_write_header(&socket->tcp, segment, header);
    packet->size = ORR_TCP_HEADER_BYTES + segment->length + orr_tcp_option_bytes(header);
    if ((segment->control & ORR_TCP_SYN) && host->role->is_client)
        host->role->write_opening(socket, header);
    if (socket->marks_end && (segment->control & ORR_TCP_PSH))
        header->control |= ORR_TCP_END_OF_ANSWER;
    if (segment->retransmission)
        orr_count(&socket->repairs->retransmissions, 1);
    if (socket->traced)
        tcp_trace(host, socket, segment->retransmission ? "retransmit" : "send", header, at);
    send_on_line(host, socket, packet, at);
}

static void send_calmly(TcpHost *host, TcpSocket *socket, const TcpSegment *segment, OrrTime at)
{
    OrrParticle *packet = new_segment(host, socket, segment);
    tcp_write_calm_header(&socket->tcp, segment, orr_packet_header(packet));
    packet->size = ORR_TCP_HEADER_BYTES + segment->length;
    send_on_line(host, socket, packet, at);
}

/* A deadline mostly moves later, which costs nothing: the wake-up that comes too early sets the next. */
static void wake_by(TcpHost *host, TcpSocket *socket, OrrTime deadline)
{
    if (socket->wake ? socket->wake <= deadline : deadline == ORR_NEVER)
        return;
    socket->wake = deadline;
    orr_wake_after(&host->deadlines, deadline - orr_now(host), (OrrTag){.number = socket->slot});
}

static void set_tracked_wakes(TcpHost *host, TcpSocket *socket)
{
    const TcpTracker *tracker = socket->tcp.tracker;
    wake_by(host, socket, earlier_of(tcp_calm_deadline(&socket->tcp), tcp_tracker_deadline(tracker)));
    if (tracker->held_until == ORR_NEVER || tracker->held_until == socket->release)
        return;
    socket->release = tracker->held_until;
    orr_wake_after(&host->releases, socket->release - orr_now(host), (OrrTag){.number = socket->slot});
}

static void set_wake(TcpHost *host, TcpSocket *socket)
{
    if (socket->tcp.tracked)
        set_tracked_wakes(host, socket);
    else
        wake_by(host, socket, tcp_calm_deadline(&socket->tcp));
}

__attribute__((flatten, noinline)) void tcp_host_transmit(TcpHost *host, TcpSocket *socket, OrrTime at)
{
    TcpSegment segment;
    while (tcp_next(&socket->tcp, at, &segment))
        send_segment(host, socket, &segment, at);
    socket->calm = tcp_is_calm(&socket->tcp) && !socket->traced;
    if (!tcp_finished(&socket->tcp)) {
        set_wake(host, socket);
        return;
    }
    socket->open = false;
    host->role->ended(host, socket, at);
    slab_give_back(&host->sockets, socket->slot);
}

void tcp_host_take_next_data(TcpHost *host, TcpSocket *socket, OrrParticle *packet, OrrTime at)
{
    TcpSegment ack;
    bool is_due = tcp_take_next_data(&socket->tcp, orr_packet_read(packet), at, &ack);
    orr_release(host, packet);
    if (is_due)
        send_calmly(host, socket, &ack, at);
    else
        wake_by(host, socket, tcp_calm_deadline(&socket->tcp));
}

void tcp_host_take_plain_ack(TcpHost *host, TcpSocket *socket, OrrParticle *packet, OrrTime at)
{
    Tcp *tcp = &socket->tcp;
    tcp_take_plain_ack(tcp, orr_packet_read(packet), at);
    orr_release(host, packet);
    for (TcpSegment segment; tcp_next_whole(tcp, at, &segment);)
        send_calmly(host, socket, &segment, at);
    if (tcp_is_at_last_segment(tcp) && tcp_has_unsent(tcp))
        tcp_host_transmit(host, socket, at);
    else
        wake_by(host, socket, tcp_calm_deadline(tcp));
}

/* A repeated FIN gets the ACK that TIME-WAIT would give, with no state kept for it. Anything else gets a reset. */
void tcp_host_answer_stray(TcpHost *host, OrrParticle *packet)
{
    const OrrPacketHeader *stray = orr_packet_read(packet);
    if (!(stray->control & ORR_TCP_RST)) {
        uint8_t flags = (packet->flags ^ ORR_PACKET_TO_SERVER) & (ORR_PACKET_TO_SERVER | ORR_PACKET_TRANSFER);
        if (!stray->length) /* only DCTCP makes such a segment ECN-capable */
            flags |= packet->flags & ORR_PACKET_ECN_CAPABLE;
        OrrParticle *answer = new_packet(host, packet->source, flags, packet->job_class);
        bool waiting = (flags & ORR_PACKET_TO_SERVER) && (stray->control & ORR_TCP_FIN);
        answer->size = ORR_TCP_HEADER_BYTES;
        *orr_packet_header(answer) = (OrrPacketHeader){
            .sequence = stray->ack,
            .ack = stray->sequence + stray->length + !!(stray->control & (ORR_TCP_SYN | ORR_TCP_FIN)),
            .control = waiting ? ORR_TCP_ACK : ORR_TCP_RST | ORR_TCP_ACK,
            .window = host->configs[0].window,
            .connection = stray->connection,
            .client = stray->client,
            .client_slot = stray->client_slot,
            .server_slot = stray->server_slot,
        };
        orr_send(&host->out, answer);
    }
    orr_release(host, packet);
}

void tcp_host_refuse(TcpHost *host, const OrrParticle *particle)
{
    if (particle->kind != ORR_PACKET)
        orr_fail_as(host, "bad-wire", NULL,
                    "it received a job, but 'in' takes only packets, from a router or a link; jobs go to '%s'",
                    host->role->is_client ? "fetch" : "reply");
    if (particle->destination != host->address.number)
        orr_fail_as(host, "bad-wire", "address",
                    "it received a packet for '%s'; check the wiring, or put a Router before it",
                    orr_symbol_name(host, "address", particle->destination));
    orr_fail_as(host, "bad-wire", NULL,
                "it received a packet for the %s of its node; wire it from the router's output '%s'",
                host->role->is_client ? "servers" : "clients", host->role->is_client ? "clients" : "servers");
}

/* ---- Timers ---- */

static void expire(TcpHost *host, TcpSocket *socket, OrrTime at)
{
    if (tcp_expire(&socket->tcp, at)) {
        orr_count(&socket->repairs->timeouts, 1);
        orr_log(host, 1, "connection %u with %s has a retransmission timeout", socket->connection,
                orr_symbol_name(host, "address", socket->peer));
        if (socket->traced)
            tcp_trace(host, socket, "timeout", NULL, at);
    }
    tcp_host_transmit(host, socket, at);
}

bool tcp_host_run_ahead(TcpHost *host, TcpSocket *socket, OrrTime until)
{
    while (socket->open && tcp_deadline(&socket->tcp) <= until)
        expire(host, socket, tcp_deadline(&socket->tcp));
    return socket->open;
}

void tcp_host_wake(void *star, OrrTag slot)
{
    TcpHost *host = star;
    TcpSocket *socket = slab_at(&host->sockets, (uint32_t)slot.number);
    OrrTime now = orr_now(host);
    if (socket->wake != now)
        return; /* an earlier one took its place */
    socket->wake = 0;
    if (!socket->open)
        return;
    if (tcp_deadline(&socket->tcp) <= now)
        expire(host, socket, now);
    else
        set_wake(host, socket);
}

void tcp_host_release(void *star, OrrTag slot)
{
    TcpHost *host = star;
    TcpSocket *socket = slab_at(&host->sockets, (uint32_t)slot.number);
    if (socket->open && socket->tcp.tracked && socket->tcp.tracker->held_until <= orr_now(host))
        tcp_host_transmit(host, socket, orr_now(host));
}

void tcp_host_keep_alive(void *star, OrrTag tag)
{
    (void)tag;
    TcpHost *host = star;
    host->keepalive_set = false;
    for (uint32_t slot = 0; slot < host->sockets.count; slot++) {
        TcpSocket *socket = slab_at(&host->sockets, slot);
        if (!socket->open)
            continue;
        set_keepalive(host);
        tcp_keep_alive(&socket->tcp);
        tcp_host_transmit(host, socket, orr_now(host));
    }
}
