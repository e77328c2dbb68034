/*
 * Looks up an IPv4 address by DNS (RFC 1035) or multicast DNS (RFC 6762), and does no I/O. Times
 * are in milliseconds.
 *
 * A name that ends in .local is asked of the whole link, and any other of the name servers in turn.
 * One with no dot is asked of both, of the link as NAME.local. A responder on the link answers a
 * question that does not come from its own port as a name server would, so one parser does for
 * both.
 */
#ifndef HUBRING_DNS_H
#define HUBRING_DNS_H

#include "uf2/ip.h"

#define MDNS_GROUP UINT32_C(0xE00000FB) /* 224.0.0.251 */

enum {
    DNS_PORT = 53,
    MDNS_PORT = 5353,
    DNS_MESSAGE_SIZE = 512,
};

enum dns_state {
    DNS_IDLE,
    DNS_ASKING,
    DNS_FOUND,
    DNS_NOT_FOUND,
};

struct dns {
    enum dns_state state;
    uint32_t address; /* once it is found */

    struct hr_span name;
    uint32_t places[NAME_SERVERS + 1]; /* to ask */
    unsigned place_count, tries;
    uint16_t id;
    uint64_t send_at;
};

/* `name` must outlast the look-up. Name servers that are 0 are left out. */
void dns_start(struct dns *dns, struct hr_span name, const uint32_t servers[NAME_SERVERS],
               uint32_t random);
/* Lets time pass. If a question is due, writes it and gives the address to send it to; else 0. */
uint32_t dns_poll(struct dns *dns, uint64_t now, struct hr_writer *message);
/* Takes any datagram that came to the port that the question went from. */
void dns_take(struct dns *dns, struct hr_span message);

#endif
