#include "core/habit.h"

enum {
  TURN = 4, /* calls each way: the first ones wake threads and move cache lines */
  TRIAL = 2 * TURN,
  SHORTEST_REST = 128,
  LONGEST_REST = 4096
};

bool bt_habit_shares(bt_habit *habit, bool guess) {
  if (habit->rest == 0 && habit->calls == 0)
    habit->shared = guess;
  return habit->shared != (habit->calls >= TURN && habit->calls < TRIAL);
}

static void end_trial(bt_habit *habit) {
  const bool shared = habit->least[true] < habit->least[false];
  const bool confirmed = habit->rest > 0 && shared == habit->shared;
  habit->rest = !confirmed                   ? SHORTEST_REST
                : habit->rest < LONGEST_REST ? 2 * habit->rest
                                             : LONGEST_REST;
  habit->shared = shared;
}

void bt_habit_record(bt_habit *habit, bool shared, double time) {
  if (habit->calls < TRIAL && (habit->calls % TURN == 0 || time < habit->least[shared]))
    habit->least[shared] = time;
  if (++habit->calls == TRIAL)
    end_trial(habit);
  else if (habit->calls == TRIAL + habit->rest)
    habit->calls = 0;
}
