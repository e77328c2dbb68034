#include "network.h"

#include "board/board.h"
#include "board/log.h"

#include <string.h>

enum {
    RESET_TIME = 10,
    WAKING_TIME = 100,
    CHECK_INTERVAL = 100,
    RESET_INTERVAL = 2 * SECOND,
    DISCARD_PORT = 9,
    DYNAMIC_PORTS = 0xC000, /* and all above */
};

static bool uses_dhcp(const struct network *network)
{
    return network->settings->host.address == 0;
}

static void reset_chip(struct network *network, uint64_t until)
{
    w5500_hold_in_reset(true);
    network->state = NETWORK_IN_RESET;
    network->check_at = until;
    network->tcp = (struct socket){.number = TCP_SOCKET};
    network->dhcp_socket = (struct socket){.number = DHCP_SOCKET};
    network->dns_socket = (struct socket){.number = DNS_SOCKET};
}

void network_start(struct network *network, const struct bridge_settings *settings)
{
    *network = (struct network){.settings = settings};
    bridge_settings_mac(settings, network->mac);
    w5500_start();
    reset_chip(network, board_now() + RESET_TIME);
}

static void drop_address(struct network *network, enum network_state state)
{
    network->state = state;
    network->host = (struct ip_host){0};
    w5500_set_host(network->host);
}

static void use_address(struct network *network, struct ip_host host)
{
    /* Other name servers are no reason to drop the connection. */
    memcpy(network->host.name_servers, host.name_servers, sizeof host.name_servers);
    if (memcmp(&host, &network->host, sizeof host) == 0)
        return;
    if (network->state == NETWORK_UP) {
        log_line("gave up the address " IP_FORMAT, IP_TEXT(network->host.address));
        drop_address(network, NETWORK_NO_ADDRESS);
        return;
    }
    network->state = NETWORK_UP;
    network->host = host;
    w5500_set_host(host);
    log_line("address " IP_FORMAT ", netmask " IP_FORMAT ", gateway " IP_FORMAT,
             IP_TEXT(host.address), IP_TEXT(host.netmask), IP_TEXT(host.gateway));
}

/* A cable that comes back may lead to another network, so DHCP starts afresh. */
static void check_cable(struct network *network)
{
    bool plugged = w5500_has_cable();
    if (plugged == (network->state != NETWORK_NO_CABLE))
        return;
    log_line("Ethernet is %s", plugged ? "up" : "down");
    drop_address(network, plugged ? NETWORK_NO_ADDRESS : NETWORK_NO_CABLE);
    if (plugged && uses_dhcp(network))
        dhcp_start(&network->dhcp, network->mac, network->settings->name, board_random());
}

static void check_chip(struct network *network, uint64_t now)
{
    if (network->state == NETWORK_IN_RESET) {
        w5500_hold_in_reset(false);
        network->state = NETWORK_WAKING;
        network->check_at = now + WAKING_TIME;
        return;
    }
    if (network->state == NETWORK_WAKING) {
        w5500_configure(network->mac);
        network->state = NETWORK_NO_CABLE;
    }
    if (!w5500_is_configured()) {
        log_line("the W5500 does not answer: resetting it");
        reset_chip(network, now + RESET_INTERVAL);
        return;
    }
    check_cable(network);
    network->check_at = now + CHECK_INTERVAL;
}

/*
 * The W5500 has no call for ARP, but asks by it before it sends. With no address of its own, that
 * is the probe of RFC 5227: a datagram to the offered address goes out only if a host has it.
 */
static void run_dhcp(struct network *network, uint64_t now)
{
    struct dhcp *dhcp = &network->dhcp;
    struct socket *socket = &network->dhcp_socket;
    if (dhcp->state == DHCP_CHECKING && dhcp->tries > 0 && socket->sent) {
        log_line("DHCP gave " IP_FORMAT ", which another host has", IP_TEXT(dhcp->offered.address));
        dhcp_clash(dhcp);
    }
    uint8_t bytes[DHCP_MESSAGE_SIZE];
    size_t size = udp_receive(socket, bytes, sizeof bytes);
    if (size > 0)
        dhcp_take(dhcp, hr_span_of(bytes, size));

    bool was_checking = dhcp->state == DHCP_CHECKING;
    struct hr_writer message = hr_writer_at(bytes, sizeof bytes, 0);
    uint32_t to = dhcp_poll(dhcp, now, &message);
    if (was_checking && dhcp->state == DHCP_BOUND)
        socket_close(socket); /* or the chip goes on asking */
    use_address(network, dhcp->host);
    if (to)
        udp_send(socket, DHCP_CLIENT_PORT, to, was_checking ? DISCARD_PORT : DHCP_SERVER_PORT,
                 hr_written(&message));
}

uint16_t network_random_port(void)
{
    return (uint16_t)(board_random() | DYNAMIC_PORTS);
}

void network_look_up(struct network *network)
{
    dns_start(&network->dns, network->settings->server_name, network->host.name_servers,
              board_random());
}

static void run_dns(struct network *network, uint64_t now)
{
    struct socket *socket = &network->dns_socket;
    uint8_t bytes[DNS_MESSAGE_SIZE];
    size_t size = udp_receive(socket, bytes, sizeof bytes);
    if (size > 0)
        dns_take(&network->dns, hr_span_of(bytes, size));

    struct hr_writer message = hr_writer_at(bytes, sizeof bytes, 0);
    uint32_t to = dns_poll(&network->dns, now, &message);
    if (to)
        udp_send(socket, network_random_port(), to, to == MDNS_GROUP ? MDNS_PORT : DNS_PORT,
                 hr_written(&message));
    if (network->dns.state != DNS_ASKING)
        socket_close(socket);
}

void network_poll(struct network *network, uint64_t now)
{
    bool due = now >= network->check_at;
    if (due)
        check_chip(network, now);
    if (network->state < NETWORK_NO_CABLE)
        return;
    if (due || w5500_wants_attention()) {
        socket_refresh(&network->tcp);
        socket_refresh(&network->dhcp_socket);
        if (network->settings->server_name.size)
            socket_refresh(&network->dns_socket);
    }
    if (network->state == NETWORK_NO_CABLE)
        return;
    if (uses_dhcp(network))
        run_dhcp(network, now);
    else
        use_address(network, network->settings->host);
    if (network->state == NETWORK_UP && network->dns.state == DNS_ASKING)
        run_dns(network, now);
}
