/* The servers under test, as child processes on loopback. They die with the benchmark. */
#ifndef HUBRING_SERVERS_H
#define HUBRING_SERVERS_H

#include <sys/types.h>

#include "bench.h"
#include "laser.h"

#define CERTIFICATE "cert.pem"

enum {
    LASER_IMAGE_SIZE = HR_LASER_TRACKS * HR_LASER_SECTORS * HR_LASER_DATA_SIZE
};

struct server {
    pid_t process;
    unsigned port, http_port;
    bool tls;
    void *curl; /* keeps its connection between requests */
};

/* `preload` is a library for LD_PRELOAD, or NULL. */
struct server start_hubring(const char *database, const char *preload);
/* With a certificate for 127.0.0.1 that it makes, in CERTIFICATE. */
struct server start_hubring_with_tls(const char *database, const char *preload);
/* It serves a file of a Laser disk's size. `threads` is NULL for its default. */
struct server start_nbdkit(const char *file, const char *threads);
/* It sends back whatever it gets, from one epoll loop. */
struct server start_echo(void);
/* Closes the connection that server_call keeps. */
void server_hang_up(struct server *server);
void server_stop(struct server *server);

/* A request below /api/v1 that must succeed. Gives the seconds that it took. */
double server_call(struct server *server, const char *method, const char *path,
                   struct hr_span body);
/* In MB. `field` is one of /proc/PID/status, such as "VmRSS:". */
double server_memory(const struct server *server, const char *field);
/* As fork, for a child that dies with the benchmark. */
pid_t fork_server(void);
/* A socket that listens on a free port. */
int listen_anywhere(unsigned *port);
/* A connected socket with no delay, or -1. */
int dial(unsigned port);

#endif
