#include "core/habit.h"
#include <criterion/criterion.h>

/* How many of the calls use threads. The first after a change of way is slow, as in life. */
static int shared_calls(bt_habit *habit, bool guess, int calls, double alone, double together) {
  int count = 0;
  for (bool previous = habit->shared; calls-- > 0;) {
    const bool shared = bt_habit_shares(habit, guess);
    bt_habit_record(habit, shared, (shared ? together : alone) * (shared == previous ? 1 : 10));
    count += shared, previous = shared;
  }
  return count;
}

Test(habit, a_few_calls_follow_the_guess) {
  cr_expect_eq(shared_calls(&(bt_habit){0}, false, 4, 2, 1), 0);
  cr_expect_eq(shared_calls(&(bt_habit){0}, true, 4, 1, 2), 4);
}

Test(habit, many_calls_go_the_faster_way_whatever_the_guess) {
  for (int guess = 0; guess < 2; guess++) {
    cr_expect_gt(shared_calls(&(bt_habit){0}, guess, 1000, 1.2, 1), 980);
    cr_expect_lt(shared_calls(&(bt_habit){0}, guess, 1000, 1, 1.2), 20);
  }
}

Test(habit, follows_a_change_in_the_machine) {
  bt_habit habit = {0};
  cr_expect_gt(shared_calls(&habit, true, 100000, 2, 1), 99800);
  shared_calls(&habit, true, 5000, 1, 2);
  cr_expect_lt(shared_calls(&habit, true, 10000, 1, 2), 50);
}
