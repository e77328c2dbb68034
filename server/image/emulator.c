/* What each emulator loads. */
#include "emulator.h"

#include <strings.h>

#include "container.h"
#include "system.h"
#include "text.h"

enum {
    MAME_HFE_CYLINDERS = 43, /* it takes fewer for a 40-track disk in an 80-track drive */
};

static const struct emulator emulators[] = {
    {"mame", "MAME"},           {"vzem", "VZEM"},      {"sdltrs", "sdltrs"},
    {"classic99", "Classic99"}, {"js99er", "JS99'er"}, {"gotek", "Gotek"},
};

#define MODEL_III "MAME's Genie and Model I load only jv1, so use its Model III or 4"

/* Of one emulator and system, the best comes first. */
static const struct load {
    const char *emulator;
    const struct container *container;
    enum hr_system system;
    bool afresh; /* it is stricter than Hubring, so an imported file's layout may not do */
    unsigned least_cylinders, least_heads;
    const char *remark;
} loads[] = {
    {"mame", &mfi_container, HR_LASER, .afresh = false},
    {"mame", &jv1_container, HR_GENIE, .afresh = true},
    {"mame", &dmk_container, HR_GENIE, .remark = MODEL_III},
    {"mame", &v9t9_container, HR_TI99, .afresh = true},
    {"mame", &hfe_container, HR_TI99, .afresh = true, .least_cylinders = MAME_HFE_CYLINDERS},
    {"mame", &pc99_container, HR_TI99, .afresh = true, .least_heads = 2},
    {"mame", &imd_container, HR_OTHER, .afresh = false},
    {"mame", &hfe_container, HR_OTHER, .afresh = true, .least_cylinders = MAME_HFE_CYLINDERS},
    {"vzem", &vz_container, HR_LASER, .afresh = true},
    {"sdltrs", &dmk_container, HR_GENIE, .afresh = false},
    {"sdltrs", &jv3_container, HR_GENIE, .afresh = false},
    {"sdltrs", &jv1_container, HR_GENIE, .afresh = false},
    {"sdltrs", &dmk_container, HR_OTHER, .afresh = false},
    {"sdltrs", &jv3_container, HR_OTHER, .afresh = false},
    {"classic99", &v9t9_container, HR_TI99, .afresh = true},
    {"js99er", &v9t9_container, HR_TI99, .afresh = true},
    {"gotek", &hfe_container, HR_GENIE, .afresh = false},
    {"gotek", &hfe_container, HR_TI99, .afresh = false},
    {"gotek", &hfe_container, HR_DAI, .afresh = false},
    {"gotek", &hfe_container, HR_OTHER, .afresh = false},
};

const struct emulator *emulator_at(size_t index)
{
    return index < HR_COUNT(emulators) ? &emulators[index] : NULL;
}

enum status emulator_find(const char *name, const struct emulator **emulator, struct error *error)
{
    char names[128] = "";
    for (size_t i = 0; (*emulator = emulator_at(i)); i++) {
        if (strcasecmp(name, (*emulator)->name) == 0)
            return STATUS_OK;
        text_append(names, sizeof names, ", ", "%s", (*emulator)->name);
    }
    return FAIL(error, STATUS_BAD_REQUEST, "there is no emulator \"%.40s\"; choose from %s", name,
                names);
}

/* The next row for the emulator and system; after NULL, the first. */
static const struct load *next_load(const struct load *load, const struct emulator *emulator,
                                    enum hr_system system)
{
    for (load = load ? load + 1 : loads; load < loads + HR_COUNT(loads); load++)
        if (load->system == system && strcasecmp(load->emulator, emulator->name) == 0)
            return load;
    return NULL;
}

bool emulator_runs(const struct emulator *emulator, enum hr_system system)
{
    return next_load(NULL, emulator, system) != NULL;
}

static enum status refuse_system(const struct emulator *emulator, enum hr_system system,
                                 struct error *error)
{
    char others[128] = "";
    for (size_t i = 0; emulator_at(i); i++)
        if (emulator_runs(emulator_at(i), system))
            text_append(others, sizeof others, ", ", "%s", emulator_at(i)->name);
    return FAIL(error, STATUS_UNSUPPORTED, "%s takes no %s disks%s%s", emulator->title,
                system_at(system)->label, *others ? "; choose from " : "", others);
}

static enum status refuse_container(const struct emulator *emulator, enum hr_system system,
                                    const struct container *container, struct error *error)
{
    char names[128] = "";
    for (const struct load *load = NULL; (load = next_load(load, emulator, system));)
        text_append(names, sizeof names, ", ", "%s", load->container->name);
    return FAIL(error, STATUS_UNSUPPORTED, "%s does not load %s disks from %s, but from %s",
                emulator->title, system_at(system)->label, container->name, names);
}

enum status emulator_choose(const struct emulator *emulator, const struct disk *disk,
                            enum hr_system system, const struct container *own,
                            const struct container *wanted, struct emulator_file *file,
                            struct error *error)
{
    if (!emulator_runs(emulator, system))
        return refuse_system(emulator, system, error);
    const struct load *best = NULL;
    enum status fit = STATUS_UNSUPPORTED;
    for (const struct load *load = NULL; fit && (load = next_load(load, emulator, system));) {
        if (wanted && load->container != wanted)
            continue;
        struct error why = {""};
        bool as_it_is = load->container == own && !load->afresh;
        enum status status =
            as_it_is ? STATUS_OK : container_holds(load->container, disk, system, &why);
        if (!best || status == STATUS_OK || (status == STATUS_LOSSY && fit != STATUS_LOSSY)) {
            best = load;
            fit = status;
            error_set(error, "for %s, %s", emulator->title, why.message);
        }
    }
    if (!best)
        return refuse_container(emulator, system, wanted, error);
    *file = (struct emulator_file){
        .container = best->container,
        .afresh = best->afresh,
        .least_cylinders = best->least_cylinders,
        .least_heads = best->least_heads,
        .remark = best->remark,
    };
    return fit;
}

enum status emulator_encode(const struct emulator_file *choice, const struct disk *disk,
                            enum hr_system system, struct hr_writer *file, struct error *error)
{
    struct disk padded = disk_copy(disk);
    disk_reshape(&padded,
                 disk->cylinders > choice->least_cylinders ? disk->cylinders
                                                           : choice->least_cylinders,
                 disk->heads > choice->least_heads ? disk->heads : choice->least_heads);
    struct image_target target = {.container = choice->container, .system = system, .force = true};
    enum status status = image_encode(&padded, &target, file, error);
    disk_free(&padded);
    return status;
}
