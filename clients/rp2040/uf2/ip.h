/* IPv4 addresses are numbers here: 192.0.2.1 is C0000201, and 0 is none. */
#ifndef HUBRING_IP_H
#define HUBRING_IP_H

#include "bytes.h"

#define IP_BROADCAST UINT32_MAX

enum {
    IP_SIZE = 4,
    MAC_SIZE = 6,
    NAME_SERVERS = 2,
};

/* A host's place on its network. */
struct ip_host {
    uint32_t address, netmask, gateway;
    uint32_t name_servers[NAME_SERVERS];
};

/* False for "this network", loopback, multicast and what is reserved. */
static inline bool ip_is_on_a_network(uint32_t address)
{
    uint32_t first = address >> 24;
    return first != 0 && first != 127 && first < 224;
}

static inline uint32_t get_u32be(struct hr_reader *reader)
{
    uint32_t high = hr_get_u16be(reader);
    return high << 16 | hr_get_u16be(reader);
}

static inline void put_u32be(struct hr_writer *writer, uint32_t value)
{
    hr_put_u16be(writer, (uint16_t)(value >> 16));
    hr_put_u16be(writer, (uint16_t)value);
}

#endif
