/* Datagrams for the bridge's DHCP client. Each has two bytes before it: its size, and a pause.
 * The shortest stands for a host that has the offered address. */
#include "fuzz.h"

#include "net/dhcp.h"

enum {
    SIZE_UNIT = 4,
    PAUSE_UNIT = 1000,
    MAC_AT = 28,
    COOKIE_AT = 236,
};

static const uint8_t mac[MAC_SIZE] = {2, 0, 0, 0, 0, 1};

static void fuzz_one(struct hr_span input)
{
    struct dhcp dhcp;
    dhcp_start(&dhcp, mac, input, 0);
    struct hr_reader reader = hr_reader_at(input, 0);
    for (uint64_t now = 0; hr_left(&reader) > 0;) {
        uint8_t bytes[DHCP_MESSAGE_SIZE];
        struct hr_writer message = hr_writer_at(bytes, sizeof bytes, 0);
        bool sent = dhcp_poll(&dhcp, now, &message) != 0;
        if (message.failed || sent != (message.size > 0))
            abort();
        size_t size = (size_t)hr_get_u8(&reader) * SIZE_UNIT;
        now += (uint64_t)hr_get_u8(&reader) * PAUSE_UNIT;
        if (dhcp.state == DHCP_CHECKING && size == SIZE_UNIT)
            dhcp_clash(&dhcp);
        dhcp_take(&dhcp, hr_get_span(&reader, size));
        if ((dhcp.state == DHCP_BOUND) != (dhcp.host.address != 0))
            abort();
    }
}

/* An offer, and then an acknowledgement with a lease of a minute. */
static void fuzz_seeds(struct seeds *seeds)
{
    static const uint8_t types[] = {2, 5};
    static const uint8_t head[MAC_AT] = {2, 1, 6, [16] = 192, 0, 2, 77};
    uint8_t bytes[2 * DHCP_MESSAGE_SIZE];
    struct hr_writer seed = hr_writer_at(bytes, sizeof bytes, 0);
    for (size_t i = 0; i < sizeof types; i++) {
        const uint8_t options[] = {99, 130, 83, 99, 53, 1, types[i], 54, 4,  192,
                                   0,  2,   1,  51, 4,  0, 0,        0,  60, 255};
        hr_put_u8(&seed, (COOKIE_AT + sizeof options) / SIZE_UNIT);
        hr_put_u8(&seed, 1);
        hr_put_span(&seed, hr_span_of(head, sizeof head));
        hr_put_span(&seed, hr_span_of(mac, sizeof mac));
        hr_put_fill(&seed, 0, COOKIE_AT - MAC_AT - MAC_SIZE);
        hr_put_span(&seed, hr_span_of(options, sizeof options));
    }
    hr_put_span(&seed, hr_span_of((const uint8_t[]){0, 1, 0, 1, 0, 1}, 6)); /* time to check it */
    fuzz_add_seed(seeds, hr_written(&seed));
}
