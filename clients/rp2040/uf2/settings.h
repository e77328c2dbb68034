/*
 * The page of flash that `hubring bridge-config` fills in, and the firmware reads:
 *
 *     "HUBRINGB", u8 version, server, u16 port, address, netmask, gateway, str name, str token
 *
 * then, if the server goes by name,
 *
 *     str server's name, name server
 *
 * and then zeros. Addresses are four bytes in network order, and the rest is as on the wire.
 * Fields may be added at the end, with 0 for their default. Any other change needs a new version.
 */
#ifndef HUBRING_BRIDGE_SETTINGS_H
#define HUBRING_BRIDGE_SETTINGS_H

#include "ip.h"

#define SETTINGS_ADDRESS UINT32_C(0x10000100)
#define SERVER_BY_NAME_ALONE IP_BROADCAST

enum {
    SETTINGS_SIZE = 256,
    SETTINGS_TEXT_SIZE = 227, /* what the other fields leave for the name and the token */
    SETTINGS_BY_NAME_SIZE = 1 + IP_SIZE, /* what a server's name takes of that, besides itself */
};

struct bridge_settings {
    /*
     * 0 in a firmware that has not been given its settings. Beside a name, it is the address to try
     * if that is not found, or SERVER_BY_NAME_ALONE.
     */
    uint32_t server;
    struct hr_span server_name;
    uint16_t port;
    struct ip_host host; /* all 0 for DHCP */
    struct hr_span name, token;
};

/* False unless `page` holds settings of this version. The spans point into it. */
bool bridge_settings_read(struct hr_span page, struct bridge_settings *settings);
/* False if the texts are too long for the page. */
bool bridge_settings_write(uint8_t page[SETTINGS_SIZE], const struct bridge_settings *settings);
/* A locally administered Ethernet address, which depends on the name alone. */
void bridge_settings_mac(const struct bridge_settings *settings, uint8_t mac[MAC_SIZE]);

#endif
