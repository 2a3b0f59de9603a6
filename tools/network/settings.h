/* Giving a new network's parameters their values: from a preset, from --set and from --reduce. */
#ifndef NETWORK_SETTINGS_H
#define NETWORK_SETTINGS_H

#include "network/emit.h"
#include "network/workload.h"

bool settings_apply(Parameters *parameters, const char *preset, const LoadOptions *load, Diagnostics *diagnostics);
/* Once the links have their rates: the values that the preset linux takes from them. */
void settings_follow_links(const Parameters *parameters, const Network *network, const Routes *routes,
                           Workload *workload);
/* Checks the values by setting up a small network with them, and reads what they mean. */
bool settings_evaluate(const Parameters *parameters, const LoadOptions *load, Workload *workload,
                       Diagnostics *diagnostics);
/* Shortens the reading times, from a mean of `from` seconds to one of `to`. */
void settings_shorten_reading(const Parameters *parameters, double from, double to);

#endif
