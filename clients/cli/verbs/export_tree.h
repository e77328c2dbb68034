/* Saving many disks at the paths that the server plans for them, with a manifest. */
#ifndef HUBRING_EXPORT_TREE_H
#define HUBRING_EXPORT_TREE_H

#include "call.h"

/* For `export --all`, into the folder -o. Gives the exit status. */
int export_tree(struct call *call);

#endif
