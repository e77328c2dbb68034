#include "memory.h"

#include <stdio.h>
#include <string.h>

static void *checked(void *data)
{
    if (data)
        return data;
    fputs("hubring: out of memory\n", stderr);
    abort();
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1));
}

void *reallocate(void *data, size_t size)
{
    return checked(realloc(data, size ? size : 1));
}

char *copy_text(const char *text)
{
    return checked(strdup(text));
}

char *vformat_text(const char *format, va_list arguments)
{
    char *text;
    return checked(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *format_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = vformat_text(format, arguments);
    va_end(arguments);
    return text;
}

struct hr_writer growing_writer(void)
{
    return (struct hr_writer){.resize = reallocate};
}
