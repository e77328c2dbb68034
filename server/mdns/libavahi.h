/* Avahi, which is loaded for the first announcement: avahi_client_new is libavahi.client_new. */
#ifndef HUBRING_LIBAVAHI_H
#define HUBRING_LIBAVAHI_H

#include <avahi-client/publish.h>
#include <avahi-common/alternative.h>
#include <avahi-common/domain.h>
#include <avahi-common/error.h>
#include <avahi-common/malloc.h>
#include <avahi-common/thread-watch.h>
#include <avahi-common/timeval.h>

#define LIBAVAHI_FUNCTIONS(X)          \
    X(address_cmp)                     \
    X(address_parse)                   \
    X(alternative_service_name)        \
    X(client_errno)                    \
    X(client_free)                     \
    X(client_get_host_name)            \
    X(client_new)                      \
    X(elapse_time)                     \
    X(entry_group_add_service)         \
    X(entry_group_add_service_subtype) \
    X(entry_group_commit)              \
    X(entry_group_free)                \
    X(entry_group_get_client)          \
    X(entry_group_new)                 \
    X(entry_group_reset)               \
    X(free)                            \
    X(strerror)                        \
    X(threaded_poll_free)              \
    X(threaded_poll_get)               \
    X(threaded_poll_new)               \
    X(threaded_poll_start)             \
    X(threaded_poll_stop)

/* Set once, by libavahi_load. */
extern struct libavahi {
#define X(name) __typeof__(avahi_##name) *name; /* NOLINT(bugprone-macro-parentheses) */
    LIBAVAHI_FUNCTIONS(X)
#undef X
} libavahi;

/* As loader_load. */
const char *libavahi_load(void);

#endif
