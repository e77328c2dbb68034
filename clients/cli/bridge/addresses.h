/* The addresses of a bridge. Each function that gives an exit status says what went wrong. */
#ifndef HUBRING_BRIDGE_ADDRESSES_H
#define HUBRING_BRIDGE_ADDRESSES_H

#include "call.h"
#include "uf2/settings.h"

/* Sets the server and its port from HOST[:PORT]. A name is looked up now: the bridge has no DNS. */
int take_server(const struct call *call, const char *text, struct bridge_settings *settings);
/* Sets the bridge's own address from --ip and --gateway, once the server is known. */
int take_own_address(const struct call *call, struct bridge_settings *settings);

struct phrase ip_phrase(uint32_t address);
struct phrase mac_phrase(const struct bridge_settings *settings);

#endif
