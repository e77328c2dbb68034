/* Addresses of servers, as people type them. */
#ifndef HUBRING_ADDRESS_H
#define HUBRING_ADDRESS_H

#include <stdbool.h>

struct address {
    char host[256]; /* an IPv6 address has no brackets */
    unsigned port;  /* 0 if none was given */
};

/*
 * The one spelling of an HTTP or HTTPS URL, or NULL if `text` is none. A bare host gets http:// and
 * Hubring's port. The caller frees it.
 */
char *tidy_url(const char *text);
/* Takes a URL, HOST or HOST:PORT. */
bool parse_address(const char *text, struct address *address);
bool is_loopback(const struct address *address);

#endif
