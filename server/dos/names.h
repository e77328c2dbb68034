/* File names: on the disk, as typed, and on the host. */
#ifndef HUBRING_NAMES_H
#define HUBRING_NAMES_H

#include "dos.h"

/* A padded field as text: no trailing spaces, and \xNN for whatever is not printable ASCII. */
void name_show(char *out, size_t size, struct hr_span field);
/* Writes a field of `size` bytes: as much of `name` as fits, then spaces. */
void name_put(struct hr_writer *writer, const char *name, size_t size);
/* Writes "NAME/TYP", or with another separator "NAME.TYP", as fields of 8 and 3 bytes. */
void name_put_typed(struct hr_writer *writer, const char *name, char separator);
/* Raises the case of ASCII letters in place. */
void name_raise(char *name);
/*
 * Makes any text fit: at most `length` ASCII characters, in capitals. Letters, digits and those in
 * `others` stay, and the rest are left out. `out` has room for `length` + 1.
 */
void name_fit(char *out, size_t length, struct hr_span text, const char *others);

/* "a/b/hello.txt" has the stem "hello" and the extension "txt". NULL gives empty spans. */
struct hr_span host_stem(const char *path);
struct hr_span host_extension(const char *path);
/* Whatever its case. */
bool host_extension_is(const char *path, const char *extension);
/* A file name that is safe on any host: never a path, hidden, an option or a device. */
void host_name_for(char *out, size_t size, const char *name, const char *extension);

/*
 * The live or the deleted file of that name. An exact match wins, and the first of several, as in
 * the DOS. Otherwise case is ignored: STATUS_NOT_FOUND or STATUS_AMBIGUOUS.
 */
enum status name_find(const struct catalogue *catalogue, const char *name, bool deleted,
                      const struct dos_file **file, struct error *error);
/* Where other live files have this one's name, adds to `warning` which of them it is. */
void name_warn_of_duplicates(const struct catalogue *catalogue, const struct dos_file *file,
                             char warning[DOS_WARNING_SIZE]);

#endif
