/* Making a blank disk, in the library or as an image file. */
#include <string.h>
#include <unistd.h>

#include "common.h"
#include "wire.h"

/* "laser, genie or dai" */
static struct phrase system_names(void)
{
    struct phrase names = phrase_of("%s", hr_system_name(HR_OTHER + 1));
    for (unsigned system = HR_OTHER + 2; system < HR_SYSTEM_COUNT; system++)
        names = phrase_of("%s%s%s", names.text, system + 1 < HR_SYSTEM_COUNT ? ", " : " or ",
                          hr_system_name(system));
    return names;
}

static json_t *ask_new(struct call *call, const char *name, const char *format)
{
    return ASK(
        call->server, "POST", .path = "/disks",
        .query = PAIRS({"name", name}, call_pair(call, "system"), call_pair(call, "geometry"),
                       {"format", format}, call_pair(call, "volume"), call_pair(call, "replace")),
        .hints = PAIRS({"EXISTS", "--replace makes that disk blank, and keeps its history."}));
}

static json_t *new_image_file(struct call *call, const char *path)
{
    image_file_lock(&call->image, path);
    if (!call_has(call, "replace") && access(path, F_OK) == 0) {
        complain("%s exists; --replace replaces it, for good", path);
        return NULL;
    }
    struct phrase name = printable_name(path);
    name.text[strcspn(name.text, ".")] = '\0';
    const char *stem = trim(name.text), *format = call_value(call, "format");
    /* An emulator goes by the extension, so one that is a container's own name chooses it. */
    struct phrase named = container_named_by(call, path);
    if (!format && *named.text)
        format = named.text;
    json_auto_t *disk = ask_new(call, *stem ? stem : "blank", format);
    if (!disk || !image_file_save(&call->image, call->server, disk))
        return NULL;
    json_object_set_new(disk, "name", json_text(path));
    return json_incref(disk);
}

/* The disk that --replace would make blank, or NULL. */
static json_t *find_replaced(struct call *call, const char *name)
{
    if (!call_has(call, "replace") || call_has(call, "image"))
        return NULL;
    struct request request = {.path = "/lookup", .query = PAIRS({"name", name})};
    struct reply reply;
    json_t *disk = server_try(call->server, &request, &reply) ? reply_json(&reply) : NULL;
    reply_free(&reply);
    return disk;
}

static int run_new(struct call *call)
{
    if (!call_has(call, "system"))
        return call_misused(call, "--system is missing: %s", system_names().text);
    const char *name = call->operands[0];
    json_auto_t *before = find_replaced(call, name);
    json_auto_t *disk = call_has(call, "image") ? new_image_file(call, name)
                                                : ask_new(call, name, call_value(call, "format"));
    if (!call_wants_words(call, disk))
        return status_of(disk);
    struct phrase facts = disk_phrase(disk);
    add_remark(&facts, call_has(call, "volume"),
               phrase_of("volume %s", text_field(disk, "volume")).text);
    long long revision = number_field(disk, "revision");
    if (revision > 1)
        say("Made %s blank (%s) at revision %lld. Its history keeps what it held.",
            text_field(disk, "name"), facts.text, revision);
    else
        say("Made %s (%s).", text_field(disk, "name"), facts.text);
    if (revision != number_field(before, "revision"))
        warn_of_users(before);
    return EXIT_OK;
}

const struct verb verb_new = {
    .name = "new",
    .operands = "NAME",
    .summary = "Make a blank disk, as its DOS would format it",
    .description = "'hubring systems' lists the systems, geometries and containers.",
    .examples = "hubring new work --system laser\n"
                "hubring new --image game.dsk --system ti99 --volume GAME --replace",
    .options = OPTIONS(
        {.name = "system", .value = "SYSTEM", .help = "the machine that it is for; required"},
        {.name = "geometry", .value = "GEOMETRY", .help = "if not the system's usual one"},
        {.name = "format", .value = "FORMAT", .help = "its container, if not the usual one"},
        {.name = "volume", .value = "NAME", .help = "the name on the disk itself, if not its NAME"},
        {.name = "replace", .help = "make a disk of that name blank, as its next revision"},
        {.name = "image",
         .value = "PATH",
         .help = "make this image file in place of NAME, with no server",
         .not_with = "server"}),
    .reports = true,
    .run = run_new,
};
