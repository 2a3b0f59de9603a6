/* The wait at a port has a part for each of three time scales. Packets meet by chance, as in M/G/1. Windows are sent
 * as bursts, and more of them may come at once than the line can carry. And so may whole downloads, each at the pace
 * that its round trips allow: the M/G/R processor-sharing model of elastic traffic. In both cases the windows that
 * are too many stand in the queue, as the calls do in Erlang's delay system. */
#include "port_model.h"

#include "theory/queues/formulas.h"

#include <orrery/packet.h>

#include <math.h>

/* Endless transfers are paced by their ACKs, and meet far less often than random packets would. */
static const double PACED_VARIABILITY = 0.01;
/* The model is far too rough for a loss below this to mean anything. */
static const double LEAST_LOSS = 1e-9;
static const double LONGEST_STEP = 2;
/* Stands for a buffer with no limit, which UDP alone can fill. */
static const double HUGE_BUFFER = 1e12;

static double sending_time(const TcpPort *port, double bytes)
{
    return 8 * (port->framed_bytes ? port->framed_bytes(port->owner, bytes) : bytes) / port->rate;
}

static LineUse describe(const TcpPort *port)
{
    const double *load = port->load.of;
    double bare = load[LOAD_BARE_PACKETS], full = fmax(load[LOAD_PACKETS] - bare, 0);
    double full_bytes = full > 0 ? (load[LOAD_BITS] / 8 - bare * ORR_TCP_HEADER_BYTES) / full : 0;
    double bare_time = sending_time(port, ORR_TCP_HEADER_BYTES);
    double full_time = sending_time(port, full_bytes);
    double busy = bare * bare_time + full * full_time, pages = load[LOAD_PAGE_BITS] / load[LOAD_BITS];
    LineUse line = {
        .use = busy / port->lines,
        .packet_time = busy / load[LOAD_PACKETS],
        .residual = (bare * bare_time * bare_time + full * full_time * full_time) / (2 * busy),
        .variability = fmax(1 - load[LOAD_BULK_BITS] / load[LOAD_BITS], PACED_VARIABILITY),
    };
    line.buffer_time = (fmin(port->buffer, HUGE_BUFFER) + 1) * line.packet_time;
    if (pages > 0 && load[LOAD_DOWNLOADS] > 0) {
        line.downloads = fmin(fmax(load[LOAD_DOWNLOADS] / (pages * busy), 1), 1e8);
        line.bursts = fmin(fmax(load[LOAD_BURSTS] / (pages * busy), 1), 1e8);
        line.window_time = pages * load[LOAD_IN_FLIGHT] / load[LOAD_DOWNLOADS] / port->rate;
    }
    return line;
}

static double pressure_at(const LineUse *line, double use)
{
    if (use >= 1)
        return INFINITY;
    double crowded = 0;
    if (line->downloads > 0)
        crowded = erlang_c(line->bursts, use * line->bursts) + erlang_c(line->downloads, use * line->downloads);
    return (use * line->residual * line->variability + crowded * line->window_time) / (1 - use);
}

/* Random traffic fills the buffer now and then, with the exponential tail of M/M/1/K; paced traffic only once the
 * pressure is more than it holds. The scale of the last term does not matter, as the pressure rises as far as it must;
 * it is a square because TCP answers the root of its loss. */
static void apply_pressure(const LineUse *line, double pressure, double *wait, double *overflow)
{
    double fill = pressure / line->buffer_time, random = line->variability - PACED_VARIABILITY;
    double burst = 2 * line->residual + line->window_time / fmax(sqrt(line->downloads), 1);
    double odds = random * burst / (pressure + burst) / expm1(1 / fill) + 0.01 * pow(fmax(fill - 1, 0), 2);
    *wait = (line->buffer_time - line->packet_time) * (-random * expm1(-fill) + (1 - random) * fmin(fill, 1));
    *overflow = fmax(odds / (1 + odds) - LEAST_LOSS, 0);
}

/* The share of the line that would be in use under another pressure. */
static double use_under(const TcpPort *port, const LineUse *line, double pressure)
{
    const double *load = port->load.of;
    double wait, overflow, repaired = load[LOAD_REPAIRED_BITS] / load[LOAD_BITS];
    apply_pressure(line, pressure, &wait, &overflow);
    double fall = load[LOAD_BY_DELAY] * (wait - port->wait) + load[LOAD_BY_LOSS] * (overflow - port->overflow);
    double sent = repaired * (1 - port->overflow) + (1 - repaired) * (1 - overflow);
    return line->use * sent / fmax(1 + fall / load[LOAD_BITS], 0.25);
}

/* The pressure that a use brings about falls as the pressure assumed rises, so each bounds the answer. */
static double balance(const TcpPort *port, const LineUse *line)
{
    double least = 1e-9 * line->packet_time, most = 1e9 * line->buffer_time;
    double high = fmin(pressure_at(line, use_under(port, line, least)), most);
    double low = fmax(fmin(pressure_at(line, use_under(port, line, high)), high), least);
    while (high > low * (1 + 1e-9)) {
        double middle = sqrt(low * high);
        *(pressure_at(line, use_under(port, line, middle)) > middle ? &low : &high) = middle;
    }
    return high;
}

/* The mix of packets decides how much time a buffer holds, and swings with the traffic that goes the other way. */
static LineUse blend(const LineUse *old, LineUse line, double weight)
{
    line.packet_time = old->packet_time * pow(line.packet_time / old->packet_time, weight);
    line.buffer_time = old->buffer_time * pow(line.buffer_time / old->buffer_time, weight);
    line.residual += (1 - weight) * (old->residual - line.residual);
    line.variability += (1 - weight) * (old->variability - line.variability);
    line.window_time += (1 - weight) * (old->window_time - line.window_time);
    return line;
}

/* Ports on one path all answer the same excess, and near full load the balance is very steep. So a step has a limit,
 * which halves when the port turns back and grows while it does not, ever more slowly. */
double port_adjust(TcpPort *port)
{
    if (!(port->load.of[LOAD_BITS] > 0) || isinf(port->rate))
        return 0;
    LineUse seen = describe(port);
    LineUse line = port->line = port->turns > 0 ? blend(&port->line, seen, 1 / (1 + port->turns / 4)) : seen;
    double offset = 0.1 * line.packet_time; /* below this, a pressure hardly slows anything */
    double distance = log((balance(port, &line) + offset) / (port->pressure + offset));
    if (distance * port->last_step < 0) {
        port->step_limit = (fabs(port->last_step) + port->step_limit) / 4;
        port->turns++;
    } else {
        port->step_limit = port->step_limit > 0 ? port->step_limit * (1 + 0.3 / (1 + port->turns / 20)) : LONGEST_STEP;
    }
    port->step_limit = fmin(fmax(port->step_limit, 1e-2 * fabs(distance) / (1 + port->turns)), LONGEST_STEP);
    port->last_step = copysign(fmin(fabs(distance), port->step_limit), distance);
    port->pressure = fmax((port->pressure + offset) * exp(port->last_step) - offset, 1e-9 * offset);
    apply_pressure(&line, port->pressure, &port->wait, &port->overflow);
    return fabs(distance) + fabs(log(seen.packet_time / line.packet_time));
}

static EngsetAnswer engset_of(const TcpPort *port, const LineUse *line)
{
    const double *load = port->load.of;
    double clients = load[LOAD_CLIENTS];
    if (clients < 0.5 || isinf(port->rate) || isinf(load[LOAD_READING_RATE]))
        return (EngsetAnswer){NAN, NAN, NAN, NAN, NAN};
    return engset_solve(&(EngsetModel){round(clients), clients / load[LOAD_CLIENT_PACE], port->rate,
                                       load[LOAD_PAYLOAD] / clients, clients / load[LOAD_READING_RATE],
                                       line->buffer_time * port->rate, load[LOAD_ROUND_TRIP] / clients});
}

PortAnswer port_answer(const TcpPort *port)
{
    const double *load = port->load.of;
    if (!(load[LOAD_BITS] > 0))
        return (PortAnswer){.loss = NAN, .wait = NAN, .engset = {NAN, NAN, NAN, NAN, NAN}};
    LineUse line = describe(port);
    bool is_unstable = isinf(port->buffer) && port->overflow > 0;
    double sent = port->error_rate < 1 ? fmin(1 - port->overflow, 1 / line.use) : 0;
    return (PortAnswer){.throughput = load[LOAD_BITS] * sent,
                        .packet_rate = load[LOAD_PACKETS] * sent,
                        .utilization = line.use * sent,
                        .loss =
                            is_unstable ? port->error_rate : port->overflow + (1 - port->overflow) * port->error_rate,
                        .wait = is_unstable ? INFINITY : port->wait,
                        .engset = engset_of(port, &line)};
}
