/* What a container keeps of a disk, and what it would lose. */
#include "ibm.h"
#include "text.h"

enum loss {
    LOSS_SECTOR,
    LOSS_ROOM,
    LOSS_MARK,
    LOSS_CHECKSUM,
    LOSS_DENSITY,
    LOSS_ID,
    LOSS_ABSENCE,
    LOSS_COUNT,
};

/* Each goes round "3 sectors". */
static const struct {
    const char *before, *after;
} loss_words[LOSS_COUNT] = {
    [LOSS_SECTOR] = {"", " altogether"},
    [LOSS_ROOM] = {"", ", for want of room on the track"},
    [LOSS_MARK] = {"the data mark of ", ""},
    [LOSS_CHECKSUM] = {"the bad checksum of ", ""},
    [LOSS_DENSITY] = {"the density of ", ""},
    [LOSS_ID] = {"the cylinder or head in the ID of ", ""},
    [LOSS_ABSENCE] = {"the absence of ", ", which would read as zeros"},
};

struct fitter {
    const struct container *container;
    struct fitting fitting;
    struct {
        size_t count;
        unsigned cylinder, head, number; /* of the first */
    } losses[LOSS_COUNT];
};

static void lose(struct fitter *fitter, enum loss loss, unsigned number)
{
    if (fitter->losses[loss].count++)
        return;
    fitter->losses[loss].cylinder = fitter->fitting.cylinder;
    fitter->losses[loss].head = fitter->fitting.head;
    fitter->losses[loss].number = number;
}

static void fit_sector(struct fitter *fitter, const struct hr_sector *sector)
{
    struct fitting *fitting = &fitter->fitting;
    struct hr_id was = sector->id, id = was;
    if (!fitter->container->fit(fitting, &id)) {
        bool full = fitting->revolution && !ibm_has_room(fitting, was, fitting->revolution);
        lose(fitter, full ? LOSS_ROOM : LOSS_SECTOR, was.r);
        return;
    }
    if (id.mark != was.mark)
        lose(fitter, LOSS_MARK, was.r);
    if ((id.flags ^ was.flags) & HR_BAD_DATA)
        lose(fitter, LOSS_CHECKSUM, was.r);
    if ((id.flags ^ was.flags) & HR_DOUBLE_DENSITY)
        lose(fitter, LOSS_DENSITY, was.r);
    if (id.c != was.c || id.h != was.h)
        lose(fitter, LOSS_ID, was.r);
    fitting->kept[fitting->count++] = (struct hr_sector){id, sector->data};
    if (fitting->total++ == 0)
        fitting->first = id;
}

/* A grid has no way to leave a sector out. */
static void find_absent(struct fitter *fitter)
{
    const struct fitting *fitting = &fitter->fitting;
    const struct grid *grid = &fitting->grid;
    if (fitting->cylinder >= grid->cylinders || fitting->head >= grid->heads)
        return;
    bool present[UINT8_MAX + 1] = {false};
    for (unsigned i = 0; i < fitting->count; i++)
        present[fitting->kept[i].id.r] = true;
    for (unsigned number = grid->first; number < grid->first + grid->sectors; number++)
        if (!present[number])
            lose(fitter, LOSS_ABSENCE, number);
}

/* `fitted` receives what is kept, and may be NULL. */
static void fit_disk(struct fitter *fitter, const struct disk *disk, struct disk *fitted)
{
    struct fitting *fitting = &fitter->fitting;
    if (fitter->container->grid)
        fitting->grid = fitter->container->grid(disk);
    if (fitter->container->revolution)
        fitting->revolution = fitter->container->revolution(disk);
    for (fitting->cylinder = 0; fitting->cylinder < disk->cylinders; fitting->cylinder++) {
        for (fitting->head = 0; fitting->head < disk->heads; fitting->head++) {
            const struct track *track = disk_track(disk, fitting->cylinder, fitting->head);
            fitting->count = 0;
            for (unsigned i = 0; i < track->count; i++)
                fit_sector(fitter, &track->sectors[i]);
            find_absent(fitter);
            if (fitted)
                disk_format(fitted, fitting->cylinder, fitting->head, fitting->kept,
                            fitting->count);
        }
    }
}

static enum status name_losses(const struct fitter *fitter, struct error *error)
{
    char list[sizeof error->message] = "";
    for (unsigned i = 0; i < LOSS_COUNT; i++) {
        size_t count = fitter->losses[i].count;
        if (count)
            text_append(list, sizeof list, "; ",
                        "%s%zu sector%s%s (%scylinder %u, head %u, sector %u)",
                        loss_words[i].before, count, text_plural(count), loss_words[i].after,
                        count > 1 ? "first at " : "", fitter->losses[i].cylinder,
                        fitter->losses[i].head, fitter->losses[i].number);
    }
    if (!list[0])
        return STATUS_OK;
    return FAIL(error, STATUS_LOSSY, "%s would lose %s", fitter->container->name, list);
}

enum status container_holds(const struct container *container, const struct disk *disk,
                            enum hr_system system, struct error *error)
{
    if (container->system != HR_OTHER && system != HR_OTHER && system != container->system)
        return FAIL(error, STATUS_UNSUPPORTED, "%s is for %s disks, and this is a %s disk",
                    container->name, hr_system_name(container->system), hr_system_name(system));
    if (container->unfit.why && system == container->unfit.system)
        return FAIL(error, STATUS_UNSUPPORTED, "%s", container->unfit.why);

    struct fitter fitter = {.container = container};
    fit_disk(&fitter, disk, NULL);
    size_t dropped = fitter.losses[LOSS_SECTOR].count + fitter.losses[LOSS_ROOM].count;
    if (fitter.fitting.total == 0 && (container->grid || dropped))
        return FAIL(error, STATUS_UNSUPPORTED, "%s holds only %s, and this disk has none",
                    container->name, container->takes);
    return name_losses(&fitter, error);
}

void container_write(const struct container *container, const struct disk *disk,
                     struct hr_writer *file)
{
    struct fitter fitter = {.container = container};
    struct disk fitted = {0};
    fit_disk(&fitter, disk, &fitted);
    container->encode(&fitted, &fitter.fitting, file);
    disk_free(&fitted);
}
