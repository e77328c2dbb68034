/* The client's end of what local.h describes. */
#ifndef HUBRING_LOCAL_CLIENT_H
#define HUBRING_LOCAL_CLIENT_H

#include "local_server.h"

struct local_client {
    int connection;
    /* If nobody was serving the library, this process does so itself, for this client alone. */
    struct library *library;
    struct local_server *server;
};

/* Refuses a library that is not there. Whether or not it succeeds, call local_client_close. */
enum status local_client_open(struct local_client *client, const char *database,
                              struct error *error);
/* Makes a new, private file on stable storage, and gives the SHA-256 that it ought to have. */
enum status local_client_fetch(struct local_client *client, const char *path,
                               char sha256[HASH_TEXT_SIZE], struct error *error);
/* Returns once the server has recorded the backup. */
void local_client_confirm(struct local_client *client);
void local_client_close(struct local_client *client);

#endif
