/*
 * The page of flash that `hubring bridge-config` fills in, and the firmware reads:
 *
 *     "HUBRINGB", u8 version, server, u16 port, address, netmask, gateway, str name, str token
 *
 * and then zeros. Addresses are four bytes in network order, and the rest is as on the wire.
 * Fields may be added at the end, with 0 for their default. Any other change needs a new version.
 */
#ifndef HUBRING_BRIDGE_SETTINGS_H
#define HUBRING_BRIDGE_SETTINGS_H

#include "ip.h"

#define SETTINGS_ADDRESS UINT32_C(0x10000100)

enum {
    SETTINGS_SIZE = 256,
    SETTINGS_TEXT_SIZE = 227, /* what the other fields leave for the name and the token */
};

struct bridge_settings {
    uint32_t server; /* 0 in a firmware that has not been given its settings */
    uint16_t port;
    struct ip_host host; /* all 0 for DHCP */
    struct hr_span name, token;
};

/* False unless `page` holds settings of this version. The spans point into it. */
bool bridge_settings_read(struct hr_span page, struct bridge_settings *settings);
/* False if the name and the token are too long for the page. */
bool bridge_settings_write(uint8_t page[SETTINGS_SIZE], const struct bridge_settings *settings);
/* A locally administered Ethernet address, which depends on the name alone. */
void bridge_settings_mac(const struct bridge_settings *settings, uint8_t mac[MAC_SIZE]);

#endif
