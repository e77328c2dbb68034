/* The table of containers. A new one is a row here, and a file that defines NAME_container. */
#ifndef HUBRING_CONTAINERS_H
#define HUBRING_CONTAINERS_H

/* A build may add rows from outside the tree, as the tests do. */
#ifndef MORE_CONTAINERS
#define MORE_CONTAINERS(X)
#endif

/* clang-format off */
#define CONTAINERS(X) \
    X(vz)             \
    X(jv1)            \
    X(jv3)            \
    X(dmk)            \
    X(v9t9)           \
    X(pc99)           \
    X(imd)            \
    X(hfe)            \
    X(mfi)            \
    X(raw)            \
    MORE_CONTAINERS(X)
/* clang-format on */

#define X(name) extern const struct container name##_container;
CONTAINERS(X)
#undef X

#endif
