/* The addresses of a bridge. Each function that gives an exit status says what went wrong. */
#ifndef HUBRING_BRIDGE_ADDRESSES_H
#define HUBRING_BRIDGE_ADDRESSES_H

#include "call.h"
#include "uf2/settings.h"

/*
 * Sets the server and its port from HOST[:PORT]. A name points into `text`. It is also looked up
 * now, for the bridge to fall back on.
 */
int take_server(const struct call *call, const char *text, struct bridge_settings *settings);
/* Sets the bridge's own address from --ip, --gateway and --dns, once the server is known. */
int take_own_address(const struct call *call, struct bridge_settings *settings);

struct phrase ip_phrase(uint32_t address);
/* Its name, or else its address. */
struct phrase server_phrase(const struct bridge_settings *settings);
struct phrase mac_phrase(const struct bridge_settings *settings);

#endif
