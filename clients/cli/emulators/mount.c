/* hubring mount. The file system is in mount/, which is built only where libfuse3 is. */
#include "call.h"

#ifdef HAVE_FUSE
#include "mount/serve.h"
#endif

static int run_mount(struct call *call)
{
#ifdef HAVE_FUSE
    return mount_library(call->server, call->operands[0], call_has(call, "folders"), NULL);
#else
    (void)call;
    complain("this hubring was built without libfuse3, which mount needs");
    advise("'hubring run' gives an emulator a disk without it.");
    return EXIT_FAILED;
#endif
}

const struct verb verb_mount = {
    .name = "mount",
    .operands = "DIR",
    .summary = "Show the library as a folder of image files",
    .description =
        "Each disk is a file in DIR, such as work.dsk, and also in DIR/as/FORMAT for each "
        "container that holds it. Opening a file for writing takes the disk; a second writer, or "
        "any writer of a protected disk, gets 'permission denied' and may read instead. A change "
        "becomes a revision when the file is closed, synced, or has been quiet for 300 ms. "
        "Copying an image into DIR imports it.\n"
        "It runs until Ctrl-C or 'fusermount3 -u DIR'. Changes wait in the spool while the server "
        "is away.",
    .examples = "hubring mount ~/disks &\n"
                "sdltrs -disk0 ~/disks/gdos.dmk",
    .options =
        OPTIONS({.name = "folders", .help = "show each disk in its folder, which mv changes"}),
    .run = run_mount,
};
