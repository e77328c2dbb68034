/* Saving disks as image files. */
#include <string.h>

#include "bulk.h"
#include "download.h"
#include "export_tree.h"
#include "filter.h"

#define IMAGE_QUERY(call)                                                             \
    PAIRS(call_pair(call, "at"), call_pair(call, "format"), call_pair(call, "force"), \
          call_pair(call, "for"))

static bool add_wanted(void *disks, json_t *disk, long long total)
{
    (void)total;
    wanted_disks_add(disks, number_field(disk, "id"), disk);
    return true;
}

/* Those that the operands name, or with none, those that pass the filters. */
static bool find_wanted(struct call *call, struct wanted_disks *wanted)
{
    const struct request request = {.path = "/disks",
                                    .query = PAIRS({"brief", "true"}, FILTER_PAIRS(call))};
    if (!call->count)
        return server_ask_each(call->server, &request, "disks", add_wanted, wanted);
    json_auto_t *disks = find_disks(call, call->count, call_has(call, "bin"));
    json_t *disk;
    foreach (disk, disks)
        add_wanted(wanted, disk, 0);
    return disks != NULL;
}

static int export_several(struct call *call)
{
    struct wanted_disks wanted = {0};
    struct downloads downloads;
    bool begun = find_wanted(call, &wanted) && downloads_begin(&downloads, call, wanted.count);
    for (size_t i = 0; begun && i < wanted.count; i++) {
        json_auto_t *disk = json_pack("{sI}", "id", (json_int_t)wanted.items[i].id);
        downloads_fetch(
            &downloads, wanted.items[i].name,
            &(struct request){.disk = disk, .path = "/image", .query = IMAGE_QUERY(call)});
    }
    wanted_disks_free(&wanted);
    return begun ? downloads_end(&downloads, "disk") : EXIT_FAILED;
}

/* Extensions of disk images mean too little to choose a container, but a user may think so. */
static void remark_on_extension(struct call *call, const char *path)
{
    if (call_has(call, "format") || call_has(call, "for"))
        return;
    const char *own = text_field(call->disk, "container");
    struct phrase named = container_named_by(call, path);
    if (*named.text && strcmp(named.text, own) != 0 &&
        !field_is(call->disk, "extension", named.text))
        complain("warning: %s is a %s image, whatever its name; --format %s converts it", path, own,
                 named.text);
}

static int export_one(struct call *call)
{
    if (!call_disk(call))
        return EXIT_FAILED;
    const struct request request = {
        .disk = call->disk,
        .path = "/image",
        .query = IMAGE_QUERY(call),
        .hints = PAIRS({"LOSSY", "--force exports it all the same."}),
    };
    struct reply reply;
    json_auto_t *saved =
        server_send(call->server, &request, &reply) ? save_download(call, &reply) : NULL;
    if (reply.warning)
        complain("warning: %s", reply.warning);
    reply_free(&reply);
    if (saved)
        remark_on_extension(call, text_field(saved, "path"));
    return report_download(call, saved);
}

static int run_export(struct call *call)
{
    if (!check_one_or_all(call, 0, "DISK"))
        return EXIT_USAGE;
    if (call_has(call, "folders") || call_has(call, "manifest"))
        return export_tree(call);
    return call->count == 1 ? export_one(call) : export_several(call);
}

const struct verb verb_export = {
    .name = "export",
    .operands = "[DISK...]",
    .summary = "Save disks as image files",
    .description = "The file is byte for byte the one that was imported, but for the sectors that "
                   "were written since. It is saved in the current folder, under the disk's name.\n"
                   "A conversion that would lose data or marks is refused, and names them.",
    .examples = "hubring export games\n"
                "hubring export gdos --for gotek -o /media/gotek/\n"
                "hubring export --all --folders -o my-disks/",
    .options =
        OPTIONS(OUTPUT_OPTION,
                {.name = "format", .value = "FORMAT", .help = "convert it to this container"},
                {.name = "for",
                 .value = "EMULATOR",
                 .help = "convert it to what this emulator loads; 'hubring systems' lists them"},
                AT_OPTION, {.name = "force", .help = "convert it even if that loses something"},
                {.name = "all",
                 .help = "every disk, in place of DISK, into the folder -o",
                 .not_with = "at bin"},
                {.name = "folders",
                 .help = "with --all, at the paths that they were imported from",
                 .only_with = "all"},
                {.name = "manifest",
                 .help = "with --all, write SHA256SUMS too, as --folders does",
                 .only_with = "all"},
                FILTER_OPTIONS, DAMAGED_FILTER, BIN_OPTION, OVERWRITE_OPTION),
    .reports = true,
    .run = run_export,
};
