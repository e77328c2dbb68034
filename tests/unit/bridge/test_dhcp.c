/* The DHCP client's times, and its check of a new address. */
#include "testing.h"

#include "net/dhcp.h"

#define ROUTER UINT32_C(0xC0000201)
#define OFFERED UINT32_C(0xC000024D)

enum {
    SECOND = 1000,
    OPTIONS_AT = 240,
};
enum type {
    DISCOVER = 1,
    OFFER,
    REQUEST,
    DECLINE,
    ACK,
};

struct rig {
    struct dhcp dhcp;
    uint64_t now;
    uint8_t sent[DHCP_MESSAGE_SIZE];
    uint32_t address, lease, t1, t2; /* that the server gives; 0 is left out */
};

/* Lets time pass until it sends something, and gives where to. */
static uint32_t next(struct rig *rig)
{
    for (uint64_t end = rig->now + 2000 * (uint64_t)SECOND; rig->now < end; rig->now += 100) {
        struct hr_writer message = hr_writer_at(rig->sent, sizeof rig->sent, 0);
        uint32_t to = dhcp_poll(&rig->dhcp, rig->now, &message);
        if (to)
            return to;
    }
    fail_msg("it sends nothing");
    return 0;
}

/* The first four bytes of an option that it sent, or 0. */
static uint32_t option(const struct rig *rig, unsigned wanted)
{
    struct hr_reader options = hr_reader_at(hr_span_of(rig->sent, sizeof rig->sent), OPTIONS_AT);
    for (unsigned code; (code = hr_get_u8(&options)) != UINT8_MAX && !options.failed;) {
        struct hr_reader value = hr_reader_at(hr_get_span(&options, hr_get_u8(&options)), 0);
        if (code == wanted)
            return hr_left(&value) == 1 ? hr_get_u8(&value) : get_u32be(&value);
    }
    return 0;
}

static void put_option(struct hr_writer *reply, uint8_t code, uint32_t value)
{
    if (!value)
        return;
    hr_put_span(reply, hr_span_of((const uint8_t[]){code, sizeof value}, 2));
    put_u32be(reply, value);
}

static void answer(struct rig *rig, enum type type)
{
    const uint8_t first[] = {53, 1, (uint8_t)type, 6, 12, 9, 9, 9, 1, 9, 9, 9, 2, 9, 9, 9, 3};
    rig->sent[0] = 2;
    struct hr_writer reply = hr_writer_at(rig->sent, sizeof rig->sent, 16);
    put_u32be(&reply, rig->address);
    reply.size = OPTIONS_AT;
    hr_put_span(&reply, hr_span_of(first, sizeof first));
    put_option(&reply, 54, ROUTER);
    put_option(&reply, 51, rig->lease);
    put_option(&reply, 58, rig->t1);
    put_option(&reply, 59, rig->t2);
    dhcp_take(&rig->dhcp, hr_written(&reply));
}

/* Up to the probe for the address, which is not in use yet. */
static void acquire(struct rig *rig)
{
    assert_int_equal(next(rig), IP_BROADCAST);
    assert_int_equal(option(rig, 53), DISCOVER);
    answer(rig, OFFER);
    assert_int_equal(next(rig), IP_BROADCAST);
    answer(rig, ACK);
    assert_int_equal(next(rig), rig->address);
    assert_int_equal(rig->dhcp.host.address, 0);
}

static void start(struct rig *rig, uint32_t lease, uint32_t t1, uint32_t t2)
{
    *rig = (struct rig){.address = OFFERED, .lease = lease, .t1 = t1, .t2 = t2};
    dhcp_start(&rig->dhcp, (const uint8_t[MAC_SIZE]){2}, hr_span_of_text("b"), 7);
    acquire(rig);
}

static void renews_at_t1_and_rebinds_at_t2(void **state)
{
    (void)state;
    static const struct {
        uint32_t t1, t2;
        uint64_t renews, rebinds;
    } cases[] = {
        {0, 0, 400, 700},     {100, 333, 100, 333}, {600, 0, 600, 700}, {0, 500, 400, 500},
        {900, 800, 400, 700}, {650, 600, 400, 600}, {0, 200, 200, 200},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        struct rig rig;
        start(&rig, 800, cases[i].t1, cases[i].t2);
        uint32_t to = next(&rig);
        assert_int_equal(rig.now, cases[i].renews * SECOND);
        while (to == ROUTER)
            to = next(&rig);
        assert_int_equal(rig.now, cases[i].rebinds * SECOND);
        assert_int_equal(rig.dhcp.host.address, OFFERED);
        while (option(&rig, 53) == REQUEST)
            assert_int_equal(next(&rig), IP_BROADCAST);
        assert_int_equal(rig.now, 800 * SECOND);
        assert_int_equal(rig.dhcp.host.address, 0);
    }
}

static void declines_an_address_that_is_taken(void **state)
{
    (void)state;
    struct rig rig;
    start(&rig, 800, 0, 0);
    dhcp_clash(&rig.dhcp);
    assert_int_equal(next(&rig), IP_BROADCAST);
    assert_int_equal(option(&rig, 53), DECLINE);
    assert_int_equal(option(&rig, 50), OFFERED);
    assert_int_equal(option(&rig, 54), ROUTER);
    assert_int_equal(option(&rig, 55), 0);

    rig.address++;
    acquire(&rig);
    assert_int_equal(rig.now, 10 * SECOND);
    assert_int_equal(next(&rig), ROUTER);
    assert_int_equal(rig.dhcp.host.address, OFFERED + 1);
    assert_int_equal(rig.dhcp.host.name_servers[1], 0x09090902);
}

static void checks_a_renewal_only_if_the_address_is_another(void **state)
{
    (void)state;
    struct rig rig;
    start(&rig, 800, 0, 0);
    assert_int_equal(next(&rig), ROUTER);
    answer(&rig, ACK);
    assert_int_equal(rig.dhcp.host.address, OFFERED);
    assert_int_equal(next(&rig), ROUTER);
    rig.address++;
    answer(&rig, ACK);
    assert_int_equal(rig.dhcp.host.address, 0);
    assert_int_equal(next(&rig), OFFERED + 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(renews_at_t1_and_rebinds_at_t2),
        cmocka_unit_test(declines_an_address_that_is_taken),
        cmocka_unit_test(checks_a_renewal_only_if_the_address_is_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
