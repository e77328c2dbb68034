/* libhubring against a scripted server, for answers that the real one does not readily give. */
#include <pthread.h>
#include <string.h>

#include "rig.h"
#include "sockets.h"
#include "wire.h"

#define BYTES(literal)                                  \
    {                                                   \
        (const uint8_t *)(literal), sizeof(literal) - 1 \
    }
#define HELLO_REPLY BYTES("\1\0\0\0\0\1\0")
#define INFO_REPLY BYTES("\1\0\0\0\0\0\0\0\7\0\0\0\0\0\0\0\1\2\50\1\4work\2vz")
#define REVISION(byte) BYTES(byte "\0\0\0\0\0\0\0")

struct answer {
    uint8_t op; /* that the request must have */
    uint8_t status;
    struct hr_span payload;
    struct hr_span before; /* raw bytes */
};

struct script {
    const struct answer *answers; /* up to one with no op */
    size_t done;
    SOCKET listener;
    pthread_t thread;
    struct hubring *client;
    int connected; /* the status of hubring_connect */
};

static bool answer_one(SOCKET peer, const struct answer *answer)
{
    uint8_t bytes[1024];
    if (recv(peer, (char *)bytes, HR_HEADER_SIZE, MSG_WAITALL) != HR_HEADER_SIZE)
        return false;
    struct hr_reader reader = hr_reader_at(hr_span_of(bytes, HR_HEADER_SIZE), 0);
    struct hr_header header = hr_get_header(&reader);
    if (header.op != answer->op ||
        (header.length && recv(peer, (char *)bytes, (uint16_t)header.length, MSG_WAITALL) <= 0))
        return false;

    struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_span(&writer, answer->before);
    header.status = answer->status;
    header.handle = 1;
    size_t start = hr_begin_frame(&writer, header);
    hr_put_span(&writer, answer->payload);
    hr_end_frame(&writer, start);
    for (size_t i = 0; i < writer.size; i++) /* frames may be split anywhere */
        send(peer, (char *)bytes + i, 1, MSG_NOSIGNAL);
    return true;
}

static void *play(void *context)
{
    struct script *script = context;
    SOCKET peer = accept(script->listener, NULL, NULL);
    closesocket(script->listener);
    while (script->answers[script->done].op && answer_one(peer, &script->answers[script->done]))
        script->done++;
    closesocket(peer);
    return NULL;
}

static void begin(struct script *script, const struct answer *answers)
{
    unsigned port;
    *script = (struct script){answers, .listener = listen_on_loopback(&port)};
    assert_int_equal(pthread_create(&script->thread, NULL, play, script), 0);
    script->client = hubring_new("tester");
    hubring_set_timeouts(script->client, PATIENCE_MS, 0);
    script->connected = hubring_connect(script->client, "127.0.0.1", port);
}

static void end(struct script *script)
{
    hubring_free(script->client);
    pthread_join(script->thread, NULL);
    assert_int_equal(script->answers[script->done].op, 0);
}

static void after_a_full_storage_the_disk_is_opened_and_the_write_sent_again(void **state)
{
    (void)state;
    static const struct answer answers[] = {
        {HR_HELLO, .payload = HELLO_REPLY},
        {HR_OPEN, .payload = INFO_REPLY},
        {HR_WRITE, HR_STORAGE_FULL, .payload = BYTES("no \033[2J\xC2\x9Broom")},
        {HR_CLOSE, .status = HR_OK},
        {HR_OPEN, .payload = INFO_REPLY},
        {HR_WRITE, .payload = REVISION("\2")},
        {HR_WRITE, .payload = REVISION("\3")},
        {0},
    };
    struct script script;
    begin(&script, answers);
    struct hubring_disk *disk = open_disk(script.client, "work", HUBRING_WRITE);
    assert_int_equal(fill_sector(disk, 0, 1), HUBRING_STORAGE_FULL);
    assert_string_equal(hubring_message(script.client), "no ?[2J??room");
    assert_int_equal(fill_sector(disk, 1, 1), HUBRING_OK);
    assert_int_equal(hubring_disk_info(disk)->revision, 3);
    end(&script);
}

static void what_a_later_server_adds_is_passed_over(void **state)
{
    (void)state;
    static const struct answer answers[] = {
        {HR_HELLO, .payload = HELLO_REPLY},
        {HR_OPEN, .payload = INFO_REPLY},
        {HR_WRITE, .payload = BYTES("\2\0\0\0\0\0\0\0more"),
         .before = BYTES("\14\0\0\0\x80\0\1\0\0\0\0\0\143\0\0\0\0\0\0\0\0\0\0x")},
        {HR_PING, .status = 99},
        {0},
    };
    struct script script;
    begin(&script, answers);
    struct hubring_disk *disk = open_disk(script.client, "work", HUBRING_WRITE);
    assert_int_equal(fill_sector(disk, 0, 1), HUBRING_OK);
    assert_int_equal(hubring_ping(script.client), 99);
    assert_null(hubring_next_event(script.client, 0));
    end(&script);
}

static void a_short_sector_is_a_bad_reply(void **state)
{
    (void)state;
    static const struct answer answers[] = {
        {HR_HELLO, .payload = HELLO_REPLY},
        {HR_OPEN, .payload = INFO_REPLY},
        {HR_READ, .payload = BYTES("\0\0\0\0\0\xFBshort")},
        {0},
    };
    struct script script;
    begin(&script, answers);
    struct hubring_disk *disk = open_disk(script.client, "work", HUBRING_READ);
    struct hubring_sector sector;
    assert_int_equal(hubring_read(disk, (struct hubring_address){0}, &sector), HUBRING_BAD_REPLY);
    assert_int_equal(hubring_descriptor(script.client), -1);
    end(&script);
}

static void connecting_names_what_went_wrong(void **state)
{
    (void)state;
    static const struct answer web[] = {{HR_HELLO, .before = BYTES("HTTP/1.1 400 Bad\r\n")}, {0}};
    static const struct answer denial[] = {{HR_HELLO, HR_DENIED, .payload = BYTES("no token")},
                                           {0}};
    struct script script;
    begin(&script, web);
    assert_int_equal(script.connected, HUBRING_BAD_REPLY);
    assert_contains(hubring_message(script.client), "does not speak");
    end(&script);
    begin(&script, denial);
    assert_int_equal(script.connected, HUBRING_DENIED);
    assert_string_equal(hubring_message(script.client), "no token");
    end(&script);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(after_a_full_storage_the_disk_is_opened_and_the_write_sent_again),
        cmocka_unit_test(what_a_later_server_adds_is_passed_over),
        cmocka_unit_test(a_short_sector_is_a_bad_reply),
        cmocka_unit_test(connecting_names_what_went_wrong),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
