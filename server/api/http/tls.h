#ifndef HUBRING_TLS_H
#define HUBRING_TLS_H

#include "status.h"

/* Says what is wrong with a certificate and key, which libwebsockets would not. */
enum status tls_check(const char *cert_path, const char *key_path, struct error *error);

#endif
