/* Who runs the library's parallel work. */
#ifndef BATTEN_THREADS_H
#define BATTEN_THREADS_H

#endif
