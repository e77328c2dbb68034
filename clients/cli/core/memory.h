/* Memory. These functions end the program where there is none. */
#ifndef HUBRING_MEMORY_H
#define HUBRING_MEMORY_H

#include <stdarg.h>
#include <stdlib.h>

#include "bytes.h"

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#define NEVER_NULL __attribute__((returns_nonnull))

/* Zeroed. */
void *allocate(size_t count, size_t size) NEVER_NULL;
void *reallocate(void *data, size_t size) NEVER_NULL;

/* The caller frees these. */
char *copy_text(const char *text) NEVER_NULL;
char *format_text(const char *format, ...) PRINTF_LIKE(1) NEVER_NULL;
char *vformat_text(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0))) NEVER_NULL;

/* An empty writer that grows. The caller frees its `data`. */
struct hr_writer growing_writer(void);

#endif
