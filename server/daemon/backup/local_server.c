#include "local_server.h"

#include <errno.h>
#include <fcntl.h>
#include <openssl/crypto.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "alloc.h"
#include "local.h"
#include "log.h"
#include "text.h"

enum {
    SEND_SECONDS = 60 /* while a client takes nothing, SQLite's log grows */
};

struct local_server {
    struct library *library;
    struct local_secret secret;
    struct path secret_path;
    int listener;
    pthread_t thread;

    pthread_mutex_t lock; /* guards the rest */
    int connection;       /* or -1 */
    bool stopping;
};

static bool send_pieces(int connection, struct live_backup *backup, uint64_t size)
{
    struct hr_writer piece = buffer_new();
    struct error error = {"the client has left"};
    bool good = true;
    for (uint64_t done = 0; good && done < size; done += piece.size) {
        piece.size = 0;
        good = library_backup_read(backup, LOCAL_PIECE_SIZE, &piece, &error) == STATUS_OK &&
               local_send(connection, piece.data, piece.size);
    }
    if (!good)
        log_line("backup: broken off: %s", error.message);
    buffer_free(&piece);
    return good;
}

/* The library is not verified first, since the client verifies the copy itself. */
static void send_backup(struct library *library, int connection)
{
    struct live_backup *backup;
    struct backup_summary summary;
    struct local_head head = {0};
    struct error error;
    if (library_backup(library, true, &backup, &summary, &error) != STATUS_OK) {
        TEXT_SET(head.failure, error.message);
        local_send(connection, &head, sizeof head);
        return;
    }
    uint64_t entry = library_record_backup_start(library, ACTOR_SERVER);
    head.size = summary.size;
    TEXT_SET(head.sha256, summary.sha256);
    bool sent =
        local_send(connection, &head, sizeof head) && send_pieces(connection, backup, summary.size);
    library_backup_close(backup);
    if (sent && local_receive(connection, &(uint8_t){0}, 1))
        library_record_backup(library, ACTOR_SERVER, entry, &summary);
}

static void serve_client(struct local_server *server, int connection)
{
    uint8_t key[LOCAL_KEY_SIZE];
    struct timeval patience = {.tv_sec = SEND_SECONDS};
    setsockopt(connection, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (local_peer_is_same_user(connection) && local_receive(connection, key, sizeof key) &&
        CRYPTO_memcmp(key, server->secret.key, sizeof key) == 0)
        send_backup(server->library, connection);
}

/* False if the server is stopping. */
static bool set_connection(struct local_server *server, int connection)
{
    pthread_mutex_lock(&server->lock);
    server->connection = connection;
    bool running = !server->stopping;
    pthread_mutex_unlock(&server->lock);
    return running;
}

static void *run(void *argument)
{
    struct local_server *server = argument;
    for (bool running = true; running;) {
        int connection = accept4(server->listener, NULL, NULL, SOCK_CLOEXEC);
        if (set_connection(server, connection) && connection >= 0)
            serve_client(server, connection);
        running = set_connection(server, -1);
        if (connection >= 0)
            close(connection);
        else if (running) /* out of descriptors */
            sleep(1);
    }
    return NULL;
}

static bool start_listening(struct local_server *server)
{
    if (getentropy(&server->secret, sizeof server->secret) != 0)
        return false;
    struct sockaddr_un address = local_address(&server->secret);
    server->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    return server->listener >= 0 &&
           bind(server->listener, (struct sockaddr *)&address, sizeof address) == 0 &&
           listen(server->listener, SOMAXCONN) == 0;
}

/* It need not outlast this process, so it is not synced. */
static bool save_secret(const struct local_server *server)
{
    unlink(server->secret_path.text);
    int file =
        open(server->secret_path.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        return false;
    bool written = write(file, &server->secret, sizeof server->secret) == sizeof server->secret;
    return close(file) == 0 && written;
}

static void destroy(struct local_server *server)
{
    unlink(server->secret_path.text);
    if (server->listener >= 0)
        close(server->listener);
    free(server);
}

struct local_server *local_server_start(struct library *library, const char *database)
{
    struct local_server *server = xcalloc(1, sizeof *server);
    *server = (struct local_server){.library = library, .listener = -1, .connection = -1};
    server->secret_path = local_secret_path(database);
    if (!start_listening(server) || !save_secret(server)) {
        log_line("backup: --backup-to cannot reach this server: %s: %s", server->secret_path.text,
                 strerror(errno));
        destroy(server);
        return NULL;
    }
    pthread_mutex_init(&server->lock, NULL);
    server->thread = xthread(run, server);
    return server;
}

void local_server_stop(struct local_server *server)
{
    if (!server)
        return;
    pthread_mutex_lock(&server->lock);
    server->stopping = true;
    shutdown(server->listener, SHUT_RDWR);
    if (server->connection >= 0)
        shutdown(server->connection, SHUT_RDWR);
    pthread_mutex_unlock(&server->lock);
    pthread_join(server->thread, NULL);
    destroy(server);
}
