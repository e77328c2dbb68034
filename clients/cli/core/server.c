#include "server.h"

#include <string.h>

#include "print.h"

enum {
    LARGEST_PAGE = 1000,
    SMALL_PAGE = 200,
    MOST_PAIRS = 16,
};

struct server {
    struct settings settings;
    bool unusable;     /* the settings are bad, as has been said */
    struct http *http; /* NULL until it is needed */
};

struct server *server_new(struct settings given)
{
    struct server *server = allocate(1, sizeof *server);
    server->settings = given;
    return server;
}

void server_free(struct server *server)
{
    http_free(server->http);
    settings_free(&server->settings);
    free(server);
}

const struct settings *server_settings(struct server *server)
{
    if (!server->http && !server->unusable) {
        server->unusable = !settings_complete(&server->settings);
        server->http = server->unusable ? NULL : http_new(&server->settings);
    }
    return server->unusable ? NULL : &server->settings;
}

struct http *server_http(struct server *server)
{
    return server_settings(server) ? server->http : NULL;
}

bool server_try(struct server *server, const struct request *request, struct reply *reply)
{
    *reply = (struct reply){0};
    return server_settings(server) && http_exchange(server->http, request, reply);
}

static void advise_on_absence(const struct settings *settings)
{
    struct address address;
    bool local = parse_address(settings->values[SETTING_SERVER], &address) && is_loopback(&address);
    if (local)
        advise("Start one with 'hubringd' (in the source tree, './run'), and leave it running.");
    else
        advise("Start one there with 'hubringd --listen ADDRESS'.");
    advise("--server or HUBRING_URL names another.");
}

/* True if the hint starts with an option that the server's message has named already. */
static bool names_option_of(const char *message, const char *hint)
{
    return hint[0] == '-' && strstr(message, phrase_of("%.*s", (int)strcspn(hint, " "), hint).text);
}

int server_explain(struct server *server, const struct request *request, const struct reply *reply)
{
    if (server->unusable)
        return EXIT_FAILED;
    complain("%s", reply->message);
    for (const struct pair *hint = request->hints; hint && hint->name; hint++) {
        if (reply_is(reply, hint->name)) {
            if (!names_option_of(reply->message, hint->value))
                advise("%s", hint->value);
            return EXIT_FAILED;
        }
    }
    if (reply_is(reply, STATUS_OFFLINE))
        advise_on_absence(&server->settings);
    else if (reply_is(reply, STATUS_BROKEN) && request->method && request->disk)
        advise("The change may have been made all the same: 'hubring log' tells.");
    else if (reply_is(reply, STATUS_BROKEN))
        advise(
            "Is that the server's HTTP port, with https:// if and only if it has a certificate?");
    else if (reply_is(reply, "NO_TOKEN"))
        advise("Give a token with 'hubring login', or in HUBRING_TOKEN. The first one is in a "
               "file beside the server's database.");
    return EXIT_FAILED;
}

bool server_send(struct server *server, const struct request *request, struct reply *reply)
{
    if (server_try(server, request, reply))
        return true;
    server_explain(server, request, reply);
    return false;
}

json_t *server_ask(struct server *server, const struct request *request)
{
    struct reply reply;
    json_t *json = server_try(server, request, &reply) ? reply_json(&reply) : NULL;
    if (!json)
        server_explain(server, request, &reply);
    reply_free(&reply);
    return json;
}

static json_t *ask_page(struct server *server, struct request request, const char *after,
                        size_t wanted)
{
    struct phrase limit = phrase_of("%zu", wanted < LARGEST_PAGE ? wanted : LARGEST_PAGE);
    struct pair query[MOST_PAIRS + 1] = {{"limit", limit.text}, {"after", after}};
    for (size_t i = 2; i < MOST_PAIRS && request.query && request.query->name; i++)
        query[i] = *request.query++;
    request.query = query;
    return server_ask(server, &request);
}

json_t *server_ask_all(struct server *server, const struct request *request, const char *key,
                       size_t most)
{
    json_auto_t *items = json_array(), *next = NULL;
    most = most ? most : SIZE_MAX;
    do {
        json_auto_t *page =
            ask_page(server, *request, json_string_value(next), most - json_array_size(items));
        if (!page)
            return NULL;
        json_array_extend(items, field(page, key));
        json_decref(next);
        next = json_incref(field(page, "next"));
    } while (json_is_string(next) && json_array_size(items) < most);
    return json_pack("{sOsb}", key, items, "more", json_is_string(next));
}

bool server_ask_each(struct server *server, const struct request *request, const char *key,
                     bool (*visit)(void *context, json_t *item, long long total), void *context)
{
    json_auto_t *next = NULL;
    do {
        json_auto_t *page = ask_page(server, *request, json_string_value(next), SMALL_PAGE);
        if (!page)
            return false;
        json_t *item;
        foreach (item, field(page, key))
            if (!visit(context, item, number_field(page, "total")))
                return false;
        json_decref(next);
        next = json_incref(field(page, "next"));
    } while (json_is_string(next));
    return true;
}

json_t *server_find_disk(struct server *server, const char *name)
{
    return ASK(server, .path = "/lookup", .query = PAIRS({"name", name}),
               .hints = PAIRS({"NO_DISK", "'hubring list' shows the disks, and "
                                          "'hubring list --bin' the deleted ones."}));
}

json_t *server_find_binned(struct server *server, const char *name)
{
    return ASK(server, .path = "/lookup", .query = PAIRS({"name", name}, {"binned", "true"}),
               .hints = PAIRS({"NO_DISK", "'hubring list --bin' shows the bin, and "
                                          "'hubring delete' moves a disk there."}));
}
