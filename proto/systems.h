/*
 * The table of systems. A new one is a row at its end, and a file in server/dos that defines
 * NAME_driver. A row's place is its number on the wire and in databases, so rows never move.
 *
 *     X(CONSTANT, name, label, title, containers, flags)
 *
 * `containers` are the best for its disks, in order: those that its emulators take, then the
 * roomiest. A new disk starts in the first.
 */
#ifndef HUBRING_SYSTEMS_H
#define HUBRING_SYSTEMS_H

enum hr_system_flag {
    HR_HAS_MARKS = 1,      /* its controller writes data marks besides FB */
    HR_PROTECTS_FILES = 2, /* its DOS has a protection flag for each file */
    HR_COUNTS_FROM_1 = 4,  /* the first sector of a track is usually 1, and not 0 */
};

/* A build may add rows from outside the tree, as the tests do. */
#ifndef HR_MORE_SYSTEMS
#define HR_MORE_SYSTEMS(X)
#endif

#define HR_SYSTEMS(X)                                                                           \
    X(OTHER, other, "Other", "Another system", "imd dmk jv3", HR_HAS_MARKS | HR_COUNTS_FROM_1)  \
    X(LASER, laser, "Laser", "Laser 110/210/310, VZ200/300", "vz dmk imd", 0)                   \
    X(GENIE, genie, "Genie", "Genie I/II/III, TRS-80", "dmk jv3 imd",                           \
      HR_HAS_MARKS | HR_PROTECTS_FILES)                                                         \
    X(TI99, ti99, "TI-99/4", "TI-99/4 and 4A", "v9t9 hfe dmk imd",                              \
      HR_HAS_MARKS | HR_PROTECTS_FILES)                                                         \
    X(DAI, dai, "DAI", "DAI Personal Computer", "raw imd dmk", HR_HAS_MARKS | HR_COUNTS_FROM_1) \
    HR_MORE_SYSTEMS(X)

enum hr_system {
#define X(constant, ...) HR_##constant,
    HR_SYSTEMS(X)
#undef X
    HR_SYSTEM_COUNT
};

#endif
