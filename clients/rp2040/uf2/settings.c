#include "settings.h"

#include "wire.h"

#define FNV_BASIS UINT64_C(14695981039346656037)
#define FNV_PRIME UINT64_C(1099511628211)

enum {
    VERSION = 1,
    LOCAL_UNICAST = 0x02,
};

static const char magic[] = "HUBRINGB";

bool bridge_settings_read(struct hr_span page, struct bridge_settings *settings)
{
    struct hr_reader reader = hr_reader_at(page, 0);
    bool known = hr_span_equal(hr_get_span(&reader, sizeof magic - 1), hr_span_of_text(magic)) &&
                 hr_get_u8(&reader) == VERSION;
    settings->server = get_u32be(&reader);
    settings->port = hr_get_u16(&reader);
    settings->host.address = get_u32be(&reader);
    settings->host.netmask = get_u32be(&reader);
    settings->host.gateway = get_u32be(&reader);
    settings->name = hr_get_str(&reader);
    settings->token = hr_get_str(&reader);
    settings->server_name = hr_left(&reader) ? hr_get_str(&reader) : hr_span_of_text(NULL);
    settings->host.name_servers[0] = settings->server_name.size ? get_u32be(&reader) : 0;
    settings->host.name_servers[1] = 0;
    return known && !reader.failed;
}

bool bridge_settings_write(uint8_t page[SETTINGS_SIZE], const struct bridge_settings *settings)
{
    struct hr_writer writer = hr_writer_at(page, SETTINGS_SIZE, 0);
    hr_put_span(&writer, hr_span_of_text(magic));
    hr_put_u8(&writer, VERSION);
    put_u32be(&writer, settings->server);
    hr_put_u16(&writer, settings->port);
    put_u32be(&writer, settings->host.address);
    put_u32be(&writer, settings->host.netmask);
    put_u32be(&writer, settings->host.gateway);
    hr_put_str(&writer, settings->name);
    hr_put_str(&writer, settings->token);
    if (settings->server_name.size) {
        hr_put_str(&writer, settings->server_name);
        put_u32be(&writer, settings->host.name_servers[0]);
    }
    hr_put_fill(&writer, 0, SETTINGS_SIZE - writer.size);
    return !writer.failed;
}

void bridge_settings_mac(const struct bridge_settings *settings, uint8_t mac[MAC_SIZE])
{
    uint64_t hash = FNV_BASIS;
    for (size_t i = 0; i < settings->name.size; i++)
        hash = (hash ^ settings->name.data[i]) * FNV_PRIME;
    mac[0] = LOCAL_UNICAST;
    for (int i = 1; i < MAC_SIZE; i++, hash >>= 8)
        mac[i] = (uint8_t)hash;
}
