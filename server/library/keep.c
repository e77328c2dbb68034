/* KEEP: a scratch copy becomes a disk. */
#include "alloc.h"
#include "create.h"
#include "delta.h"
#include "handle.h"
#include "hidden.h"
#include "keeps.h"
#include "text.h"

/* A client that lost the reply builds the same copy on its next connection, and asks again. */
static struct keep keep_of(const struct handle *handle, struct hr_span name)
{
    const struct client *client = handle->client;
    const struct version *version = &handle->own->state.version;
    struct keep keep = {.connection = library_identity(client->library).epoch + client->serial};
    struct hr_writer request = buffer_new();
    hr_put_u64(&request, client->instance);
    hr_put_str(&request, name);
    hr_put_u64(&request, version->id);
    delta_put(&request, &(struct disk){0}, &version->disk);
    hr_put_span(&request, hr_span_of_text(client->member));
    hash_of(hr_written(&request), keep.hash);
    buffer_free(&request);
    return keep;
}

enum status handle_keep(struct handle *handle, struct hr_span name, struct hr_writer *reply,
                        struct error *error)
{
    struct library *library = handle->client->library;
    char source[NAME_SIZE], wanted[NAME_SIZE];
    library_lock(library);
    TEXT_SET(source, handle->access == ACCESS_HIDDEN ? HIDDEN_DISK : handle->open_disk->info.name);
    bool hidden = library->has_members && handle->open_disk->info.access == ACCESS_HIDDEN;
    enum status status = handle_require_fresh(handle, error);
    library_unlock(library);
    if (status != STATUS_OK)
        return status;
    if (handle->mode != HR_MODE_SCRATCH)
        return FAIL(error, STATUS_BAD_REQUEST, "only a scratch handle can be kept");
    if (!text_is_clean(name))
        return FAIL(error, STATUS_BAD_REQUEST, "a name must be UTF-8, with no control characters");

    text_copy(wanted, sizeof wanted, name);
    struct keep keep = keep_of(handle, name);
    struct new_disk new_disk = {
        .actor = client_actor(handle->client),
        .hidden = hidden,
        .name = name.size ? wanted : source,
        .adapt_name = !name.size,
        .keep = &keep,
    };
    const struct version *version = &handle->own->state.version;
    const char *how =
        version->id ? "kept from a scratch copy of" : "rescued onto a blank, for the missing disk";
    struct disk_info info;
    status =
        create_copy(library, &new_disk, version, &handle->own->shell, how, source, &info, error);
    if (status != STATUS_OK && status != STATUS_KNOWN)
        return status;
    library_lock(library);
    handles_put_info(handle->client, &info, reply);
    library_unlock(library);
    return STATUS_OK;
}
