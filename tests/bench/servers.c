#include "servers.h"

#include <curl/curl.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static struct sockaddr_in loopback(unsigned port)
{
    return (struct sockaddr_in){.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)port),
                                .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

static int without_delay(int socket)
{
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return socket;
}

int dial(unsigned port)
{
    struct sockaddr_in address = loopback(port);
    int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(descriptor, (struct sockaddr *)&address, sizeof address) == 0)
        return without_delay(descriptor);
    close(descriptor);
    return -1;
}

int listen_anywhere(unsigned *port)
{
    struct sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (bind(listener, (struct sockaddr *)&address, size) != 0 || listen(listener, 1) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0)
        die("cannot listen on loopback");
    *port = ntohs(address.sin_port);
    return listener;
}

pid_t fork_server(void)
{
    pid_t process = fork();
    if (process < 0)
        die("cannot start a process");
    if (process == 0)
        prctl(PR_SET_PDEATHSIG, SIGKILL);
    return process;
}

static unsigned port_after(const char *line, const char *label)
{
    const char *at = strstr(line, label);
    if (!at)
        die("hubringd did not start: see hubringd.log");
    return (unsigned)strtoul(strchr(at, ':') + 1, NULL, 10);
}

static struct server start_daemon(const char *database, const char *preload, bool tls)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        die("cannot make a pipe");
    struct server server = {.process = fork_server(), .tls = tls};
    if (server.process == 0) {
        dup2(ends[1], STDOUT_FILENO);
        dup2(open("hubringd.log", O_WRONLY | O_CREAT | O_APPEND, 0600), STDERR_FILENO);
        if (preload)
            setenv("LD_PRELOAD", preload, 1);
        execl(HUBRINGD, "hubringd", "--db", database, "--port", "0", "--http-port", "0",
              tls ? "--tls-cert" : NULL, CERTIFICATE, "--tls-key", "key.pem", NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    char line[1024] = "";
    if (read(ends[0], line, sizeof line - 1) < 0)
        die("cannot read from hubringd");
    close(ends[0]);
    server.port = port_after(line, "tcp=");
    server.http_port = port_after(line, "http=");
    return server;
}

struct server start_hubring(const char *database, const char *preload)
{
    return start_daemon(database, preload, false);
}

struct server start_hubring_with_tls(const char *database, const char *preload)
{
    pid_t maker = fork_server();
    if (maker == 0) {
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execlp("openssl", "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
               "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=bench", "-addext",
               "subjectAltName=IP:127.0.0.1", "-out", CERTIFICATE, "-keyout", "key.pem", NULL);
        _exit(EXIT_FAILURE);
    }
    waitpid(maker, NULL, 0);
    return start_daemon(database, preload, true);
}

struct server start_nbdkit(const char *file, const char *threads)
{
    static const uint8_t zeros[LASER_IMAGE_SIZE];
    FILE *out = fopen(file, "wb");
    if (!out || fwrite(zeros, sizeof zeros, 1, out) != 1 || fclose(out) != 0)
        die("cannot write %s", file);

    struct server server = {0};
    int listener = listen_anywhere(&server.port);
    server.process = fork_server();
    if (server.process == 0) { /* socket activation */
        char self[16];
        snprintf(self, sizeof self, "%d", getpid());
        setenv("LISTEN_PID", self, 1);
        setenv("LISTEN_FDS", "1", 1);
        dup2(dup(listener), STDERR_FILENO + 1);
        execlp("nbdkit", "nbdkit", "file", file, threads ? "-t" : NULL, threads, NULL);
        die("cannot run nbdkit");
    }
    close(listener);
    return server;
}

struct server start_echo(void)
{
    struct server server = {0};
    int listener = listen_anywhere(&server.port);
    server.process = fork_server();
    if (server.process != 0) {
        close(listener);
        return server;
    }
    int peer = without_delay(accept(listener, NULL, NULL)), poller = epoll_create1(0);
    struct epoll_event event = {.events = EPOLLIN};
    epoll_ctl(poller, EPOLL_CTL_ADD, peer, &event);
    for (char bytes[8192]; epoll_wait(poller, &event, 1, -1) == 1;) {
        ssize_t size = read(peer, bytes, sizeof bytes);
        if (size <= 0 || write(peer, bytes, (size_t)size) != size)
            break;
    }
    _exit(EXIT_SUCCESS);
}

void server_hang_up(struct server *server)
{
    curl_easy_cleanup(server->curl);
    server->curl = NULL;
}

void server_stop(struct server *server)
{
    server_hang_up(server);
    kill(server->process, SIGTERM);
    waitpid(server->process, NULL, 0);
}

static size_t ignore(char *data, size_t size, size_t count, void *context)
{
    (void)data, (void)context;
    return size * count;
}

double server_call(struct server *server, const char *method, const char *path, struct hr_span body)
{
    char url[256];
    snprintf(url, sizeof url, "http%s://127.0.0.1:%u/api/v1%s", server->tls ? "s" : "",
             server->http_port, path);
    CURL *curl = server->curl = server->curl ? server->curl : curl_easy_init();
    curl_easy_reset(curl);
    curl_easy_setopt(curl, CURLOPT_URL, url);
    curl_easy_setopt(curl, CURLOPT_CAINFO, CERTIFICATE);
    curl_easy_setopt(curl, CURLOPT_NOPROXY, "*");
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, method);
    curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, ignore);
    if (body.size) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body.data);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE, (long)body.size);
    }
    double start = now();
    CURLcode result = curl_easy_perform(curl);
    if (result != CURLE_OK)
        die("%s %s: %s", method, path, curl_easy_strerror(result));
    return now() - start;
}

double server_memory(const struct server *server, const char *field)
{
    char line[256];
    snprintf(line, sizeof line, "/proc/%d/status", server->process);
    FILE *status = fopen(line, "r");
    while (status && fgets(line, sizeof line, status)) {
        if (strncmp(line, field, strlen(field)) == 0) {
            fclose(status);
            return strtod(line + strlen(field), NULL) * 1024 / 1e6;
        }
    }
    die("cannot read the server's memory use");
}
