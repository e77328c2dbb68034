/* Describing a disk, and what the server knows. */
#include <string.h>

#include "filter.h"

static void print_fact(const char *label, const char *text)
{
    if (*text)
        say("%-11s %s", label, text);
}

static void print_wipe(const json_t *disk)
{
    const json_t *wipe = field(disk, "wipe");
    say("Wiped by %s at %s, with %s lost.", client_phrase(wipe).text,
        time_phrase(field(wipe, "time")).text,
        count_phrase(number_field(wipe, "lost"), "file").text);
    bool may = !json_is_false(field(field(disk, "may"), "undo_wipe"));
    say("To go back to revision %lld%s: hubring undo %s --wipe", number_field(wipe, "before"),
        may ? "" : ", its owner or an admin can run", shell_word(text_field(disk, "name")).text);
}

static void print_collection(const json_t *disk)
{
    print_fact("Folder", text_field(disk, "folder"));
    const json_t *origin;
    foreach (origin, field(disk, "origins"))
        print_fact(origin_at ? "Also from" : "From", text_field(origin, "path"));
    print_fact("Tags", tags_phrase(disk).text);
    const char *label = "Note";
    for (const char *line = text_field(disk, "note"); *line; label = "") {
        size_t length = strcspn(line, "\n");
        say("%-11s %.*s", label, (int)length, line);
        line += length + (line[length] == '\n');
    }
    print_fact("Size", size_phrase(number_field(disk, "size")).text);
    print_fact("SHA-256", text_field(disk, "sha256"));
    print_fact("Of sectors", text_field(disk, "sectors_sha256"));
}

/* A disk whose image cannot be rebuilt has no hashes, and is described all the same. */
static json_t *ask_details(struct call *call)
{
    json_auto_t *origins = ASK_DISK(call, .path = "/origins");
    if (!origins)
        return NULL;
    json_auto_t *hashes =
        ASK_DISK(call, .path = "/hashes",
                 .query = PAIRS({"at", number_phrase(call->disk, "revision").text}));
    json_object_update(call->disk, origins);
    json_object_update(call->disk, hashes);
    return call->disk;
}

static int run_info(struct call *call)
{
    const json_t *disk = ask_details(call), *user;
    if (!call_wants_words(call, disk))
        return status_of(disk);

    struct phrase heads = count_phrase(number_field(disk, "heads"), "head");
    print_fact("Name", text_field(disk, "name"));
    print_fact("System", text_field(disk, "system"));
    print_fact("Format", text_field(disk, "container"));
    print_fact("Geometry",
               phrase_of("%lld cylinders, %s", number_field(disk, "cylinders"), heads.text).text);
    print_fact("Volume", text_field(disk, "volume"));
    print_fact("Files", number_phrase(disk, "files").text);
    if (has_field(disk, "free_bytes"))
        print_fact("Free", size_phrase(number_field(disk, "free_bytes")).text);
    print_fact("Damage", damage_phrase(disk).text);
    print_fact("Revision", number_phrase(disk, "revision").text);
    print_fact("Protected", flag_field(disk, "protected") ? "yes" : "no");
    print_fact("Owner", text_field(disk, "owner"));
    print_fact("Access", text_field(disk, "access"));
    print_fact("Created", time_phrase(field(disk, "created")).text);
    print_fact("Changed", time_phrase(field(disk, "changed")).text);
    print_fact("Deleted", time_phrase(field(disk, "binned")).text);
    foreach (user, field(disk, "users"))
        print_fact("Open",
                   phrase_of("%s (%s)", client_phrase(user).text, text_field(user, "mode")).text);
    print_collection(disk);
    if (has_field(disk, "damage"))
        say("To see its faults: hubring check %s", shell_word(text_field(disk, "name")).text);
    if (has_field(disk, "wipe"))
        print_wipe(disk);
    return EXIT_OK;
}

const struct verb verb_info = {
    .name = "info",
    .operands = "DISK",
    .summary = "Describe one disk",
    .description = "It gives two SHA-256 hashes: of the image file, and of the sectors' data in "
                   "order, which is the same in every container.",
    .options = OPTIONS(BIN_OPTION),
    .reports = true,
    .run = run_info,
};

static void print_described(const json_t *items, const char *key)
{
    const json_t *item;
    foreach (item, items)
        say("  %-14s %s", text_field(item, "name"), text_field(item, key));
}

static int run_systems(struct call *call)
{
    json_auto_t *known = ASK(call->server, .path = "/systems");
    if (!call_wants_words(call, known))
        return status_of(known);
    const json_t *system;
    foreach (system, field(known, "systems")) {
        say("%s: %s", text_field(system, "name"), text_field(system, "title"));
        print_described(field(system, "geometries"), "description");
    }
    putchar('\n');
    say("Containers, for --format:");
    print_described(field(known, "containers"), "description");
    putchar('\n');
    say("Emulators, for 'export --for':");
    print_described(field(known, "emulators"), "title");
    return EXIT_OK;
}

const struct verb verb_systems = {
    .name = "systems",
    .summary = "List the systems, their geometries, and the containers",
    .description = "A system's first geometry is what 'hubring new' takes by default.",
    .reports = true,
    .run = run_systems,
};
