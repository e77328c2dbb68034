/*
 * Shows on the log that each input line is wired: its level at the start, and its first rise and
 * fall. It only looks, so it is always on. Only write data moves faster than it is polled.
 */
#ifndef HUBRING_CABLE_SELF_TEST_H
#define HUBRING_CABLE_SELF_TEST_H

/* Once the pins are inputs. */
void self_test_start(void);
void self_test_poll(void);

#endif
