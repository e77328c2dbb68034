/*
 * File systems. Every function takes any disk, however odd, and any system, HR_OTHER included.
 *
 * All text that comes from a disk is clean UTF-8. Names match whatever their case, unless that is
 * STATUS_AMBIGUOUS. A function that changes a disk leaves it as it was if it fails.
 */
#ifndef HUBRING_DOS_H
#define HUBRING_DOS_H

#include "layout.h"
#include "status.h"

enum {
    DOS_NAME_SIZE = 96,
    DOS_TEXT_SIZE = 160,
    DOS_WARNING_SIZE = 512,
    DOS_NONE = -1, /* a number that this DOS does not record */
    SCAN_MAX_FILES = 512,
};

/* By name, whatever its case. Otherwise STATUS_BAD_REQUEST, with a list of the names. */
enum status dos_find_system(const char *name, enum hr_system *system, struct error *error);
/* The system whose DOS or format the disk has, else `implied`: what its container suggests. */
enum hr_system dos_detect(const struct disk *disk, enum hr_system implied);

/* A look at the directory alone, quick enough to take between two sector writes. */
struct directory_scan {
    struct layout layout;
    bool readable;
    /* Cylinders in which a sector write might change this scan. */
    bool watched[DISK_MAX_CYLINDERS];
    unsigned count;
    uint32_t names[SCAN_MAX_FILES]; /* a hash of each file's name */
};

void dos_scan(enum hr_system system, const struct disk *disk, struct directory_scan *scan);

struct places {
    struct place *items;
    size_t count;
};

enum health {
    HEALTH_WHOLE,
    HEALTH_SUSPECT, /* whole, but crossed with another file or free in the map */
    HEALTH_DAMAGED, /* missing or bad sectors, or a broken chain */
};

struct dos_file {
    char name[DOS_NAME_SIZE]; /* as its DOS shows it */
    char type[16];
    long size;       /* of the raw form */
    long sectors;    /* as its DOS counts them */
    long start, end; /* load addresses; `end` is exclusive */
    long record_length;
    long records;
    bool protected, hidden, system, deleted, directory;
    char created[24], updated[24]; /* "1984-03-01" or "1984-03-01T12:00:00", or empty */
    char detail[DOS_TEXT_SIZE];    /* whatever else the DOS records, in words */
    enum health health;
    char fault[DOS_TEXT_SIZE]; /* the worst, unless whole */
    uint32_t digest;           /* of the raw form, to tell changed files from renamed ones */
    uint32_t entry_digest;     /* of all that its entry says, but for its name and place */
    struct places places;      /* the sectors that it has, in order */
    unsigned entry;            /* which directory entry; the meaning is the DOS's own */
};

enum severity {
    SEVERITY_NONE,
    SEVERITY_HARMLESS,  /* no file suffers */
    SEVERITY_AT_RISK,   /* all bytes are there, but the DOS may miss or overwrite some */
    SEVERITY_DATA_LOST, /* bytes of a file or of the directory cannot be read */
};

/* "harmless", "at_risk" or "data_lost". NULL for SEVERITY_NONE. */
const char *severity_name(enum severity severity);

/* The sectors that a fault is about: how many, which may be 0, and the first of them. */
struct fault_sectors {
    unsigned count;
    unsigned cylinder, head, r;
};

struct dos_fault {
    const char *kind; /* "sector", "chain", "crossed", "map" or "directory" */
    enum severity severity;
    struct fault_sectors sectors;
    char file[DOS_NAME_SIZE]; /* or empty */
    char message[DOS_TEXT_SIZE];
};

struct catalogue {
    bool readable;
    char dos[24]; /* "Laser DOS", "LDOS" */
    char volume[DOS_NAME_SIZE];
    char date[DOS_NAME_SIZE];      /* free text */
    char automatic[DOS_TEXT_SIZE]; /* the AUTO command */
    char note[2 * DOS_TEXT_SIZE];  /* why it is not readable or not writable */
    bool writable;                 /* file commands are offered */
    bool has_auto;                 /* its DOS has an AUTO command */
    long free_bytes, total_bytes;
    struct dos_file *files; /* in directory order, deleted ones included */
    size_t file_count;
    struct places reserved;   /* boot sectors, directory and map */
    struct dos_fault *faults; /* of the file system and of all sectors, readable or not */
    size_t fault_count;
};

/* Lists and checks the disk. */
void dos_list(enum hr_system system, const struct disk *disk, struct catalogue *catalogue);
void catalogue_free(struct catalogue *catalogue);
/* Files that are neither deleted nor directories. */
size_t catalogue_live_count(const struct catalogue *catalogue);
/* That of its worst fault. */
enum severity catalogue_severity(const struct catalogue *catalogue);

/*
 * Whether a name fits a pattern, in which * stands for any characters and ? for one. Case is
 * ignored, a period and a slash are the same, and an ending of .* also fits a name with no type.
 */
bool dos_name_matches(const char *pattern, const char *name);
/*
 * The live files that a pattern stands for, as indexes in directory order, which the caller frees.
 * A file whose very name the pattern is stands alone, since some DOSes allow * and ? in names.
 */
size_t *catalogue_match(const struct catalogue *catalogue, const char *pattern, size_t *count);

/* A host file that holds one machine's program or data, as collections keep them beside disks. */
struct loose_program {
    enum hr_system system;
    const char *kind;         /* ".vz", ".cvz", "TIFILES", "V9T9" or "/CMD" */
    char name[DOS_NAME_SIZE]; /* that DOS_PUT would give it; it may be empty */
};

/* It goes by the content, and by `host_name`, which may be NULL, where that leaves a doubt. */
bool dos_recognise_program(struct hr_span content, const char *host_name,
                           struct loose_program *program);

enum file_form {
    FORM_HOST, /* the system's usual host file; when putting, whatever the content shows */
    FORM_RAW,
    FORM_TEXT,  /* UTF-8 with LF; a listing, for BASIC */
    FORM_BASIC, /* a listing, which is tokenised when it is put */
};

struct dos_get {
    const char *name;
    enum file_form form;
    bool salvage; /* give what is left of a damaged file, instead of STATUS_DAMAGED */
};

struct dos_got {
    char host_name[DOS_NAME_SIZE + 16]; /* never a path, nor hidden: "HELLO.vz" */
    char warning[DOS_WARNING_SIZE];     /* or empty */
    bool basic;                         /* the text is the listing of a tokenised program */
    const char *characters;             /* of the text: "ascii", "laser", "genie" or "german" */
};

enum status dos_get(enum hr_system system, const struct disk *disk, const struct dos_get *get,
                    struct hr_writer *content, struct dos_got *got, struct error *error);

enum dos_verb {
    DOS_PUT,
    DOS_REMOVE,
    DOS_RENAME,
    DOS_UNDELETE,
    DOS_ATTRIB,
    DOS_COPY,     /* with its bytes and all that its directory entry says */
    DOS_SET_AUTO, /* the command that the DOS runs when it starts */
};

enum flag_edit {
    FLAG_KEEP,
    FLAG_OFF,
    FLAG_ON,
};

/* A file command. Text that is not given is NULL. */
struct dos_edit {
    enum dos_verb verb;
    const char *name;     /* DOS_PUT may take it from the host file's header, or from host_name */
    const char *new_name; /* DOS_RENAME; DOS_UNDELETE and DOS_COPY may have one */
    /* DOS_PUT */
    struct hr_span content;
    const char *host_name;
    enum file_form form;
    bool replace; /* a file of that name, whose type and address are the defaults; DOS_COPY too */
    /* DOS_PUT and DOS_ATTRIB */
    const char *type;  /* "B", "DIS/VAR 80" */
    const char *start; /* the load address: decimal, or hex as 0x7AE9, $7AE9 or 7AE9h */
    enum flag_edit protected, hidden;

    const struct disk *source; /* DOS_COPY: where `name` is. It is of the same system */
    const char *pattern;       /* DOS_REMOVE and DOS_COPY may have this in place of `name` */
    const char *command;       /* DOS_SET_AUTO; empty for none */
};

enum edit_result {
    EDIT_DONE,
    EDIT_REPLACED,
    EDIT_IDENTICAL, /* the file that a copy was to replace is the same in every way */
    EDIT_SKIPPED,   /* a pattern took in a file that cannot be copied; the warning says why */
};

struct edited_file {
    char name[DOS_NAME_SIZE]; /* as the DOS now shows it */
    enum edit_result result;
    char warning[DOS_WARNING_SIZE]; /* or empty */
};

struct edited_files {
    struct edited_file *items;
    size_t count;
};

/* Carries out all the edits in turn, or none. After success the caller frees `files->items`. */
enum status dos_edit_files(enum hr_system system, struct disk *disk, const struct dos_edit *edits,
                           size_t count, struct edited_files *files, struct error *error);

/* The same for one edit. `name` gets that of the first file. */
enum status dos_edit(enum hr_system system, struct disk *disk, const struct dos_edit *edit,
                     char name[DOS_NAME_SIZE], struct error *error);

struct dos_geometry {
    const char *name; /* "ss-sd-40" */
    const char *description;
};

/* A system's geometries in turn, the default first, and NULL after the last. */
const struct dos_geometry *dos_geometry_at(enum hr_system system, size_t index);
/* Fills an empty disk as the DOS would format it. `volume` is any text, which is made to fit. */
enum status dos_format(enum hr_system system, const char *geometry, const char *volume,
                       struct disk *disk, struct error *error);

#endif
