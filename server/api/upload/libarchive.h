/* libarchive, which is loaded for the first archive: archive_read_new is libarchive.read_new. */
#ifndef HUBRING_LIBARCHIVE_H
#define HUBRING_LIBARCHIVE_H

#include <archive.h>
#include <archive_entry.h>

#include "status.h"

#define LIBARCHIVE_FUNCTIONS(X)         \
    X(entry_filetype)                   \
    X(entry_free)                       \
    X(entry_hardlink)                   \
    X(entry_is_encrypted)               \
    X(entry_new)                        \
    X(entry_pathname)                   \
    X(entry_set_mode)                   \
    X(entry_set_mtime)                  \
    X(entry_set_pathname)               \
    X(entry_set_size)                   \
    X(entry_size)                       \
    X(entry_size_is_set)                \
    X(error_string)                     \
    X(filter_bytes)                     \
    X(format)                           \
    X(read_data)                        \
    X(read_free)                        \
    X(read_has_encrypted_entries)       \
    X(read_header_position)             \
    X(read_new)                         \
    X(read_next_header)                 \
    X(read_open1)                       \
    X(read_set_callback_data)           \
    X(read_set_read_callback)           \
    X(read_set_seek_callback)           \
    X(read_support_filter_bzip2)        \
    X(read_support_filter_compress)     \
    X(read_support_filter_gzip)         \
    X(read_support_filter_lzip)         \
    X(read_support_filter_xz)           \
    X(read_support_filter_zstd)         \
    X(read_support_format_7zip)         \
    X(read_support_format_cab)          \
    X(read_support_format_lha)          \
    X(read_support_format_rar)          \
    X(read_support_format_rar5)         \
    X(read_support_format_raw)          \
    X(read_support_format_tar)          \
    X(read_support_format_zip)          \
    X(read_support_format_zip_seekable) \
    X(write_close)                      \
    X(write_data)                       \
    X(write_finish_entry)               \
    X(write_free)                       \
    X(write_header)                     \
    X(write_new)                        \
    X(write_open)                       \
    X(write_set_bytes_per_block)        \
    X(write_set_format_zip)

/* Set once, by libarchive_load. */
extern struct libarchive {
#define X(name) __typeof__(archive_##name) *name; /* NOLINT(bugprone-macro-parentheses) */
    LIBARCHIVE_FUNCTIONS(X)
#undef X
} libarchive;

enum status libarchive_load(struct error *error);

#endif
