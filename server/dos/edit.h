/* A command on one file: the rules that hold for every DOS. */
#ifndef HUBRING_EDIT_H
#define HUBRING_EDIT_H

#include "driver.h"

/* `op` has its disk, edit, result and error, and a copy's source. It may fail midway. */
enum status edit_one_file(enum hr_system system, struct file_op op);

enum status check_writable(const struct catalogue *catalogue, struct error *error);
/* The first of exactly that name, or NULL. */
const struct dos_file *live_file(const struct catalogue *catalogue, const char *name);
enum status check_name_unused(const struct file_op *op);
enum status remove_file(const struct driver *driver, struct file_op *op);

/* store.c */
enum status put_file(enum hr_system system, struct file_op *op);
enum status copy_file(enum hr_system system, struct file_op *op);

#endif
