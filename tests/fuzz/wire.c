/*
 * The frame decoder and the dispatcher, on a real library in a temporary folder.
 *
 * An input is a byte that sets the size of the pieces, and then all that one connection sends.
 * Whatever that is, the output must be whole frames, and the history must stay sound.
 */
#include "fuzz.h"

#include <assert.h>
#include <openssl/crypto.h>
#include <unistd.h>

#include "alloc.h"
#include "laser.h"
#include "session.h"

#define FOLDER "/dev/shm/hubring-XXXXXX" /* where a sync costs nothing */

enum {
    INPUTS_PER_LIBRARY = 200
};

static struct {
    char folder[sizeof FOLDER], path[PATH_MAX];
    uv_loop_t loop;
    struct library *library;
    struct hub *hub;
    unsigned inputs;
} server;

static void must(enum status status)
{
    if (status != STATUS_OK)
        abort();
}

static void stop(void)
{
    struct verify_report report;
    struct error error;
    hub_close(server.hub);
    uv_run(&server.loop, UV_RUN_DEFAULT);
    assert(uv_loop_close(&server.loop) == 0);
    must(library_verify(server.library, &report, &error));
    assert(report.flaw_count == 0);
    library_close(server.library);
    unlink(server.path);
    rmdir(server.folder);
}

static void start(void)
{
    struct error error;
    snprintf(server.folder, sizeof server.folder, FOLDER);
    if (!mkdtemp(server.folder))
        abort();
    snprintf(server.path, sizeof server.path, "%s/library.db", server.folder);
    must(library_open(&(struct library_options){.path = server.path, .episode_gap = 5000},
                      &server.library, &error));
    for (enum hr_system system = HR_LASER; system <= HR_TI99; system++) {
        struct new_disk new_disk = {.actor.client = "fuzz", .name = hr_system_name(system)};
        must(library_create(server.library, &new_disk, system, NULL, NULL, NULL, &error));
    }
    uv_loop_init(&server.loop);
    must(hub_open(&server.loop, server.library, false, &server.hub, &error));
}

static void drain(void *transport)
{
    struct session *session = *(struct session **)transport;
    for (struct hr_span output; (output = session_output(session)).size;) {
        struct hr_reader frames = hr_reader_at(output, 0);
        while (hr_left(&frames))
            hr_skip(&frames, hr_get_header(&frames).length);
        assert(hr_finished(&frames));
        session_sent(session, output.size);
    }
}

static void fuzz_one(struct hr_span input)
{
    if (server.inputs++ == 0) {
        OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, NULL); /* or it may end before `stop` */
        start();
        atexit(stop);
    } else if (server.inputs % INPUTS_PER_LIBRARY == 0) {
        stop();
        start();
    }

    struct session *session;
    session = session_open(server.hub, &(struct transport){drain, &session, 0, "fuzz", ROLE_ADMIN});
    struct hr_reader in = hr_reader_at(input, 0);
    size_t piece = hr_get_u8(&in);
    piece = 1 + piece * piece;
    while (!session_is_over(session)) {
        if (!session_wants_input(session))
            uv_run(&server.loop, UV_RUN_ONCE);
        else if (hr_left(&in))
            session_receive(session, hr_get_span(&in, piece < hr_left(&in) ? piece : hr_left(&in)));
        else
            session_receive_end(session);
        drain(&session);
    }
    session_close(session, "the input ended");
}

static void put_frame(struct hr_writer *out, enum hr_op op, struct hr_writer *payload)
{
    size_t start =
        hr_begin_frame(out, (struct hr_header){.op = (uint8_t)op, .handle = op > HR_OPEN});
    hr_put_span(out, hr_written(payload));
    hr_end_frame(out, start);
    payload->size = 0;
}

static void put_conversation(struct hr_writer *out, struct hr_writer *payload, struct hr_open open)
{
    static const uint8_t data[256] = "some data";
    struct hr_address address = {HR_BY_LOGICAL, 0, 0, 17};
    struct hr_sector sector = {{.size = open.disk != HR_LASER, .mark = HR_MARK_DATA}, data};

    if (open.disk == HR_GENIE) {
        hr_put_span(payload, hr_span_of(data, HR_NONCE_SIZE));
        put_frame(out, HR_CHALLENGE, payload);
    }
    hr_put_hello(payload, &(struct hr_hello){.version = 1, .client = hr_span_of_text("fuzz")});
    put_frame(out, HR_HELLO, payload);
    hr_put_open(payload, &open);
    put_frame(out, HR_OPEN, payload);
    for (enum hr_op op = HR_IDAM; op <= HR_WRITE; op++) {
        hr_put_address(payload, address);
        if (op == HR_WRITE) {
            hr_put_u8(payload, HR_MARK_KEEP);
            hr_put_span(payload, hr_sector_data(&sector));
        }
        put_frame(out, op, payload);
    }
    hr_put_span(payload, hr_span_of((const uint8_t[]){1, 0, 1}, 3));
    hr_put_sector(payload, &sector);
    put_frame(out, HR_FORMAT, payload);
    hr_put_u16(payload, 1);
    put_frame(out, HR_READ_TRACK, payload);
    hr_laser_put_sector(payload, &(struct hr_sector){{.mark = HR_MARK_DATA}, data});
    put_frame(out, HR_PUT_IMAGE, payload);
    hr_put_u16(payload, 2);
    hr_put_u8(payload, 0);
    put_frame(out, HR_LIST, payload);
    hr_put_u8(payload, 0);
    put_frame(out, open.mode == HR_MODE_SCRATCH ? HR_KEEP : HR_GET_IMAGE, payload);
    put_frame(out, HR_CLOSE, payload);
}

static void fuzz_seeds(struct seeds *seeds)
{
    struct hr_writer out = buffer_new(), payload = buffer_new();
    for (enum hr_mode mode = HR_MODE_READ; mode <= HR_MODE_SCRATCH; mode++) {
        for (uint64_t disk = HR_LASER; disk <= HR_TI99; disk++) {
            hr_put_u8(&out, (uint8_t)(3 * disk));
            put_conversation(&out, &payload, (struct hr_open){.mode = (uint8_t)mode, .disk = disk});
            fuzz_add_seed(seeds, hr_written(&out));
            out.size = 0;
        }
    }
    buffer_free(&out);
    buffer_free(&payload);
}
