/* File names. */
#ifndef BT_PATH_H
#define BT_PATH_H

#include <batten/status.h>
#include <stdbool.h>

/* In either case. `ending` is lower case, with its dot. */
bool bt_path_ends_with(const char *path, const char *ending);

/* Sets the message "cannot VERB PATH: what errno says" and returns BATTEN_IO. */
batten_status bt_path_error(const char *verb, const char *path);

#endif
