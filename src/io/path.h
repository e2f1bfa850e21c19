/* File names. */
#ifndef BT_PATH_H
#define BT_PATH_H

#include <batten/status.h>
#include <stdbool.h>

/* In either case. `ending` is lower case, with its dot. */
bool bt_path_ends_with(const char *path, const char *ending);

bool bt_is_folder(const char *path);

/* Whether both exist and are one file, by whatever names. */
bool bt_same_file(const char *first, const char *second);

/* Sets the message "cannot VERB PATH: what errno says" and returns BATTEN_IO. */
batten_status bt_path_error(const char *verb, const char *path);

#endif
