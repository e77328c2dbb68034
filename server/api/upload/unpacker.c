#include "unpacker.h"

#include <string.h>

#include "alloc.h"
#include "bounds.h"
#include "split.h"
#include "text.h"

struct level {
    struct package *package;
    char path[MEMBER_PATH_SIZE];
};

struct unpacker {
    struct usage usage;
    struct usage bundle_usage;
    bool bundle;
    size_t files; /* of the bundle, so far */
    struct blob upload;
    char name[MEMBER_PATH_SIZE];
    bool started;
    struct level levels[MAX_NESTING + 1]; /* the archives that are open, outermost first */
    unsigned depth;
};

struct unpacker *unpacker_new(struct library *library, struct blob *upload, const char *name,
                              bool bundle, const atomic_bool *abandoned)
{
    struct unpacker *unpacker = xcalloc(1, sizeof *unpacker);
    unpacker->usage = (struct usage){.library = library, .abandoned = abandoned};
    unpacker->upload = blob_take(upload);
    TEXT_SET(unpacker->name, name);
    if (bundle) {
        unpacker->bundle = unpacker->started = true;
        unpacker->bundle_usage = unpacker->usage;
        unpacker->levels[unpacker->depth++].package =
            package_open(&unpacker->upload, "", &unpacker->bundle_usage);
    }
    return unpacker;
}

static void leave_archive(struct unpacker *unpacker)
{
    package_close(unpacker->levels[--unpacker->depth].package);
}

void unpacker_free(struct unpacker *unpacker)
{
    while (unpacker->depth)
        leave_archive(unpacker);
    blob_free(&unpacker->upload);
    free(unpacker);
}

static void drop_extension(char *name)
{
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
}

/* Either kind of slash parts a path. */
static char *last_part(char *path)
{
    for (char *slash; (slash = strpbrk(path, "/\\"));)
        path = slash + 1;
    return path;
}

/* False if nothing more is read. In a bundle, a limit ends only the file that reached it. */
static bool may_go_on(struct unpacker *unpacker)
{
    struct usage *usage = &unpacker->usage;
    if (!unpacker->bundle)
        return !usage->stopped;
    while (usage->stopped && unpacker->depth > 1)
        leave_archive(unpacker);
    if (unpacker->depth == 1)
        *usage = (struct usage){.library = usage->library, .abandoned = usage->abandoned};
    return !unpacker->bundle_usage.stopped;
}

/* The next member of the innermost archive that has one, packed as it may be. */
static enum status next_packed(struct unpacker *unpacker, struct member *member,
                               struct unpack_error *error)
{
    if (!unpacker->started) {
        unpacker->started = member->alone = true;
        member->content = blob_take(&unpacker->upload);
        TEXT_SET(member->path, unpacker->name);
        return STATUS_OK;
    }
    member->alone = false;
    enum status status = STATUS_NOT_FOUND;
    while (status == STATUS_NOT_FOUND && unpacker->depth && may_go_on(unpacker)) {
        struct level *level = &unpacker->levels[unpacker->depth - 1];
        char inner[MEMBER_PATH_SIZE];
        status = package_next(level->package, inner, error);
        if (status == STATUS_OK) {
            text_format(member->path, sizeof member->path, "%s%s%s", level->path,
                        *level->path ? "/" : "", inner);
            member->alone = unpacker->bundle && unpacker->depth == 1;
            unpacker->files += member->alone;
            member->unchecked = package_left_unchecked(level->package);
            return package_read(level->package, &member->content, error);
        }
        TEXT_SET(member->path, level->path);
        leave_archive(unpacker);
    }
    return status;
}

static enum status uncompress(struct unpacker *unpacker, struct blob *content,
                              struct unpack_error *error)
{
    char nameless[MEMBER_PATH_SIZE];
    struct package *package = package_open(content, "", &unpacker->usage);
    enum status status = package_next(package, nameless, error);
    if (status == STATUS_OK)
        status = package_read(package, content, error);
    /* The checksum is at the end. What is too large for an image has not been read that far. */
    if (status == STATUS_OK && content->tail.size <= IMAGE_MAX_SIZE)
        status = package_next(package, nameless, error);
    package_close(package);
    return status == STATUS_NOT_FOUND ? STATUS_OK : status;
}

/* Uncompresses the member. If it then is an archive, that is entered instead. */
static enum status unwrap(struct unpacker *unpacker, struct member *member, bool *entered,
                          struct unpack_error *error)
{
    if (split_is_volume(&member->content, member->path))
        return split_refuse(member->path, false, error);
    TEXT_SET(member->origin, member->path);
    char *name = last_part(member->origin);
    for (unsigned depth = unpacker->depth - unpacker->bundle;; depth++) {
        enum packing packing = packing_of(&member->content);
        if (packing == PACKING_NONE) {
            TEXT_SET(member->stem, name);
            drop_extension(member->stem);
            return STATUS_OK;
        }
        if (depth == MAX_NESTING)
            return FAIL(&error->error, STATUS_TOO_LARGE, "archives are nested more than %d deep",
                        MAX_NESTING);
        if (packing != PACKING_COMPRESSED)
            break;
        drop_extension(name);
        enum status status = uncompress(unpacker, &member->content, error);
        if (status != STATUS_OK)
            return status;
    }
    struct level *level = &unpacker->levels[unpacker->depth++];
    level->package = package_open(&member->content, member->path, &unpacker->usage);
    TEXT_SET(level->path, member->path);
    *entered = true;
    return STATUS_OK;
}

enum status unpacker_next(struct unpacker *unpacker, struct member *member,
                          struct unpack_error *error)
{
    *member = (struct member){.content = blob_new()};
    error->cause = UNPACK_DAMAGED;
    for (;;) {
        bool entered = false;
        enum status status = next_packed(unpacker, member, error);
        if (status == STATUS_OK)
            status = unwrap(unpacker, member, &entered, error);
        if (entered)
            continue;
        member->file = unpacker->files ? unpacker->files - 1 : 0;
        member->progress = unpacker->depth ? package_progress(unpacker->levels[0].package) : 1;
        return status;
    }
}
