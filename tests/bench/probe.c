#include "probe.h"

#include <unistd.h>

static const double interval[REQUEST_KINDS] = {[READS] = 0.002, [WRITES] = 0.004}; /* seconds */

static void *send_requests(void *argument)
{
    struct prober *prober = argument;
    struct samples *samples = prober->samples;
    for (double due = now(); prober->end == 0 || due < prober->end;) {
        double wait = due - now();
        if (wait > 0) {
            usleep((useconds_t)(wait * 1e6));
            due = now(); /* to oversleep is not the server's fault */
        }
        (prober->kind == READS ? peer_read : peer_write)(&prober->peer, 1);
        samples->values = xgrow(samples->values, samples->count, sizeof *samples->values);
        samples->values[samples->count++] = (now() - due) * 1e3;
        due += interval[prober->kind];
    }
    return NULL;
}

void probe_start(struct probe *probe, const struct server *server, uint64_t disk,
                 struct samples samples[REQUEST_KINDS])
{
    for (enum request_kind kind = 0; kind < REQUEST_KINDS; kind++) {
        struct prober *prober = &probe->probers[kind];
        *prober = (struct prober){
            .kind = kind, .peer = peer_connect(server, WIRE, "probe"), .samples = &samples[kind]};
        peer_open(&prober->peer, disk, kind == READS ? HR_MODE_READ : HR_MODE_WRITE);
        prober->thread = xthread(send_requests, prober);
    }
}

void probe_stop(struct probe *probe)
{
    for (enum request_kind kind = 0; kind < REQUEST_KINDS; kind++)
        probe->probers[kind].end = now();
    for (enum request_kind kind = 0; kind < REQUEST_KINDS; kind++) {
        struct prober *prober = &probe->probers[kind];
        pthread_join(prober->thread, NULL);
        peer_close(&prober->peer);
        peer_disconnect(&prober->peer);
    }
}
