#include "dhcp.h"

#include <string.h>

#define COOKIE UINT32_C(0x63825363)
#define USUAL_NETMASK UINT32_C(0xFFFFFF00)

enum {
    BOOT_REQUEST = 1,
    BOOT_REPLY = 2,
    ETHERNET = 1,
    ANSWER_BY_BROADCAST = 0x8000,

    TRANSACTION_AT = 4,
    YOUR_ADDRESS_AT = 16,
    MAC_AT = 28,
    COOKIE_AT = 236,
    SHORTEST_MESSAGE = 300,
    LONGEST_HOST_NAME = 63,

    MILLISECONDS = 1000,
    FIRST_WAIT = 2 * MILLISECONDS,
    DOUBLINGS = 5,
    REQUEST_TRIES = 4,
    CHECK_TIME = 600, /* in which the W5500 asks by ARP three times */
    PAUSE_AFTER_CLASH = 10 * MILLISECONDS,
};

enum option {
    OPTION_PAD = 0,
    OPTION_NETMASK = 1,
    OPTION_ROUTER = 3,
    OPTION_NAME_SERVERS = 6,
    OPTION_HOST_NAME = 12,
    OPTION_REQUESTED_ADDRESS = 50,
    OPTION_LEASE_TIME = 51,
    OPTION_TYPE = 53,
    OPTION_SERVER = 54,
    OPTION_WANTED = 55,
    OPTION_RENEWAL_TIME = 58,
    OPTION_REBINDING_TIME = 59,
    OPTION_END = 255,
};

enum type {
    DISCOVER = 1,
    OFFER = 2,
    REQUEST = 3,
    DECLINE = 4,
    ACK = 5,
    NAK = 6,
};

struct reply {
    uint8_t type;
    struct ip_host host;
    uint32_t server, lease_seconds, renewal_seconds, rebinding_seconds;
};

static void enter(struct dhcp *dhcp, enum dhcp_state state, uint64_t send_at)
{
    dhcp->state = state;
    dhcp->send_at = send_at;
    dhcp->tries = 0;
}

static void start_over(struct dhcp *dhcp, uint64_t send_at)
{
    dhcp->host = (struct ip_host){0};
    dhcp->transaction++;
    enter(dhcp, DHCP_SELECTING, send_at);
}

void dhcp_start(struct dhcp *dhcp, const uint8_t mac[MAC_SIZE], struct hr_span name,
                uint32_t random)
{
    *dhcp = (struct dhcp){.name = name, .transaction = random};
    memcpy(dhcp->mac, mac, MAC_SIZE);
}

static void put_address_option(struct hr_writer *message, enum option option, uint32_t address)
{
    hr_put_u8(message, (uint8_t)option);
    hr_put_u8(message, IP_SIZE);
    put_u32be(message, address);
}

static bool is_alphanumeric(uint8_t c)
{
    return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/* Routers list their clients by it. Some refuse a name that DNS would not take. */
static void put_host_name(struct hr_writer *message, struct hr_span name)
{
    uint8_t label[LONGEST_HOST_NAME];
    size_t size = 0;
    for (size_t i = 0; i < name.size && size < sizeof label; i++) {
        if (is_alphanumeric(name.data[i]))
            label[size++] = name.data[i];
        else if (size > 0 && label[size - 1] != '-')
            label[size++] = '-';
    }
    if (size > 0 && label[size - 1] == '-')
        size--;
    if (size == 0)
        return;
    hr_put_u8(message, OPTION_HOST_NAME);
    hr_put_u8(message, (uint8_t)size);
    hr_put_span(message, hr_span_of(label, size));
}

static enum type type_to_send(enum dhcp_state state)
{
    if (state == DHCP_DECLINING)
        return DECLINE;
    return state == DHCP_SELECTING ? DISCOVER : REQUEST;
}

static void put_options(struct hr_writer *message, const struct dhcp *dhcp)
{
    static const uint8_t wanted[] = {OPTION_NETMASK, OPTION_ROUTER, OPTION_NAME_SERVERS,
                                     OPTION_RENEWAL_TIME, OPTION_REBINDING_TIME};
    const uint8_t type[] = {OPTION_TYPE, 1, (uint8_t)type_to_send(dhcp->state)};
    hr_put_span(message, hr_span_of(type, sizeof type));
    if (dhcp->state == DHCP_REQUESTING || dhcp->state == DHCP_DECLINING) {
        put_address_option(message, OPTION_REQUESTED_ADDRESS, dhcp->offered.address);
        put_address_option(message, OPTION_SERVER, dhcp->server);
    }
    if (dhcp->state != DHCP_DECLINING) {
        hr_put_u8(message, OPTION_WANTED);
        hr_put_u8(message, sizeof wanted);
        hr_put_span(message, hr_span_of(wanted, sizeof wanted));
        put_host_name(message, dhcp->name);
    }
    hr_put_u8(message, OPTION_END);
}

static void pad_to(struct hr_writer *message, size_t size)
{
    if (message->size < size)
        hr_put_fill(message, 0, size - message->size);
}

static void put_message(struct hr_writer *message, const struct dhcp *dhcp)
{
    const uint8_t start[] = {BOOT_REQUEST, ETHERNET, MAC_SIZE, 0};
    hr_put_span(message, hr_span_of(start, sizeof start));
    put_u32be(message, dhcp->transaction);
    hr_put_u16be(message, 0); /* seconds spent */
    bool unreachable = dhcp->state == DHCP_SELECTING || dhcp->state == DHCP_REQUESTING;
    hr_put_u16be(message, unreachable ? ANSWER_BY_BROADCAST : 0);
    put_u32be(message, dhcp->host.address);
    pad_to(message, MAC_AT);
    hr_put_span(message, hr_span_of(dhcp->mac, MAC_SIZE));
    pad_to(message, COOKIE_AT);
    put_u32be(message, COOKIE);
    put_options(message, dhcp);
    pad_to(message, SHORTEST_MESSAGE);
}

static void use_lease(struct dhcp *dhcp)
{
    dhcp->host = dhcp->offered;
    enter(dhcp, DHCP_BOUND, dhcp->renew_at);
}

static uint32_t check(struct dhcp *dhcp, uint64_t now, struct hr_writer *message)
{
    if (dhcp->tries++ > 0) {
        use_lease(dhcp);
        return 0;
    }
    dhcp->send_at = now + CHECK_TIME;
    hr_put_u8(message, 0);
    return dhcp->offered.address;
}

void dhcp_clash(struct dhcp *dhcp)
{
    enter(dhcp, DHCP_DECLINING, 0);
}

static uint32_t decline(struct dhcp *dhcp, uint64_t now, struct hr_writer *message)
{
    put_message(message, dhcp);
    start_over(dhcp, now + PAUSE_AFTER_CLASH);
    return IP_BROADCAST;
}

uint32_t dhcp_poll(struct dhcp *dhcp, uint64_t now, struct hr_writer *message)
{
    if (dhcp->state == DHCP_BOUND && now >= dhcp->expire_at)
        start_over(dhcp, now);
    if (now < dhcp->send_at)
        return 0;
    if (dhcp->state == DHCP_CHECKING)
        return check(dhcp, now, message);
    if (dhcp->state == DHCP_DECLINING)
        return decline(dhcp, now, message);
    if (dhcp->state == DHCP_REQUESTING && dhcp->tries == REQUEST_TRIES)
        start_over(dhcp, now);

    dhcp->sent_at = now;
    dhcp->send_at = now + ((unsigned)FIRST_WAIT << dhcp->tries);
    if (dhcp->tries < DOUBLINGS)
        dhcp->tries++;
    put_message(message, dhcp);
    if (dhcp->state != DHCP_BOUND || now >= dhcp->rebind_at)
        return IP_BROADCAST;
    if (dhcp->send_at > dhcp->rebind_at)
        dhcp->send_at = dhcp->rebind_at;
    return dhcp->server;
}

static void get_option(struct hr_reader *options, unsigned option, struct reply *reply)
{
    struct hr_reader value = hr_reader_at(hr_get_span(options, hr_get_u8(options)), 0);
    if (option == OPTION_TYPE)
        reply->type = hr_get_u8(&value);
    else if (option == OPTION_NETMASK)
        reply->host.netmask = get_u32be(&value);
    else if (option == OPTION_ROUTER)
        reply->host.gateway = get_u32be(&value);
    else if (option == OPTION_SERVER)
        reply->server = get_u32be(&value);
    else if (option == OPTION_LEASE_TIME)
        reply->lease_seconds = get_u32be(&value);
    else if (option == OPTION_RENEWAL_TIME)
        reply->renewal_seconds = get_u32be(&value);
    else if (option == OPTION_REBINDING_TIME)
        reply->rebinding_seconds = get_u32be(&value);
    for (unsigned i = 0; option == OPTION_NAME_SERVERS && i < NAME_SERVERS; i++)
        reply->host.name_servers[i] = hr_left(&value) >= IP_SIZE ? get_u32be(&value) : 0;
}

static uint32_t u32be_at(struct hr_span message, size_t offset)
{
    struct hr_reader reader = hr_reader_at(message, offset);
    return get_u32be(&reader);
}

/* False unless it is an answer to this client's last message. */
static bool get_reply(const struct dhcp *dhcp, struct hr_span message, struct reply *reply)
{
    if (hr_u8_at(message, 0) != BOOT_REPLY || u32be_at(message, COOKIE_AT) != COOKIE ||
        u32be_at(message, TRANSACTION_AT) != dhcp->transaction ||
        !hr_span_equal(hr_span_at(message, MAC_AT, MAC_SIZE), hr_span_of(dhcp->mac, MAC_SIZE)))
        return false;

    *reply = (struct reply){
        .host = {.address = u32be_at(message, YOUR_ADDRESS_AT), .netmask = USUAL_NETMASK}};
    struct hr_reader options = hr_reader_at(message, COOKIE_AT + sizeof(uint32_t));
    while (hr_left(&options) > 0) {
        unsigned option = hr_get_u8(&options);
        if (option == OPTION_END)
            break;
        if (option != OPTION_PAD)
            get_option(&options, option, reply);
    }
    return !options.failed;
}

/* The time that the server gave, unless it gave none, or one that is not before `limit`. */
static uint64_t time_or(uint32_t seconds, uint64_t usual, uint64_t limit)
{
    uint64_t given = (uint64_t)seconds * MILLISECONDS;
    if (given > 0 && given < limit)
        return given;
    return usual < limit ? usual : limit;
}

/* It renews at T1, and asks any server from T2. An address that is new to it is checked first. */
static void take_lease(struct dhcp *dhcp, const struct reply *reply)
{
    uint64_t lease = (uint64_t)reply->lease_seconds * MILLISECONDS;
    uint64_t rebinding = time_or(reply->rebinding_seconds, lease - lease / 8, lease);
    dhcp->renew_at = dhcp->sent_at + time_or(reply->renewal_seconds, lease / 2, rebinding);
    dhcp->rebind_at = dhcp->sent_at + rebinding;
    dhcp->expire_at = dhcp->sent_at + lease;
    dhcp->offered = reply->host;
    if (reply->server)
        dhcp->server = reply->server;
    dhcp->transaction++;
    if (reply->host.address == dhcp->host.address) {
        use_lease(dhcp);
    } else {
        dhcp->host = (struct ip_host){0};
        enter(dhcp, DHCP_CHECKING, 0);
    }
}

void dhcp_take(struct dhcp *dhcp, struct hr_span message)
{
    struct reply reply;
    if (dhcp->state == DHCP_CHECKING || dhcp->state == DHCP_DECLINING ||
        !get_reply(dhcp, message, &reply))
        return;
    if (dhcp->state == DHCP_SELECTING) {
        if (reply.type != OFFER || !ip_is_on_a_network(reply.host.address) || !reply.server)
            return;
        dhcp->offered = reply.host;
        dhcp->server = reply.server;
        enter(dhcp, DHCP_REQUESTING, 0);
    } else if (reply.type == ACK && ip_is_on_a_network(reply.host.address) && reply.lease_seconds) {
        take_lease(dhcp, &reply);
    } else if (reply.type == NAK) {
        start_over(dhcp, dhcp->sent_at + FIRST_WAIT);
    }
}
