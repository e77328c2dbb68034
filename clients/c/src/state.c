#include "state.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_SILENCE_MS = 30000,
    DEFAULT_RECONNECT_MS = 10000,
    ASCII_DELETE = 0x7F,
    C1_LEAD = 0xC2, /* in UTF-8, the C1 controls are C2 80 to C2 9F */
    C1_FIRST = 0x80,
    C1_LAST = 0x9F,
};

#define X(name, number) _Static_assert(HUBRING_##name == (number), "a status is its wire number");
HR_STATUSES(X)
#undef X

const char *hubring_version(void)
{
    return HUBRING_VERSION;
}

const char *hubring_status_name(int status)
{
    switch (status) {
    case HUBRING_OFFLINE:
        return "OFFLINE";
    case HUBRING_BAD_REPLY:
        return "BAD_REPLY";
    case HUBRING_NO_MEMORY:
        return "NO_MEMORY";
    default:
        return hr_status_name((unsigned)status);
    }
}

static void mask_controls(unsigned char *text)
{
    for (; *text; text++) {
        if (text[0] == C1_LEAD && text[1] >= C1_FIRST && text[1] <= C1_LAST)
            text[0] = text[1] = '?';
        else if (*text < ' ' || *text == ASCII_DELETE)
            *text = '?';
    }
}

int client_fail(struct hubring *client, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(client->message, sizeof client->message, format, arguments);
    va_end(arguments);
    mask_controls((unsigned char *)client->message);
    return status;
}

int client_out_of_memory(struct hubring *client)
{
    return client_fail(client, HUBRING_NO_MEMORY, "out of memory");
}

int client_check_str(struct hubring *client, const char *what, const char *text)
{
    if (hr_span_of_text(text).size <= HR_MAX_STR)
        return HUBRING_OK;
    return client_fail(client, HUBRING_BAD_REQUEST, "the %s is longer than %d bytes", what,
                       HR_MAX_STR);
}

const char *hubring_message(const struct hubring *client)
{
    return client ? client->message : "out of memory";
}

/* Where there is no randomness, the clock and the process tell clients apart well enough. */
static uint64_t new_instance(const struct hubring *client)
{
    uint64_t instance;
    if (get_random(&instance))
        return instance;
    return (uint64_t)deadline_after(0) << 32 ^ process_id() << 16 ^ (uintptr_t)client;
}

struct hubring *hubring_new(const char *name)
{
    struct hubring *client = calloc(1, sizeof *client);
    if (!client)
        return NULL;
    client->link = link_new(DEFAULT_SILENCE_MS);
    client->reconnect_ms = DEFAULT_RECONNECT_MS;
    client->instance = new_instance(client);
    client->name = strdup(name ? name : "libhubring");
    if (!client->name) {
        free(client);
        return NULL;
    }
    return client;
}

int client_set_text(struct hubring *client, char **field, const char *what, const char *text)
{
    int status = client_check_str(client, what, text);
    if (status)
        return status;
    char *copy = strdup(text);
    if (!copy)
        return client_out_of_memory(client);
    free(*field);
    *field = copy;
    return HUBRING_OK;
}

int hubring_set_token(struct hubring *client, const char *token)
{
    return client_set_text(client, &client->token, "token", token ? token : "");
}

void hubring_set_timeouts(struct hubring *client, int silence_ms, int reconnect_ms)
{
    client->link.silence_ms = silence_ms;
    client->reconnect_ms = reconnect_ms;
}

uint64_t hubring_library(const struct hubring *client)
{
    return client->identity.library;
}

uint64_t hubring_instance(const struct hubring *client)
{
    return client->instance;
}

void hubring_set_instance(struct hubring *client, uint64_t instance)
{
    client->instance = instance;
}

static const char *store_str(char text[STR_SIZE], struct hr_span str)
{
    struct hr_writer writer = hr_writer_at(text, STR_SIZE, 0);
    hr_put_span(&writer, str);
    hr_put_u8(&writer, '\0');
    return text;
}

void store_info(const struct hubring *client, struct stored_info *stored,
                const struct hr_info *info)
{
    stored->info = (struct hubring_info){
        .number = info->disk,
        .revision = info->revision,
        .system = info->system,
        .flags = info->flags,
        .cylinders = info->cylinders,
        .heads = info->heads,
        .name = store_str(stored->name, info->name),
        .container = store_str(stored->container, info->container),
        .epoch = client->identity.epoch,
    };
}
