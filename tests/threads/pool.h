/* A job system of the simplest kind: threads that sleep, and one loop at a time. The caller only
 * waits, so all the work is done on other threads, and a nested loop would fail. */
#ifndef TESTS_POOL_H
#define TESTS_POOL_H

#include "threads/cases.h"
#include <batten/threads.h>
#include <pthread.h>
#include <stdbool.h>

enum { POOL_THREADS = 3 };

typedef struct {
  pthread_mutex_t lock;
  pthread_cond_t changed;
  pthread_t threads[POOL_THREADS];
  batten_work_fn *work;
  const void *job;
  size_t count, started, finished;
  size_t loops, largest_count;
  bool is_closed;
} pool;

static inline void *pool_serve(void *context) {
  pool *p = context;
  pthread_mutex_lock(&p->lock);
  while (!p->is_closed) {
    if (p->started == p->count) {
      pthread_cond_wait(&p->changed, &p->lock);
      continue;
    }
    const size_t item = p->count - ++p->started; /* any order will do */
    pthread_mutex_unlock(&p->lock);
    p->work(p->job, item, item + 1);
    pthread_mutex_lock(&p->lock);
    p->finished++;
    pthread_cond_broadcast(&p->changed);
  }
  pthread_mutex_unlock(&p->lock);
  return NULL;
}

static inline void pool_parallel_for(void *context, batten_work_fn *work, const void *job,
                                     size_t count) {
  pool *p = context;
  pthread_mutex_lock(&p->lock);
  CHECK(p->finished == p->count && count >= 2 && count <= POOL_THREADS);
  p->work = work;
  p->job = job;
  p->count = count;
  p->started = 0;
  p->finished = 0;
  p->loops++;
  p->largest_count = count > p->largest_count ? count : p->largest_count;
  pthread_cond_broadcast(&p->changed);
  while (p->finished < count)
    pthread_cond_wait(&p->changed, &p->lock);
  pthread_mutex_unlock(&p->lock);
}

static inline void pool_start(pool *p) {
  *p = (pool){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
  for (int i = 0; i < POOL_THREADS; i++)
    CHECK(pthread_create(p->threads + i, NULL, pool_serve, p) == 0);
  OK(batten_set_parallel_for(pool_parallel_for, p, POOL_THREADS));
}

static inline void pool_stop(pool *p) {
  OK(batten_set_parallel_for(NULL, NULL, 0));
  pthread_mutex_lock(&p->lock);
  p->is_closed = true;
  pthread_cond_broadcast(&p->changed);
  pthread_mutex_unlock(&p->lock);
  for (int i = 0; i < POOL_THREADS; i++)
    pthread_join(p->threads[i], NULL);
}

#endif
