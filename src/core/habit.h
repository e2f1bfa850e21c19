/* Whether threads pay for a call of a few microseconds depends on the machine, on its load and on
 * where the data is cached, by more than any estimate can allow for. But such a call matters only
 * if it is made again and again, and then both ways can be timed. */
#ifndef BT_HABIT_H
#define BT_HABIT_H

#include <stdbool.h>

/* Start from zeros. */
typedef struct {
  unsigned calls;  /* since the latest trial began */
  unsigned rest;   /* calls between that trial and the next; 0 until one has ended */
  bool shared;     /* the way that it keeps to */
  double least[2]; /* times in the trial, indexed by `shared` */
} bt_habit;

/* Whether the next call should use threads. `guess` is followed until a trial has been made. */
bool bt_habit_shares(bt_habit *habit, bool guess);

/* After that call. */
void bt_habit_record(bt_habit *habit, bool shared, double time);

#endif
