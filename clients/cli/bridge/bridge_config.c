#include <ctype.h>
#include <string.h>

#include "../verbs/common.h"
#include "addresses.h"
#include "firmware.h"
#include "input.h"
#include "output.h"

static bool is_name(const char *name)
{
    char *clean = copy_text(name);
    make_printable(clean);
    bool good = *name && strcmp(trim(clean), name) == 0;
    free(clean);
    return good;
}

static bool is_one_word(const char *text)
{
    const char *end = text;
    while (isascii(*end) && isgraph((unsigned char)*end))
        end++;
    return end > text && !*end;
}

/* Empty if there is no file, and NULL after a failure. The caller frees it. */
static char *read_token(const char *path)
{
    if (!path)
        return copy_text("");
    char *text = read_text(path);
    if (!text)
        return NULL;
    char *token = copy_text(trim(text));
    free(text);
    if (is_one_word(token))
        return token;
    complain("%s must hold a token and nothing else",
             is_standard_stream(path) ? "standard input" : path);
    free(token);
    return NULL;
}

static void report(const struct call *call, const struct bridge_settings *settings,
                   const char *path)
{
    const char *name = call->operands[0];
    struct phrase server = server_phrase(settings);
    struct phrase address =
        settings->server == SERVER_BY_NAME_ALONE ? server : ip_phrase(settings->server);
    json_auto_t *result =
        json_pack("{s:o, s:o, s:s, s:s*, s:i, s:s?, s:s, s:b}", "path", json_text(path), "name",
                  json_text(name), "server", address.text, "server_name",
                  settings->server_name.size ? server.text : NULL, "port", settings->port, "ip",
                  call_value(call, "ip"), "mac", mac_phrase(settings).text, "token",
                  settings->token.size > 0);
    if (call_wants_words(call, result) && !is_standard_stream(path)) {
        say("Wrote %s: the bridge '%s' (%s), for the server at %s:%u.", path, name,
            mac_phrase(settings).text, server.text, settings->port);
        advise("Plug in the board with BOOTSEL held, and copy the file to the drive RPI-RP2.");
        advise("Then give it a disk: hubring insert %s 1 DISK", shell_word(name).text);
        advise("A bridge has no TLS, and cannot reach a server that has --port off.");
    }
    if (settings->token.size == 0)
        advise("It has no token, and a server that listens on a network asks for one. "
               "See --token-file.");
}

static bool write_firmware(const struct call *call, struct bridge_settings settings,
                           const char *path)
{
    struct hr_writer uf2 = growing_writer();
    char *token = read_token(call_value(call, "token-file"));
    settings.token = hr_span_of_text(token);
    const char *name = firmware_name(call_value(call, "drive"));
    bool written = token && firmware_read(call_value(call, "firmware"), name, &uf2) &&
                   firmware_configure(&uf2, &settings) &&
                   write_file(path, hr_written(&uf2), OUTPUT_PRIVATE | overwrite_flag(call));
    if (written)
        report(call, &settings, path);
    free(token);
    free(uf2.data);
    return written;
}

/* The caller frees it. */
static char *output_path(const struct call *call)
{
    if (call_has(call, "output"))
        return copy_text(call_value(call, "output"));
    char *stem = host_name(call->operands[0]);
    char *path = format_text("%s.uf2", stem);
    free(stem);
    return path;
}

static int run_bridge_config(struct call *call)
{
    if (!is_name(call->operands[0]))
        return call_misused(call, "the name must be printable, with no space at either end");
    if (!firmware_name(call_value(call, "drive")))
        return call_misused(call, "--drive is dd20 or shugart");
    if (call_has(call, "drive") && call_has(call, "firmware"))
        return call_misused(call, "--drive and --firmware both choose the firmware: give one");
    struct bridge_settings settings = {.name = hr_span_of_text(call->operands[0])};
    int status = take_server(call, call->operands[1], &settings);
    if (status == EXIT_OK)
        status = take_own_address(call, &settings);
    if (status != EXIT_OK)
        return status;

    char *path = output_path(call);
    if (!check_json_has_room(call, path))
        status = EXIT_USAGE;
    else if (!write_firmware(call, settings, path))
        status = EXIT_FAILED;
    free(path);
    return status;
}

const struct verb verb_bridge_config = {
    .name = "bridge-config",
    .operands = "NAME HOST",
    .summary = "Make the firmware file for a bridge",
    .description =
        "Writes a copy of the firmware with a bridge's settings in it. NAME is the client "
        "that its two drives belong to. HOST, or HOST:PORT, is the server's TCP port as the bridge "
        "reaches it; the port is 7310 by default. The bridge looks up a name by DNS, or by mDNS if "
        "it ends in .local or has no dot. "
        "If it gets no answer, it tries the address that this computer finds now. A bridge has no "
        "TLS, "
        "so it cannot reach a server that has --port off.\n"
        "The file holds the token, so only its owner can read it. Your own token is never used.",
    .examples = "hubring token add laser310 --role write > laser310.token\n"
                "hubring bridge-config laser310 nas.local --token-file laser310.token",
    .options = OPTIONS(
        {.name = "drive",
         .value = "KIND",
         .help = "dd20 (Laser; the default) or shugart (Genie, TI)"},
        {.name = "token-file", .value = "PATH", .help = "the bridge's token; - is standard input"},
        {.name = "ip", .value = "ADDRESS/PREFIX", .help = "a fixed address, in place of DHCP"},
        {.name = "gateway", .value = "ADDRESS", .help = "with --ip: the way to other networks"},
        {.name = "dns",
         .value = "ADDRESS",
         .help = "with --ip: the name server, if not the gateway"},
        {.name = "no-lookup", .help = "do not look HOST up now, as on another network"},
        {.name = "firmware", .value = "PATH", .help = "copy this file, not the installed one"},
        {.name = "output", .letter = 'o', .value = "PATH", .help = "by default NAME.uf2"},
        OVERWRITE_OPTION),
    .reports = true,
    .run = run_bridge_config,
};
