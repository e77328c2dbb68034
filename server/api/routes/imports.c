/*
 * Importing an upload. A plain image is one step. Anything packed moves to the upkeep lane, so that
 * only one upload is being unpacked at a time, and takes a step for each batch of files in it.
 */
#include <string.h>

#include "alloc.h"
#include "bounds.h"
#include "handlers.h"
#include "import_result.h"
#include "text.h"
#include "upload/program_list.h"

enum {
    /* A batch is one commit, for which every other writer waits. */
    BATCH_FILES = 32,
    BATCH_PROGRAMS = 128, /* no directory has more */
    BATCH_SIZE = 3 * MIB, /* and one more file: see BUDGET_IMAGE_JOB */
};

struct import {
    struct continuation continuation;
    struct image_hints hints;
    struct unpacker *unpacker;
    bool skip;    /* what the user gave is treated as the members of an archive are */
    bool single;  /* there is one result, and a failure is the call's own unless `skip` */
    bool listing; /* the reply has begun */
    bool ended;   /* the upload has no more files */
    struct program_list programs;

    /* The batch in hand */
    struct import_entry *entries;
    struct import_file *files;
    size_t count, size;
};

static struct import *import_of(const struct call *call)
{
    return CONTAINER_OF(call->continuation, struct import, continuation);
}

/* Adds the member, and its status so far, that are just past the end of the batch. */
static void add_to_batch(struct call *call, struct import *import)
{
    struct import_entry *entry = &import->entries[import->count];
    struct import_file *file = &import->files[import->count++];
    struct member *member = &entry->member;
    const char *folder = argument_text(call, "folder");
    text_format(entry->origin, sizeof entry->origin, "%s/%s", folder ? folder : "", member->origin);
    const char *name = import->single ? argument_text(call, "name") : NULL;
    file->new_disk = (struct new_disk){
        .actor = call_actor(call),
        .name = name            ? name
                : *member->stem ? member->stem
                                : "disk",
        .adapt_name = !name,
        .origin = *member->origin ? entry->origin : NULL,
        .folder = *member->origin ? NULL : folder,
    };
    file->skip_known = import->skip || !(member->alone || import->single);

    entry->unpacked = file->status == STATUS_OK;
    if (entry->unpacked && blob_size(&member->content) > IMAGE_MAX_SIZE)
        file->status =
            FAIL(&file->error, file->skip_known ? STATUS_BAD_IMAGE : STATUS_TOO_LARGE,
                 "it is no archive, and no disk image is larger than %d MiB", IMAGE_MAX_SIZE / MIB);
    else if (entry->unpacked)
        file->status = blob_load(&member->content, &file->bytes, &file->error);
    import->size += member->content.tail.size;
}

static void drop_last(struct import *import)
{
    struct blob *content = &import->entries[--import->count].member.content;
    import->size -= content->tail.size;
    blob_free(content);
}

static void empty_batch(struct import *import)
{
    while (import->count)
        drop_last(import);
}

/* A failure of the archive that holds the wanted member is that member's too. */
static bool is_wanted(const char *wanted, const char *path, enum status status)
{
    size_t length = strlen(path);
    if (strncmp(wanted, path, length) != 0)
        return false;
    return !wanted[length] || (status != STATUS_OK && (!length || wanted[length] == '/'));
}

/* Adds the upload's next file to the batch. False at its end. */
static bool unpack_next(struct call *call, struct import *import)
{
    struct import_entry *entry = &import->entries[import->count];
    struct import_file *file = &import->files[import->count];
    const char *wanted = argument_text(call, "member");
    struct unpack_error failure = {0};
    enum status status;
    while ((status = unpacker_next(import->unpacker, &entry->member, &failure)) !=
               STATUS_NOT_FOUND &&
           wanted && !is_wanted(wanted, entry->member.path, status))
        blob_free(&entry->member.content);
    if (status == STATUS_NOT_FOUND) {
        blob_free(&entry->member.content);
        import->ended = true;
        return false;
    }
    *file = (struct import_file){.status = status, .error = failure.error};
    entry->cause = failure.cause;
    yield_processor();
    import->ended = import->single =
        wanted || (entry->member.alone && !argument_flag(call, "bundle"));
    add_to_batch(call, import);
    return true;
}

/* Lists the first `count` files of the batch, and ends the reply if they are the last. */
static enum status list_batch(struct call *call, struct import *import, size_t count, bool last)
{
    if (!import->listing)
        reply_begin_list(&call->reply, NULL, "results");
    import->listing = true;
    for (size_t i = 0; i < count; i++) {
        reply_item(&call->reply, shape_import_result(call, &import->entries[i], &import->files[i]));
        /* With no room in the library, every other file would fail in the same way. */
        last |= import->files[i].status == STATUS_STORAGE_FULL;
    }
    empty_batch(import);
    import->continuation.done = last;
    return last ? reply_end_list(&call->reply) : STATUS_OK;
}

/* A large last file is decoded by itself, when those before it have left memory. */
static void import_batch(struct call *call, struct import *import)
{
    bool ends_large = import->count && import->files[import->count - 1].bytes.size > BATCH_SIZE;
    size_t together = import->count - ends_large;
    library_import_files(call->library, import->files, together, &import->hints);
    if (!ends_large)
        return;
    for (size_t i = 0; i < together; i++) {
        if (import->files[i].status != STATUS_OK) /* whose result looks at its bytes */
            continue;
        import->size -= import->entries[i].member.content.tail.size;
        import->files[i].bytes = hr_span_of(NULL, 0);
        blob_free(&import->entries[i].member.content);
    }
    library_import_files(call->library, &import->files[together], 1, &import->hints);
}

static enum status import_images(struct call *call)
{
    struct import *import = import_of(call);
    while (!import->ended && import->count < BATCH_FILES && import->size < BATCH_SIZE)
        unpack_next(call, import);
    if (!import->count && argument_given(call, "member"))
        return FAIL(&call->error, STATUS_NOT_FOUND, "there is no file \"%s\" in the archive",
                    argument_text(call, "member"));
    import_batch(call, import);
    if (import->single && import->files->status != STATUS_OK && !import->skip) {
        call->error = import->files->error;
        return import->files->status;
    }
    return list_batch(call, import, import->count, import->ended);
}

static enum status place_programs(struct call *call)
{
    struct import *import = import_of(call);
    struct program_list *list = &import->programs;
    while (import->count < BATCH_PROGRAMS && import->size < BATCH_SIZE &&
           program_list_goes_on(list, list->next + import->count)) {
        struct import_file *file = &import->files[import->count];
        *file = (struct import_file){0};
        file->status = program_list_get(list, list->next + import->count,
                                        &import->entries[import->count].member, &file->error);
        add_to_batch(call, import);
    }
    size_t placed =
        import->count ? library_import_programs(call->library, import->files, import->count) : 0;
    list->next += placed;
    return list_batch(call, import, placed, list->next == list->count);
}

/* All else is passed over in silence: the import that found the programs has told of it. */
static enum status gather_programs(struct call *call)
{
    struct import *import = import_of(call);
    for (size_t i = 0; !import->ended && unpack_next(call, import); i++) {
        struct import_file *file = import->files;
        enum status status = STATUS_OK;
        if (file->status == STATUS_OK && import_find_program(file))
            status = program_list_add(&import->programs, call->library, &import->entries->member,
                                      file->program.system, &call->error);
        drop_last(import);
        if (status != STATUS_OK || i == BATCH_FILES) /* other work on images gets a turn */
            return status;
    }
    program_list_sort(&import->programs);
    import->continuation.step = place_programs;
    return STATUS_OK;
}

static void free_import(struct continuation *continuation)
{
    struct import *import = CONTAINER_OF(continuation, struct import, continuation);
    empty_batch(import);
    free(import->entries);
    free(import->files);
    program_list_free(&import->programs);
    unpacker_free(import->unpacker);
    free(import);
}

static enum status post_import(struct call *call)
{
    struct image_hints hints = {.geometry = argument_text(call, "geometry")};
    enum status status = argument_system(call, &hints.has_system, &hints.system);
    if (status == STATUS_OK)
        status = argument_container(call, &hints.container);
    if (status != STATUS_OK)
        return status;
    bool bundle = argument_flag(call, "bundle"), programs = argument_flag(call, "programs");
    if (bundle && !signature_is_tar(signature_at(&call->body, 0)))
        return FAIL(&call->error, STATUS_BAD_REQUEST, "a bundle must be a plain tar file");

    bool quick = !programs && packing_of(&call->body) == PACKING_NONE;
    size_t room = quick ? 1 : programs ? BATCH_PROGRAMS : BATCH_FILES;
    struct import *import = xcalloc(1, sizeof *import);
    *import = (struct import){
        .continuation = {.lane = LANE_UPKEEP,
                         .step = programs ? gather_programs : import_images,
                         .free = free_import,
                         .holds_image = true},
        .hints = hints,
        .unpacker = unpacker_new(call->library, &call->body, argument_text(call, "filename"),
                                 bundle, &call->abandoned),
        .skip = argument_given(call, "skip") ? argument_flag(call, "skip") : bundle,
        .programs = program_list_new(),
        .entries = xcalloc(room, sizeof *import->entries),
        .files = xcalloc(room, sizeof *import->files),
    };
    call->continuation = &import->continuation;
    return quick ? import_images(call) : STATUS_OK;
}

const struct route import_routes[] = {
    {"POST", "/imports", ROLE_WRITE, LANE_IMAGE, post_import,
     "name filename system format geometry skip folder bundle member programs", MAX_ARCHIVE_SIZE},
    {0},
};
