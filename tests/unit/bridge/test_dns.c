/* Whom the bridge asks for a name, and which answers it believes. */
#include "testing.h"

#include "net/dns.h"

#define FOUND UINT32_C(0xC000020A)
#define BYTES(text)                               \
    {                                             \
        (const uint8_t *)(text), sizeof(text) - 1 \
    }

/* The parts of a message, whose question's name is at 12. */
#define HEAD(flags, answers) "\x12\x34" flags "\0\1\0" answers "\0\0\0\0"
#define QUESTION "\3nas\7example\0\0\1\0\1"
#define ASKED "\300\14"
#define IS_AT "\0\1\0\1\0\0\0\74\0\4"
#define ADDRESS "\300\0\2\12"
#define IS_ALIAS "\0\5\0\1\0\0\0\74\0"

static const uint32_t servers[NAME_SERVERS] = {0xC0000201, 0xC0000202};

static uint32_t ask(struct dns *dns, uint64_t now, struct hr_span name)
{
    uint8_t bytes[DNS_MESSAGE_SIZE];
    struct hr_writer message = hr_writer_at(bytes, sizeof bytes, 0);
    uint32_t to = dns_poll(dns, now, &message);
    if (to)
        assert_true(hr_span_equal(hr_span_at(hr_written(&message), 12, message.size - 17), name));
    return to;
}

static void asks_each_place_three_times_in_turn(void **state)
{
    (void)state;
    const struct {
        const char *name, *asked;
        uint32_t places[3];
        unsigned count;
    } cases[] = {
        {"NAS.example", "\3nas\7example", {servers[0], servers[1]}, 2},
        {"nas.Local", "\3nas\5local", {MDNS_GROUP}, 1},
        {"nas", "\3nas", {servers[0], servers[1], MDNS_GROUP}, 3},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        struct dns dns;
        dns_start(&dns, hr_span_of_text(cases[i].name), servers, 0);
        uint64_t now = 0;
        for (unsigned try = 0; try < 3 * cases[i].count; try++, now += 1000) {
            uint32_t place = cases[i].places[try % cases[i].count];
            struct hr_span name =
                hr_span_of_text(place == MDNS_GROUP ? "\3nas\5local" : cases[i].asked);
            assert_int_equal(ask(&dns, now, name), place);
            assert_int_equal(ask(&dns, now + 999, name), 0);
            assert_int_equal(dns.state, DNS_ASKING);
        }
        assert_int_equal(ask(&dns, now, hr_span_of_text("")), 0);
        assert_int_equal(dns.state, DNS_NOT_FOUND);
    }
}

static void gives_up_at_once_with_nobody_to_ask(void **state)
{
    (void)state;
    struct dns dns;
    dns_start(&dns, hr_span_of_text("nas.example"), (const uint32_t[NAME_SERVERS]){0}, 0);
    assert_int_equal(ask(&dns, 0, hr_span_of_text("")), 0);
    assert_int_equal(dns.state, DNS_NOT_FOUND);
}

static struct dns after(struct hr_span answer)
{
    struct dns dns;
    dns_start(&dns, hr_span_of_text("nas.example"), servers, 0x1234);
    ask(&dns, 0, hr_span_of_text("\3nas\7example"));
    dns_take(&dns, answer);
    return dns;
}

static void takes_a_whole_answer_in_any_form(void **state)
{
    (void)state;
    static const struct hr_span answers[] = {
        BYTES(HEAD("\x81\x80", "\1") QUESTION ASKED IS_AT ADDRESS),
        BYTES(HEAD("\x84\0", "\1") QUESTION "\3NAS\7Example\0\0\1\x80\1\0\0\0\1\0\4" ADDRESS),
        BYTES("\x12\x34\x84\0\0\0\0\1\0\0\0\0\3nas\7example\0" IS_AT ADDRESS),
        BYTES(HEAD("\x81\x80", "\2") QUESTION ASKED IS_ALIAS "\6\3box\300\20\300\51" IS_AT ADDRESS),
        BYTES(HEAD("\x81\x80", "\2") QUESTION ASKED IS_AT "\177\0\1\1" ASKED IS_AT ADDRESS),
    };
    for (size_t i = 0; i < HR_COUNT(answers); i++) {
        assert_int_equal(after(answers[i]).state, DNS_FOUND);
        assert_int_equal(after(answers[i]).address, FOUND);
        for (size_t size = 0; size < answers[i].size; size++)
            assert_int_equal(after(hr_span_at(answers[i], 0, size)).state, DNS_ASKING);
    }
}

static void ignores_what_is_no_answer_to_its_question(void **state)
{
    (void)state;
    static const struct hr_span others[] = {
        BYTES("\x12\x35\x81\x80\0\1\0\1\0\0\0\0" QUESTION ASKED IS_AT ADDRESS), /* another id */
        BYTES(HEAD("\1\0", "\1") QUESTION ASKED IS_AT ADDRESS),                 /* a question */
        BYTES(HEAD("\x81\x82", "\1") QUESTION ASKED IS_AT ADDRESS),             /* a failure */
        BYTES(HEAD("\x81\x80", "\1") QUESTION "\300\20" IS_AT ADDRESS),         /* another name */
        BYTES(HEAD("\x81\x80", "\1") QUESTION "\300\35" IS_AT ADDRESS),         /* a loop */
        BYTES(HEAD("\x81\x80", "\1") QUESTION "\377\377" IS_AT ADDRESS),        /* past the end */
        BYTES(HEAD("\x81\x80", "\1") QUESTION ASKED IS_AT "\0\0\0\0"),
    };
    for (size_t i = 0; i < HR_COUNT(others); i++)
        assert_int_equal(after(others[i]).state, DNS_ASKING);
}

static void turns_to_the_next_server_after_a_denial(void **state)
{
    (void)state;
    struct dns dns = after((struct hr_span)BYTES(HEAD("\x81\x83", "\0") QUESTION));
    assert_int_equal(ask(&dns, 1, hr_span_of_text("\3nas\7example")), servers[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(asks_each_place_three_times_in_turn),
        cmocka_unit_test(gives_up_at_once_with_nobody_to_ask),
        cmocka_unit_test(takes_a_whole_answer_in_any_form),
        cmocka_unit_test(ignores_what_is_no_answer_to_its_question),
        cmocka_unit_test(turns_to_the_next_server_after_a_denial),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
