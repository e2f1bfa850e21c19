/* Who runs the library's parallel work: OpenMP, or your own job system.
 *
 * With either, every thread works in the caller's floating-point mode and is left in its own, and
 * keeps its own batten_last_error(). With OpenMP:
 *
 * - Idle threads spin for about 10 ms after a call. So `threads` = 0 takes another thread only for
 *   each 15 ms of work, in one call or in calls with little pause between them, and only within the
 *   free cores and a container's CPU quota. To learn those it reads files of /proc and /sys.
 * - A calling thread keeps its largest team while it has a use for it, so warm frames do not
 *   allocate. OpenMP does allocate when the team grows, when it shrinks (after two seconds of
 *   smaller calls, or for a call of 0.2 s), and if your own parallel regions have another size.
 * - If a process with several threads forks, the child's first thread works alone: OpenMP's threads
 *   are not copied, and it would wait for them for ever.
 * - Once threads have started, OpenMP's runtime stays loaded, so dlclose() of Batten is safe.
 * - The runtime ends the process if it cannot start a thread or allocate a team. Batten cannot
 *   prevent that. Where it must not happen, pass `threads` = 1 or set a parallel-for. */
#ifndef BATTEN_THREADS_H
#define BATTEN_THREADS_H

#include <batten/options.h>

BATTEN_BEGIN_C

/* Does the items begin to end - 1 of a job. */
typedef void batten_work_fn(const void *job, size_t begin, size_t end);

/* Must call work(job, begin, end) on ranges that cover 0 to count - 1 once, and return when all
 * those calls have. They may run on any threads, the caller's too, and in any order or one by one.
 * `count` is at least 2. Each item is one thread's part, so give each its own task; one that starts
 * late finds little left to do. Evaluation needs 80 KB of stack there.
 *
 * It is called on whichever threads call Batten, perhaps at once, but never from within `work`. */
typedef void batten_parallel_for_fn(void *context, batten_work_fn *work, const void *job,
                                    size_t count);

/* Has `parallel_for` take OpenMP's place in every call of the process, also in a build without
 * OpenMP. `threads` is how many it can run at once. A call is shared among no more, nor among more
 * than its options allow; by default, each gets about 20 microseconds of work or more. NULL
 * restores OpenMP. No other thread may be in a call meanwhile. BATTEN_INVALID if there is a
 * `parallel_for` and `threads` is less than 1. */
BATTEN_API batten_status batten_set_parallel_for(batten_parallel_for_fn *parallel_for,
                                                 void *context, int threads);

/* For code layered on Batten, such as a file reader: runs `work` over `items` on the threads that
 * a call of Batten's would get. `nanoseconds` is roughly what one thread needs for them all, and
 * `threads` is as in batten_options. Calls from within shared work stay on their thread.
 * BATTEN_INVALID for a NULL `work`, a reversed range, or a number that is negative or NaN. */
BATTEN_API batten_status batten_share_work(batten_work_fn *work, const void *job,
                                           batten_range items, double nanoseconds, int threads);

/* No call made from here with this value of `threads` gets more threads than this. At least 1. */
BATTEN_API size_t batten_max_threads(int threads);

BATTEN_END_C
#endif
