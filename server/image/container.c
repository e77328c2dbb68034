#include "container.h"

#include <string.h>
#include <strings.h>

#include "system.h"
#include "text.h"

static const struct container *const containers[] = {
#define X(name) &name##_container,
    CONTAINERS(X)
#undef X
};

const struct container *container_at(size_t index)
{
    return index < HR_COUNT(containers) ? containers[index] : NULL;
}

enum status container_find(const char *name, const struct container **container,
                           struct error *error)
{
    for (size_t i = 0; i < HR_COUNT(containers); i++) {
        if (strcasecmp(name, containers[i]->name) == 0) {
            *container = containers[i];
            return STATUS_OK;
        }
    }
    char names[128] = "";
    for (size_t i = 0; i < HR_COUNT(containers); i++)
        text_append(names, sizeof names, ", ", "%s", containers[i]->name);
    return FAIL(error, STATUS_BAD_REQUEST, "there is no format \"%.40s\"; the formats are %s", name,
                names);
}

const char *container_name(const struct container *container)
{
    return container->name;
}

const char *container_description(const struct container *container)
{
    return container->description;
}

const char *container_extension(const struct container *container, enum hr_system system)
{
    const char *other = container->other_extension.extension;
    return other && container->other_extension.system == system ? other : container->extension;
}

const char *container_extensions(const struct container *container)
{
    return container->extensions;
}

enum hr_system container_system(const struct container *container)
{
    return container->system;
}

bool container_can_protect(const struct container *container)
{
    return container->protect.protected != container->protect.writable;
}

bool container_is_protected(const struct container *container, struct hr_span file)
{
    if (!container_can_protect(container) || container->protect.at >= file.size)
        return false;
    uint8_t byte = file.data[container->protect.at];
    return container->protect.any_other_protects ? byte != container->protect.writable
                                                 : byte == container->protect.protected;
}

bool container_unprotect(const struct container *container, struct hr_writer *file)
{
    bool protected = container_is_protected(container, hr_written(file));
    if (protected)
        file->data[container->protect.at] = container->protect.writable;
    return protected;
}

const struct container *container_preferred(enum hr_system system, size_t index)
{
    const char *names = system_at(system)->containers;
    for (; index > 0; index--) {
        names += strcspn(names, " ");
        names += strspn(names, " ");
    }
    struct hr_span name = hr_span_of(names, strcspn(names, " "));
    for (size_t i = 0; i < HR_COUNT(containers); i++)
        if (hr_span_equal(name, hr_span_of_text(containers[i]->name)))
            return containers[i];
    return NULL;
}

static bool holds(const struct container *container, const struct disk *disk, enum hr_system system)
{
    struct error ignored;
    return container && container_holds(container, disk, system, &ignored) == STATUS_OK;
}

const struct container *container_for(const struct container *home, const struct disk *disk,
                                      enum hr_system system)
{
    if (holds(home, disk, system))
        return home;
    const struct container *preferred;
    for (size_t i = 0; (preferred = container_preferred(system, i)); i++)
        if (holds(preferred, disk, system))
            return preferred;
    for (size_t i = 0; i < HR_COUNT(containers); i++)
        if (holds(containers[i], disk, system))
            return containers[i];
    return NULL;
}

bool same_id_field(struct hr_id a, struct hr_id b)
{
    return a.c == b.c && a.h == b.h && a.r == b.r && a.size == b.size &&
           !((a.flags ^ b.flags) & (HR_DOUBLE_DENSITY | HR_BAD_ID));
}

bool file_has_magic(struct hr_span file, const char *magic)
{
    return hr_span_equal(hr_span_at(file, 0, strlen(magic)), hr_span_of_text(magic));
}
