/* Building error messages. */
#ifndef BT_ERROR_H
#define BT_ERROR_H

#include <batten/status.h>

enum { BT_MESSAGE_SIZE = 1024 }; /* of batten_last_error(), with its terminator */

#define bt_invalid(...)                                                                            \
  (batten_set_error(BATTEN_INVALID, __VA_ARGS__), (batten_status)BATTEN_INVALID)
#define bt_unsupported(...)                                                                        \
  (batten_set_error(BATTEN_UNSUPPORTED, __VA_ARGS__), (batten_status)BATTEN_UNSUPPORTED)

/* Returns from the calling function if `call` fails. */
#define BT_TRY(call)                                                                               \
  do {                                                                                             \
    const batten_status bt_status = (call);                                                        \
    if (__builtin_expect(bt_status != BATTEN_OK, 0))                                               \
      return bt_status;                                                                            \
  } while (0)

#define BT_REQUIRE(pointer) BT_TRY((pointer) ? BATTEN_OK : bt_invalid("%s is NULL", #pointer))

typedef struct {
  char text[32];
} bt_number_text;

/* The fewest digits that tell `value` from its neighbours, with a point under any locale. Use it as
 * an argument: bt_invalid("weight %s", bt_number(w).text). */
bt_number_text bt_number(double value);

#endif
