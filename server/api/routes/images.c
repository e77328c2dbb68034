/* A disk as an image file. */
#include "emulator.h"
#include "handlers.h"
#include "text.h"

/* Appends the file for an emulator, and sets `container` to the one that it is in. */
static enum status export_for(struct call *call, const struct version *version,
                              const struct container **container, struct error *warning)
{
    const struct emulator *emulator;
    struct emulator_file file;
    enum status status = emulator_find(argument_text(call, "for"), &emulator, &call->error);
    if (status != STATUS_OK)
        return status;
    status = emulator_choose(emulator, &version->disk, version->system, version->container,
                             *container, &file, &call->error);
    if (status == STATUS_LOSSY && argument_flag(call, "force"))
        *warning = call->error;
    else if (status != STATUS_OK)
        return status;
    if (file.remark)
        text_append(warning->message, sizeof warning->message, "; ", "%s", file.remark);
    *container = file.container;
    struct hr_writer *body = &call->reply.body;
    if (file.afresh)
        return emulator_encode(&file, &version->disk, version->system, body, &call->error);
    return library_export(call->library, version, *container, true, body, &call->error);
}

static enum status export_as(struct call *call, const struct version *version,
                             const struct container **container, struct error *warning)
{
    if (!*container)
        *container = version->container;
    if (*container != version->container)
        container_holds(*container, &version->disk, version->system, warning);
    return library_export(call->library, version, *container, argument_flag(call, "force"),
                          &call->reply.body, &call->error);
}

static enum status export_version(struct call *call, const struct version *version)
{
    const struct container *container;
    struct disk_info info;
    struct error warning = {""};
    enum status status = argument_container(call, &container);
    if (status == STATUS_OK)
        status = library_info(call->library, call->disk, &info, &call->error);
    if (status == STATUS_OK)
        status = (argument_given(call, "for") ? export_for : export_as)(call, version, &container,
                                                                        &warning);
    if (status != STATUS_OK)
        return status;

    if (argument_flag(call, "writable"))
        container_unprotect(container, &call->reply.body);
    char name[NAME_SIZE];
    text_format(name, sizeof name, "%s.%s", info.name,
                container_extension(container, version->system));
    answer_download(call, name, version->revision);
    if (*warning.message)
        reply_text_header(&call->reply, "Hubring-Warning", warning.message);
    return STATUS_OK;
}

static enum status get_image(struct call *call)
{
    return answer_from_version(call, export_version);
}

static json_t *shape_fit_name(enum status fit)
{
    return shape_text(fit == STATUS_OK ? "whole" : fit == STATUS_LOSSY ? "lossy" : "none");
}

static json_t *shape_emulator_fit(const struct emulator *emulator, const struct version *version)
{
    struct emulator_file file = {0};
    struct error why;
    enum status fit = emulator_choose(emulator, &version->disk, version->system, version->container,
                                      NULL, &file, &why);
    bool offered = fit != STATUS_UNSUPPORTED;
    const char *message = fit != STATUS_OK ? why.message : file.remark;
    const struct field fields[] = {
        {"name", shape_text(emulator->name)},
        {"title", shape_text(emulator->title)},
        {"container", offered ? shape_text(container_name(file.container)) : json_null()},
        {"extension",
         offered ? shape_text(container_extension(file.container, version->system)) : json_null()},
        {"fit", shape_fit_name(fit)},
        {"message", message ? shape_text(message) : json_null()},
    };
    return SHAPE(fields);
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
        {"fit", shape_fit_name(fit)},
        {"message", fit == STATUS_OK ? json_null() : shape_text(why.message)},
    };
    return SHAPE(fields);
}

static enum status list_fits(struct call *call, const struct version *version)
{
    json_t *emulators = json_array();
    for (size_t i = 0; emulator_at(i); i++)
        json_array_append_new(emulators, shape_emulator_fit(emulator_at(i), version));
    reply_begin_list(&call->reply, json_pack("{so}", "emulators", emulators), "containers");
    for (size_t i = 0; container_at(i); i++)
        reply_item(&call->reply, shape_fit(container_at(i), version));
    return reply_end_list(&call->reply);
}

static enum status get_containers(struct call *call)
{
    return answer_from_version(call, list_fits);
}

const struct route image_routes[] = {
    {"GET", ROUTE_DISK "/image", ROLE_READ, LANE_IMAGE, get_image, "at format force for writable",
     0},
    {"GET", ROUTE_DISK "/containers", ROLE_READ, LANE_IMAGE, get_containers, "at", 0},
    {0},
};
