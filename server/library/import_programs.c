/* Putting loose programs on new disks. A disk's note lists their files, so a search finds them. */
#include <ctype.h>
#include <string.h>

#include "alloc.h"
#include "import.h"
#include "path.h"
#include "text.h"

enum {
    STEM_LENGTH = 8, /* which every DOS takes */
    MOST_NUMBERED = 200,
};

#define NOTE_START "Programs from:"

static const char *host_name(const struct import_file *file)
{
    return path_file_name(file->new_disk.origin ? file->new_disk.origin : "");
}

/* A name that any DOS takes, from the host file's: "SPACEINV", then "SPACEIN2" and so on. */
static void plain_name(const struct import_file *file, unsigned number, char name[DOS_NAME_SIZE])
{
    char digits[sizeof "4294967295"] = "", stem[STEM_LENGTH + 1] = "";
    if (number > 1)
        text_format(digits, sizeof digits, "%u", number);
    const char *host = host_name(file), *dot = path_extension(host);
    size_t length = 0;
    for (const char *c = host; *c && c != dot && length + strlen(digits) < STEM_LENGTH; c++)
        if (length ? isalnum((unsigned char)*c) : isalpha((unsigned char)*c))
            stem[length++] = (char)toupper((unsigned char)*c);
    const char *type = file->program.kind[0] == '/' ? file->program.kind : "";
    text_format(name, DOS_NAME_SIZE, "%s%s%s", length ? stem : "P", digits, type);
}

/* Under its own name, unless that is taken or one that the DOS refuses. */
static enum status put(struct disk *disk, struct import_file *file)
{
    char name[DOS_NAME_SIZE], stored[DOS_NAME_SIZE];
    struct dos_edit edit = {.verb = DOS_PUT, .content = file->bytes, .host_name = host_name(file)};
    enum hr_system system = file->program.system;
    enum status status = dos_edit(system, disk, &edit, stored, &file->error);
    edit.name = name;
    for (unsigned number = 1; number <= MOST_NUMBERED; number++) {
        if (status != STATUS_EXISTS && !(status == STATUS_BAD_REQUEST && number == 1))
            break;
        plain_name(file, number, name);
        status = dos_edit(system, disk, &edit, stored, &file->error);
    }
    if (status == STATUS_OK)
        TEXT_SET(file->program.name, stored);
    return status;
}

/* On the system's usual disk, or else on the first that is large enough. */
static enum status put_first(struct disk *disk, struct import_file *file, const char *volume)
{
    enum status status = FAIL(&file->error, STATUS_DISK_FULL, "no disk can be made for it");
    const struct dos_geometry *geometry;
    for (size_t i = 0;
         status == STATUS_DISK_FULL && (geometry = dos_geometry_at(file->program.system, i)); i++) {
        disk_free(disk);
        status = dos_format(file->program.system, geometry->name, volume, disk, &file->error);
        if (status == STATUS_OK)
            status = put(disk, file);
    }
    return status;
}

struct program_disk {
    struct disk disk;
    size_t programs;
    char folder[CLEAN_PATH_SIZE], name[NAME_SIZE], note[NOTE_SIZE];
    struct hr_writer contents; /* the folder, and each program's name and hash */
};

static void name_after_folder(struct program_disk *made, const char *origin)
{
    char path[CLEAN_PATH_SIZE];
    path_clean(origin ? origin : "", path);
    path_folder(path, made->folder);
    text_format(made->name, sizeof made->name, "%.150s%sprograms", path_file_name(made->folder),
                *made->folder ? " " : "");
}

/* False if the program is for the next disk. */
static bool add_program(struct program_disk *made, struct import_file *file)
{
    if (file->status == STATUS_OK && !import_find_program(file))
        file->status = FAIL(&file->error, STATUS_UNSUPPORTED, "it is no program");
    if (file->status != STATUS_OK)
        return true;
    if (made->programs && strlen(made->note) + 1 + strlen(host_name(file)) >= sizeof made->note)
        return false;
    enum status status =
        made->programs ? put(&made->disk, file) : put_first(&made->disk, file, made->name);
    if (status == STATUS_DISK_FULL && made->programs)
        return false;
    /* It is not passed over, as a file that is no image is: the user asked for it. */
    file->status = status == STATUS_BAD_IMAGE ? STATUS_DAMAGED : status;
    if (status != STATUS_OK)
        return true;
    made->programs++;
    text_append(made->note, sizeof made->note, " ", "%s", host_name(file));
    hr_put_span(&made->contents, hr_span_of_text(host_name(file)));
    hash_of(file->bytes, hr_reserve(&made->contents, HASH_SIZE));
    return true;
}

/* Takes the disk. */
static void store(struct library *library, struct program_disk *made,
                  const struct import_file *model, struct import_file *whole)
{
    *whole = (struct import_file){
        .new_disk = {.actor = model->new_disk.actor,
                     .name = made->name,
                     .adapt_name = true,
                     .folder = made->folder},
        .skip_known = true,
    };
    enum hr_system system = model->program.system;
    struct prepared_import prepared = {
        .first = {.new_disk = &whole->new_disk,
                  .version = {.disk = made->disk,
                              .system = system,
                              .container = container_for(NULL, &made->disk, system)},
                  .note = "made of loose programs",
                  .disk_note = made->note,
                  .file_hash = prepared.hash},
    };
    made->disk = (struct disk){0};
    hash_of(hr_written(&made->contents), prepared.hash);
    first_revision_prepare(&prepared.first);
    import_store(library, whole, &prepared, 1);
}

size_t library_import_programs(struct library *library, struct import_file *files, size_t count)
{
    struct program_disk made = {.note = NOTE_START, .contents = buffer_new()};
    name_after_folder(&made, files->new_disk.origin);
    hr_put_span(&made.contents, hr_span_of(made.folder, strlen(made.folder) + 1));
    size_t taken = 0;
    while (taken < count && add_program(&made, &files[taken]))
        taken++;

    struct import_file whole = {0};
    for (struct import_file *file = files; file < files + taken; file++) {
        if (file->status != STATUS_OK)
            continue;
        if (!whole.new_disk.name)
            store(library, &made, file, &whole);
        file->status = whole.status;
        file->error = whole.error;
        file->disk = whole.disk;
        file->since = whole.since;
    }
    disk_free(&made.disk);
    buffer_free(&made.contents);
    return taken;
}
