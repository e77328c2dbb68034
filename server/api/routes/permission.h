/* Applies the library's rights to the disks that a call names, as its route's row says. */
#ifndef HUBRING_PERMISSION_H
#define HUBRING_PERMISSION_H

#include "call.h"

/* Before the body is parsed: the call's disk. A bulk change asks again for each of its disks. */
enum status permission_check_disk(struct call *call);
/* Once the arguments are complete: the disks among them must be ones that the caller can see. */
enum status permission_check_arguments(struct call *call);

#endif
