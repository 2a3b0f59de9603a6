/* Each folder's register.c defines register_FOLDER_stars(). The build lists the folders in star_folders.inc, and
 * the files of galaxies/ in galaxies.inc. */
#include "builtin.h"

#include "graph/registry.h"

#define FOLDER(name) void register_##name##_stars(OrrRegistry *registry);
#include "star_folders.inc"
#undef FOLDER

static const struct {
    const char *name;
    const unsigned char *text;
} galaxies[] = {
#define TEXT(name, ...) {name, (const unsigned char[]){__VA_ARGS__}},
#include "galaxies.inc"
#undef TEXT
};

static const Impossibility impossibilities[] = {
    {"station FifoStation Pool TokenBucket Activity Acquire", "loss", "buffer"},
    {"Queue", "loss", "capacity"},
    {"station FifoStation", "wait_probability", "servers"},
    {"routerPort Link", "marked", "queue", "droptail"},
    {0},
};

/* These stars and modules have always kept their names against a user's. The list never grows: one that is added later
 * gives way, as some model or plug-in may have had its name first. */
static const char reserved_names[] =
    "AnalyticBranch AnalyticBurstySource AnalyticDelay AnalyticHttpClients AnalyticHttpServers AnalyticLink "
    "AnalyticMmppSource AnalyticPopulation AnalyticProbe AnalyticQueue AnalyticRoundRobin AnalyticRouter "
    "AnalyticServer AnalyticSink AnalyticSource AnalyticStation AnalyticSwitch AnalyticUdpSource Assign Batch Branch "
    "BurstySource Call CallControl Clock Counter Delay Engset Expression FifoStation Fork Gate HttpClients "
    "HttpServers If Join Link Measure MmppSource PacketQueue Pool Population Probe ProfileSource Queue Reassembler "
    "Recorder RoundRobin Router Sampler Segmenter Server ShortestQueue Sink Source Switch Terminals TfaBranch "
    "TfaClients TfaDelay TfaLink TfaServers TfaSink TfaSource TfaStation TfaTerminals TfaUdpSource Timer TokenBucket "
    "TraceSource TransactionServer Transmitter UdpSource Unbatch codel cubic droptail newreno red reno tahoe";

const StarFolder star_folders[] = {
#define FOLDER(name) {#name, register_##name##_stars},
#include "star_folders.inc"
#undef FOLDER
    {0},
};

void register_builtin_stars(OrrRegistry *registry)
{
    registry->impossibilities = impossibilities;
    for (const StarFolder *folder = star_folders; folder->name; folder++)
        folder->register_stars(registry);
    registry_let_yield(registry, reserved_names);
    for (size_t i = 0; i < sizeof galaxies / sizeof *galaxies; i++)
        orr_register_galaxy(registry, galaxies[i].name, (const char *)galaxies[i].text);
}
