/* A disk as an image file. */
#include "handlers.h"
#include "text.h"

static enum status export_version(struct call *call, const struct version *version)
{
    const struct container *container;
    struct disk_info info;
    enum status status = argument_container(call, &container);
    if (status == STATUS_OK)
        status = library_info(call->library, call->disk, &info, &call->error);
    if (status == STATUS_OK)
        status = library_export(call->library, version, container, argument_flag(call, "force"),
                                &call->reply.body, &call->error);
    if (status != STATUS_OK)
        return status;

    if (!container)
        container = version->container;
    char name[NAME_SIZE];
    text_format(name, sizeof name, "%s.%s", info.name,
                container_extension(container, version->system));
    answer_download(call, name, version->revision);

    struct error loss;
    if (container != version->container &&
        container_holds(container, &version->disk, version->system, &loss) == STATUS_LOSSY)
        reply_text_header(&call->reply, "Hubring-Warning", loss.message);
    return STATUS_OK;
}

static enum status get_image(struct call *call)
{
    return answer_from_version(call, export_version);
}

static enum status put_image(struct call *call)
{
    struct hr_span file;
    struct edit_target target = argument_target(call);
    struct outcome outcome = {0};
    enum status status = blob_load(&call->body, &file, &call->error);
    if (status == STATUS_OK)
        status = library_replace(call->library, &target, file, &outcome, &call->error);
    return answer_outcome(call, status, &outcome);
}

static json_t *shape_fit(const struct container *container, const struct version *version)
{
    bool own = container == version->container;
    struct error why;
    enum status fit =
        own ? STATUS_OK : container_holds(container, &version->disk, version->system, &why);
    const struct field fields[] = {
        {"name", shape_text(container_name(container))},
        {"description", shape_text(container_description(container))},
        {"extension", shape_text(container_extension(container, version->system))},
        {"own", json_boolean(own)},
        {"fit", shape_text(fit == STATUS_OK      ? "whole"
                           : fit == STATUS_LOSSY ? "lossy"
                                                 : "none")},
        {"message", fit == STATUS_OK ? json_null() : shape_text(why.message)},
    };
    return SHAPE(fields);
}

static enum status list_fits(struct call *call, const struct version *version)
{
    reply_begin_list(&call->reply, NULL, "containers");
    for (size_t i = 0; container_at(i); i++)
        reply_item(&call->reply, shape_fit(container_at(i), version));
    return reply_end_list(&call->reply);
}

static enum status get_containers(struct call *call)
{
    return answer_from_version(call, list_fits);
}

const struct route image_routes[] = {
    {"GET", ROUTE_DISK "/image", ROLE_READ, LANE_IMAGE, get_image, "at format force", 0},
    {"PUT", ROUTE_DISK "/image", ROLE_WRITE, LANE_IMAGE, put_image, "if_revision", IMAGE_MAX_SIZE},
    {"GET", ROUTE_DISK "/containers", ROLE_READ, LANE_QUERY, get_containers, "at", 0},
    {0},
};
