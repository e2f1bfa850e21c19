#include "core/share.h"
#include "core/error.h"
#include <string.h>

enum {
  MIN_NS_PER_PIECE = 160000, /* hides the cost of handing a piece out and of starting on it */
  MAX_PIECES_PER_SHARE = 32  /* more would balance the load no better */
};

/* Long batches go out in more pieces than shares, so that a slow or busy core takes fewer. */
void bt_shares_init(bt_shares *shares, const bt_batch *batch, size_t count) {
  const size_t last = batch->items.end - batch->items.begin - 1;
  const double spare = batch->cost / ((double)count * MIN_NS_PER_PIECE);
  const size_t pieces =
      count * (spare < MAX_PIECES_PER_SHARE ? (size_t)spare + 1 : MAX_PIECES_PER_SHARE);
  shares->batch = *batch;
  shares->piece_length = last / pieces + 1;
  shares->piece_count = last / shares->piece_length + 1;
  atomic_init(&shares->next_piece, count);
  fegetenv(&shares->environment);
}

/* Each share starts with a piece of its own. A short batch has no others, so a thread finds its
 * part in its cache the next time. */
static void run_pieces(bt_shares *shares, size_t piece) {
  const bt_batch *batch = &shares->batch;
  while (piece < shares->piece_count) {
    const size_t begin = batch->items.begin + piece * shares->piece_length;
    const size_t length = bt_min_size(shares->piece_length, batch->items.end - begin);
    batch->work(batch->job, begin, begin + length);
    piece = atomic_fetch_add_explicit(&shares->next_piece, 1, memory_order_relaxed);
  }
}

/* The thread is the host's, so it gets its own mode and message back. */
void bt_shares_run(bt_shares *shares, size_t share) {
  char message[BT_MESSAGE_SIZE];
  memcpy(message, batten_last_error(), strlen(batten_last_error()) + 1);
  fenv_t own;
  fegetenv(&own);
  fesetenv(&shares->environment);
  run_pieces(shares, share);
  fesetenv(&own);
  if (strcmp(message, batten_last_error()) != 0)
    batten_set_error(BATTEN_OK, "%s", message);
}
