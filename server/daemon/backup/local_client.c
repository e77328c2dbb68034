#include "local_client.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "backup_file.h"
#include "budget.h"
#include "local.h"
#include "text.h"

enum {
    TRIES = 300,
    PAUSE = 100 * 1000,    /* microseconds */
    SPARE_ROOM = 16 * MIB, /* the library may be on the same volume */
};

static bool try_to_connect(struct local_client *client, const char *database)
{
    struct local_secret secret;
    FILE *file = fopen(local_secret_path(database).text, "re");
    bool known = file && fread(&secret, sizeof secret, 1, file) == 1;
    if (file)
        fclose(file);
    if (!known)
        return false;

    struct sockaddr_un address = local_address(&secret);
    int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connection < 0)
        return false;
    if (connect(connection, (struct sockaddr *)&address, sizeof address) == 0 &&
        local_peer_is_same_user(connection) &&
        local_send(connection, secret.key, sizeof secret.key))
        client->connection = connection;
    else
        close(connection);
    return client->connection >= 0;
}

/* library_open alone would make a new library where there is none. */
static enum status serve_here(struct local_client *client, const char *database,
                              struct error *error)
{
    struct backup_file *file = NULL;
    enum status status = backup_file_open(database, &file, error);
    backup_file_close(file);
    if (status == STATUS_OK)
        status = library_open(&(struct library_options){.path = database}, &client->library, error);
    if (status != STATUS_OK)
        return status;
    client->server = local_server_start(client->library, database);
    return try_to_connect(client, database) ? STATUS_OK
                                            : file_failure(error, "take a backup of", database);
}

/* A server that is starting or stopping has the library, but does not listen. */
enum status local_client_open(struct local_client *client, const char *database,
                              struct error *error)
{
    *client = (struct local_client){.connection = -1};
    for (unsigned tries = 0; tries < TRIES; tries++, usleep(PAUSE)) {
        enum status status =
            try_to_connect(client, database) ? STATUS_OK : serve_here(client, database, error);
        if (status != STATUS_BUSY)
            return status;
    }
    return FAIL(error, STATUS_BUSY,
                "the hubringd that has %s does not answer: it must be this version or later, and "
                "run as the same user, in the same network namespace",
                database);
}

static enum status require_room(const char *path, uint64_t size, struct error *error)
{
    struct path folder = path_parent(path);
    struct statvfs volume;
    if (statvfs(folder.text, &volume) != 0 ||
        (uint64_t)volume.f_bavail * volume.f_frsize >= size + SPARE_ROOM)
        return STATUS_OK;
    return FAIL(error, STATUS_STORAGE_FULL, "%s has no room for a backup: it needs %" PRIu64 " MiB",
                folder.text, (size + SPARE_ROOM) / MIB + 1);
}

static enum status broken_off(struct error *error)
{
    return FAIL(error, STATUS_IO_ERROR, "the server broke off the backup: its log says why");
}

static enum status receive_pieces(int connection, uint64_t left, FILE *file, const char *path,
                                  struct error *error)
{
    uint8_t piece[LOCAL_PIECE_SIZE];
    for (size_t size; left > 0; left -= size) {
        size = left < sizeof piece ? (size_t)left : sizeof piece;
        if (!local_receive(connection, piece, size))
            return broken_off(error);
        if (fwrite(piece, size, 1, file) != 1)
            return file_failure(error, "write", path);
    }
    if (fflush(file) != 0 || fsync(fileno(file)) != 0)
        return file_failure(error, "write", path);
    return STATUS_OK;
}

enum status local_client_fetch(struct local_client *client, const char *path,
                               char sha256[HASH_TEXT_SIZE], struct error *error)
{
    struct local_head head;
    if (!local_receive(client->connection, &head, sizeof head))
        return broken_off(error);
    if (head.size == 0)
        return FAIL(error, STATUS_IO_ERROR, "%.*s", (int)sizeof head.failure, head.failure);
    text_copy(sha256, HASH_TEXT_SIZE, hr_span_of(head.sha256, HASH_TEXT_SIZE - 1));
    enum status status = require_room(path, head.size, error);
    if (status != STATUS_OK)
        return status;

    FILE *file = fopen(path, "wxe");
    if (!file)
        return file_failure(error, "write", path);
    status = receive_pieces(client->connection, head.size, file, path, error);
    fclose(file);
    return status;
}

void local_client_confirm(struct local_client *client)
{
    uint8_t byte = 0;
    if (local_send(client->connection, &byte, 1))
        local_receive(client->connection, &byte, 1); /* which ends when the server closes */
}

void local_client_close(struct local_client *client)
{
    if (client->connection >= 0)
        close(client->connection);
    local_server_stop(client->server);
    if (client->library)
        library_close(client->library);
}
