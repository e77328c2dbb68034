#include "session.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "copy.h"

enum {
    SILENCE_MS = 15000,
    SLUGGISH_MS = 1000,
    OFFLINE_POLL_MS = 250,
    LONGEST_PROGRAM = 40,
};

char *session_name(struct server *server, const char *program)
{
    const struct settings *settings = server_settings(server);
    if (!settings)
        return NULL;
    char *shown = format_text("%.*s", LONGEST_PROGRAM, program);
    make_printable(shown);
    char *name = format_text("%s (%s)", settings->values[SETTING_CLIENT], shown);
    free(shown);
    return name;
}

static bool become(struct session *session, uint64_t instance)
{
    struct address address;
    if (!server_wire_address(session->server, &address))
        return false;
    hubring_set_instance(session->client, instance);
    if (hubring_connect(session->client, address.host, address.port) == HUBRING_OK)
        return true;
    complain("%s", hubring_message(session->client));
    return false;
}

bool session_open(struct session *session, struct server *server, const char *name,
                  uint64_t instance)
{
    *session = (struct session){server, server_connect(server, name), .name = copy_text(name)};
    if (!session->client || (instance && !become(session, instance))) {
        session_close(session);
        return false;
    }
    hubring_set_timeouts(session->client, SILENCE_MS, 0);
    return true;
}

void session_close(struct session *session)
{
    while (session->copies)
        copy_close(session->copies);
    hubring_free(session->client);
    free(session->name);
    *session = (struct session){0};
}

static void take_events(struct session *session)
{
    for (const struct hubring_event *event; (event = hubring_next_event(session->client, 0));)
        for (struct copy *copy = session->copies; copy; copy = copy->next)
            if (event->disk && copy->disk == event->disk)
                copy_hear(copy, event->kind);
}

bool session_is_online(struct session *session)
{
    if (session->sluggish && hubring_descriptor(session->client) < 0)
        return false;
    moment start = now();
    bool online = hubring_ping(session->client) == HUBRING_OK;
    session->sluggish = !online && now() - start > SLUGGISH_MS;
    if (online)
        take_events(session);
    return online;
}

void session_wait(struct session *session, struct pollfd *watches, size_t count, moment until)
{
    take_events(session);
    int descriptor = hubring_descriptor(session->client);
    if (descriptor < 0)
        until = earlier(until, now() + OFFLINE_POLL_MS);
    for (const struct copy *copy = session->copies; copy; copy = copy->next)
        until = earlier(until, copy->due);
    watches[count] = (struct pollfd){.fd = descriptor, .events = POLLIN};
    for (size_t i = 0; i < count; i++)
        watches[i].revents = 0;
    (void)poll(watches, count + 1, ms_until(until));
}

void session_work(struct session *session)
{
    take_events(session);
    for (struct copy *copy = session->copies; copy; copy = copy->next)
        if (copy->due <= now())
            copy_settle(copy);
}

static bool has_unsent(const struct session *session)
{
    for (const struct copy *copy = session->copies; copy; copy = copy->next)
        if (copy->state == COPY_CHANGED || copy->state == COPY_SPOOLED)
            return true;
    return false;
}

bool was_told_to_stop(int signals)
{
    struct signalfd_siginfo signal;
    while (read(signals, &signal, sizeof signal) == sizeof signal)
        if (signal.ssi_signo != SIGCHLD)
            return true;
    return false;
}

void session_finish(struct session *session, int signals)
{
    for (struct copy *copy = session->copies; copy; copy = copy->next)
        if (copy->state != COPY_SENT)
            copy_settle(copy);
    for (moment end = now() + PATIENCE_MS; has_unsent(session) && now() < end;) {
        struct pollfd watches[2] = {{.fd = signals, .events = POLLIN}};
        session_wait(session, watches, 1, end);
        if (was_told_to_stop(signals))
            return;
        session_work(session);
    }
}

int catch_signals(void)
{
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCHLD};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < HR_COUNT(numbers); i++)
        sigaddset(&set, numbers[i]);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler == SIG_IGN)
        sigdelset(&set, SIGHUP); /* under nohup: a blocked signal would come all the same */
    signal(SIGCHLD, SIG_DFL);    /* if it is ignored, no child's status can be had */
    int signals = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
    if (signals < 0)
        complain("cannot watch for signals: %s", strerror(errno));
    sigaddset(&set, SIGPIPE); /* nor may a closed standard error end the program */
    sigprocmask(SIG_BLOCK, &set, NULL);
    return signals;
}
