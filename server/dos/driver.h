/*
 * What a file system provides. A new DOS is one of these, and a row in proto/systems.h or another
 * driver's `second`.
 *
 * A driver knows where things are on its disks. All that is the same for every DOS is done for it:
 * finding a file by name, gathering its bytes, crossings and map faults, names in use, protection,
 * salvage, safe host names, and making a command complete or not at all.
 */
#ifndef HUBRING_DRIVER_H
#define HUBRING_DRIVER_H

#include "file_op.h"
#include "listing.h"
#include "plain_text.h"

enum bid {
    BID_NONE,
    BID_FORMAT, /* the tracks are as this system formats them, but others do so too */
    BID_SURE,   /* its directory is there, or a format that no other system has */
};

/* A file on its way to the host. */
struct file_export {
    const struct listing *listing;
    const struct dos_file *file;
    struct hr_span raw;
    struct hr_writer *content; /* to append to */
    const char *extension;     /* for the host name: ".vz". It starts as "" */
    bool unmarked;             /* the text is only to be read: see struct basic_job */
    /* Of FORM_TEXT. They start as false, NULL and empty. */
    bool basic;
    const struct glyph *charset;
    char warning[DOS_TEXT_SIZE];
    struct error *error;
};

struct driver {
    /*
     * Another DOS of the same system, or NULL. It gets the disks that only its probe is sure of,
     * and its scan can read just those that its probe is sure of.
     */
    const struct driver *second;
    enum bid (*probe)(const struct disk *disk);
    /* The scan starts zeroed. Use scan_watch and scan_add. */
    void (*scan)(const struct disk *disk, struct directory_scan *scan);
    /* Calls listing_begin and what follows it, or listing_refuse to say why it cannot. */
    void (*list)(struct listing *listing);

    /* As dos_geometry_at. `format` gets an index for which this is not NULL, and an empty disk. */
    const struct dos_geometry *(*geometry_at)(size_t index);
    void (*format)(size_t geometry, const char *volume, struct disk *disk);

    /* What its names have where a host's have a period, or 0. */
    char type_separator;
    /*
     * FORM_HOST and FORM_TEXT. A DOS with neither gives no files, and its note says why. What they
     * wrote before failing with STATUS_DAMAGED is given as salvage.
     */
    enum status (*to_host)(struct file_export *out);
    enum status (*to_text)(struct file_export *out);

    /* The kind of this system's host file that a DOS_PUT's content is, or NULL. */
    const char *(*recognise)(const struct dos_edit *edit);

    /* What follows is used only on a disk whose catalogue is writable. */

    /* The name for a DOS_PUT that gives none: from the content's header, else from host_name. */
    void (*default_name)(const struct dos_edit *edit, char name[DOS_NAME_SIZE]);
    /* A new name as the DOS would show it, or STATUS_BAD_REQUEST with the DOS's rule for names. */
    enum status (*parse_name)(const char *typed, char name[DOS_NAME_SIZE], struct error *error);
    /* A file that `put` or `copy` replaces has been removed already. */
    enum status (*put)(const struct file_op *op);
    /*
     * Stores op->source, which is not damaged, with all that its entry says. It may be from another
     * DOS of the system: what this one cannot record is then reported for the driver.
     */
    enum status (*copy)(const struct file_op *op);
    /* Frees only the sectors for which listing_is_alone. */
    enum status (*remove)(const struct file_op *op);
    enum status (*rename)(const struct file_op *op);
    /* The file is whole, and none of its sectors is in use. It gets the operation's name. */
    enum status (*undelete)(const struct file_op *op);
    /* STATUS_UNSUPPORTED for what the DOS does not record. */
    enum status (*attrib)(const struct file_op *op);
    /* NULL for a DOS that has no AUTO command. */
    enum status (*set_auto)(const struct file_op *op);
};

/* Never NULL: an unknown system gets that of HR_OTHER. */
const struct driver *driver_for(enum hr_system system);
/* That one, or its `second`. */
const struct driver *driver_of(enum hr_system system, const struct disk *disk);
extern const struct driver cpm_driver;

/* A `to_host` that gives the raw form. */
enum status export_raw(struct file_export *out);

/* Watches the cylinder of logical sector `n`. The scan's layout must be set. */
void scan_watch(struct directory_scan *scan, unsigned n);
/* Counts a live file, by any bytes that stand for its name. */
void scan_add(struct directory_scan *scan, struct hr_span name);

#endif
