/* Shows the input lines on the log: their levels at the start, and the first change of each. */
#ifndef HUBRING_SELF_TEST_H
#define HUBRING_SELF_TEST_H

enum {
    SELF_TEST_WRITE_DATA = 1 << 7, /* beside the bits of enum input */
};

void self_test_start(unsigned active);
void self_test_note(unsigned changed);

#endif
