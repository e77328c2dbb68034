/* The bridge's look-up. An input is a `str` with the name, and a datagram that answers each
 * question. */
#include "fuzz.h"

#include "net/dns.h"
#include "wire.h"

enum {
    PAUSE = 1000,
    MOST_QUESTIONS = 9,
};

static void fuzz_one(struct hr_span input)
{
    struct hr_reader reader = hr_reader_at(input, 0);
    struct dns dns;
    dns_start(&dns, hr_get_str(&reader), (const uint32_t[NAME_SERVERS]){1, 2}, 0);
    struct hr_span answer = hr_get_rest(&reader);
    for (uint64_t turn = 0; dns.state == DNS_ASKING; turn++) {
        uint8_t bytes[DNS_MESSAGE_SIZE];
        struct hr_writer message = hr_writer_at(bytes, sizeof bytes, 0);
        bool sent = dns_poll(&dns, turn * PAUSE, &message) != 0;
        if (message.failed || sent != (message.size > 0) || turn > MOST_QUESTIONS)
            abort();
        dns_take(&dns, answer);
    }
    if (dns.state == DNS_FOUND && !ip_is_on_a_network(dns.address))
        abort();
}

/* An alias, and the address of what it stands for. */
static void fuzz_seeds(struct seeds *seeds)
{
    static const char seed[] = "\11nas.local"
                               "\0\0\x84\0\0\1\0\2\0\0\0\0\3nas\5local\0\0\1\0\1"
                               "\300\14\0\5\0\1\0\0\0\1\0\6\3box\300\20"
                               "\300\47\0\1\0\1\0\0\0\1\0\4\300\0\2\12";
    fuzz_add_seed(seeds, hr_span_of(seed, sizeof seed - 1));
}
