#include "container.h"

#include <string.h>
#include <strings.h>

#include "text.h"

static const struct container *const containers[] = {
    &vz_container,   &jv1_container, &jv3_container, &dmk_container, &v9t9_container,
    &pc99_container, &imd_container, &hfe_container, &mfi_container, &raw_container,
};

/* Each system's containers, best first: those that its emulators take, then the roomiest. */
static const struct container *const preferred[HR_SYSTEM_COUNT][4] = {
    [HR_OTHER] = {&imd_container, &dmk_container, &jv3_container},
    [HR_LASER] = {&vz_container, &dmk_container, &imd_container},
    [HR_GENIE] = {&dmk_container, &jv3_container, &imd_container},
    [HR_TI99] = {&v9t9_container, &hfe_container, &dmk_container, &imd_container},
    [HR_DAI] = {&raw_container, &imd_container, &dmk_container},
};

const struct container *container_at(size_t index)
{
    return index < HR_COUNT(containers) ? containers[index] : NULL;
}

enum status container_find(const char *name, const struct container **container,
                           struct error *error)
{
    char names[128] = "";
    for (size_t i = 0; i < HR_COUNT(containers); i++) {
        if (strcasecmp(name, containers[i]->name) == 0) {
            *container = containers[i];
            return STATUS_OK;
        }
        text_append(names, sizeof names, ", ", "%s", containers[i]->name);
    }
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
    /* MAME knows a Laser's bare sectors by this name. */
    return container == &raw_container && system == HR_LASER ? "bin" : container->extension;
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
    for (size_t i = 0; i < HR_COUNT(preferred[system]); i++)
        if (holds(preferred[system][i], disk, system))
            return preferred[system][i];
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
