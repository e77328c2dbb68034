#include "dns.h"

enum {
    IS_RESPONSE = 0x8000,
    RECURSION_DESIRED = 0x0100,
    RESPONSE_CODE = 0x000F,
    TYPE_A = 1,
    TYPE_CNAME = 5,
    CLASS_IN = 1,
    CLASS_BITS = 0x7FFF, /* multicast DNS has a use for the other */

    LONGEST_LABEL = 63,
    LONGEST_NAME = 255,
    POINTER = 0xC0,
    /* These two bound the time that a datagram can take. */
    MOST_POINTERS = 16,
    MOST_ANSWERS = 16,

    WAIT = 1000,
    ROUNDS = 3,
};

static const char local[] = ".local";

/* Labels in lower case, each after its size, and then a 0. */
struct name {
    size_t size;
    uint8_t bytes[LONGEST_NAME];
};

static uint8_t lower(uint8_t c)
{
    return c >= 'A' && c <= 'Z' ? (uint8_t)(c - 'A' + 'a') : c;
}

static void put_label(struct hr_writer *name, struct hr_span label)
{
    name->failed |= label.size > LONGEST_LABEL;
    hr_put_u8(name, (uint8_t)label.size);
    for (size_t i = 0; i < label.size; i++)
        hr_put_u8(name, lower(label.data[i]));
}

/* Where the label that starts at `at` ends. */
static size_t label_end(struct hr_span text, size_t at)
{
    while (at < text.size && text.data[at] != '.')
        at++;
    return at;
}

static bool has_dot(struct hr_span text)
{
    return label_end(text, 0) < text.size;
}

static bool is_local(struct hr_span text)
{
    size_t size = sizeof local - 1;
    bool same = text.size > size;
    for (size_t i = 0; same && i < size; i++)
        same = lower(text.data[text.size - size + i]) == (uint8_t)local[i];
    return same;
}

static uint32_t place_asked(const struct dns *dns)
{
    return dns->places[(dns->tries - 1) % dns->place_count];
}

/* False if the text is too long for a name. */
static bool name_asked(const struct dns *dns, struct name *name)
{
    struct hr_writer writer = hr_writer_at(name->bytes, sizeof name->bytes, 0);
    for (size_t at = 0, end; at < dns->name.size; at = end + 1) {
        end = label_end(dns->name, at);
        put_label(&writer, hr_span_at(dns->name, at, end - at));
    }
    if (place_asked(dns) == MDNS_GROUP && !has_dot(dns->name))
        put_label(&writer, hr_span_of_text(local + 1));
    hr_put_u8(&writer, 0);
    name->size = writer.size;
    return !writer.failed;
}

void dns_start(struct dns *dns, struct hr_span name, const uint32_t servers[NAME_SERVERS],
               uint32_t random)
{
    *dns = (struct dns){.state = DNS_ASKING, .name = name, .id = (uint16_t)random};
    for (unsigned i = 0; i < NAME_SERVERS && !is_local(name); i++) {
        if (servers[i])
            dns->places[dns->place_count++] = servers[i];
    }
    if (is_local(name) || !has_dot(name))
        dns->places[dns->place_count++] = MDNS_GROUP;
}

uint32_t dns_poll(struct dns *dns, uint64_t now, struct hr_writer *message)
{
    if (dns->state != DNS_ASKING || now < dns->send_at)
        return 0;
    struct name name;
    if (dns->tries++ == ROUNDS * dns->place_count || !name_asked(dns, &name)) {
        dns->state = DNS_NOT_FOUND;
        return 0;
    }
    dns->send_at = now + WAIT;
    hr_put_u16be(message, dns->id);
    hr_put_u16be(message, place_asked(dns) == MDNS_GROUP ? 0 : RECURSION_DESIRED);
    hr_put_u16be(message, 1);                      /* question */
    hr_put_fill(message, 0, 3 * sizeof(uint16_t)); /* and no records of the three kinds */
    hr_put_span(message, hr_span_of(name.bytes, name.size));
    hr_put_u16be(message, TYPE_A);
    hr_put_u16be(message, CLASS_IN);
    return place_asked(dns);
}

/* A name may end in a pointer to its rest, anywhere in the message. */
static void get_name(struct hr_reader *message, struct name *name)
{
    struct hr_writer writer = hr_writer_at(name->bytes, sizeof name->bytes, 0);
    struct hr_reader elsewhere, *reader = message;
    for (unsigned pointers = 0, size = 1; size && !writer.failed;) {
        size = hr_get_u8(reader);
        if (size >= POINTER) {
            size_t offset = (size - POINTER) << 8 | hr_get_u8(reader);
            writer.failed |= reader->failed || ++pointers > MOST_POINTERS;
            elsewhere = hr_reader_at(message->bytes, offset);
            reader = &elsewhere;
        } else {
            put_label(&writer, hr_get_span(reader, size));
            writer.failed |= reader->failed;
        }
    }
    name->size = writer.size;
    message->failed |= writer.failed;
}

/* Gives the address in the record, or 0. If it says that `wanted` is an alias, changes that. */
static uint32_t get_answer(struct hr_reader *message, struct name *wanted)
{
    struct name owner;
    get_name(message, &owner);
    unsigned type = hr_get_u16be(message);
    unsigned class = hr_get_u16be(message) & CLASS_BITS;
    hr_skip(message, sizeof(uint32_t)); /* the time to live: nothing is cached */
    size_t size = hr_get_u16be(message);
    struct hr_reader data = *message;
    hr_skip(message, size);
    if (message->failed || class != CLASS_IN ||
        !hr_span_equal(hr_span_of(owner.bytes, owner.size),
                       hr_span_of(wanted->bytes, wanted->size)))
        return 0;
    if (type == TYPE_CNAME)
        get_name(&data, wanted);
    message->failed = data.failed;
    return type == TYPE_A && size == IP_SIZE ? get_u32be(&data) : 0;
}

void dns_take(struct dns *dns, struct hr_span message)
{
    struct hr_reader reader = hr_reader_at(message, 0);
    unsigned id = hr_get_u16be(&reader);
    unsigned flags = hr_get_u16be(&reader);
    unsigned questions = hr_get_u16be(&reader);
    unsigned answers = hr_get_u16be(&reader);
    hr_skip(&reader, 2 * sizeof(uint16_t));
    if (dns->state != DNS_ASKING || dns->tries == 0 || reader.failed || id != dns->id ||
        !(flags & IS_RESPONSE) || questions > 1)
        return;

    struct name wanted;
    if (questions) {
        get_name(&reader, &wanted);
        hr_skip(&reader, 2 * sizeof(uint16_t));
    }
    name_asked(dns, &wanted);
    for (unsigned i = 0; i < answers && i < MOST_ANSWERS && !(flags & RESPONSE_CODE); i++) {
        /* A router may pass on the 127.0.1.1 that a host has for its own name. */
        dns->address = get_answer(&reader, &wanted);
        if (ip_is_on_a_network(dns->address)) {
            dns->state = DNS_FOUND;
            return;
        }
    }
    if (!reader.failed && place_asked(dns) != MDNS_GROUP)
        dns->send_at = 0; /* that server has said all that it knows */
}
