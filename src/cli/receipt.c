#include "cli/receipt.h"
#include "core/system/attribute.h"
#include "core/system/file.h"
#include "core/system/path.h"
#include <batten/version.h>
#include <inttypes.h>
#include <limits.h>

static const char ATTRIBUTE[] = "user.batten.receipt";

/* Of 64-bit FNV-1a. */
static const uint64_t OFFSET_BASIS = 14695981039346656037u;
static const uint64_t PRIME = 1099511628211u;

enum {
  DIGEST_SIZE = 17,    /* in hexadecimal, with a terminator */
  BLOCK_SIZE = 1 << 11 /* the most that goes in an attribute; ext4 has 4 KiB for all of a file's */
};

static uint64_t mix_text(uint64_t digest, const char *text) {
  for (size_t i = 0, size = strlen(text) + 1; i < size; i++)
    digest = (digest ^ (unsigned char)text[i]) * PRIME;
  return digest;
}

/* Doubles hold every count, size and second that can occur. */
static uint64_t mix_numbers(uint64_t digest, const double *numbers, size_t count) {
  for (size_t i = 0; i < count; i++) {
    uint64_t bits;
    memcpy(&bits, numbers + i, sizeof bits);
    for (size_t k = 0; k < sizeof bits; k++)
      digest = (digest ^ (bits >> CHAR_BIT * k & UCHAR_MAX)) * PRIME;
  }
  return digest;
}

static void add_stamp(cli_receipt *receipt, const char *path) {
  bt_file_stamp stamp;
  receipt->is_void |= !bt_file_stamp_of(path, &stamp);
  const double numbers[] = {(double)stamp.size, (double)stamp.seconds, (double)stamp.nanoseconds};
  receipt->digest = mix_numbers(receipt->digest, numbers, sizeof numbers / sizeof *numbers);
}

static void add_file(cli_receipt *receipt, const char *path, const char *name) {
  add_stamp(receipt, path);
  receipt->digest = mix_text(receipt->digest, name);
  receipt->is_void |= BT_APPEND(receipt->names, name, strlen(name) + 1) != BATTEN_OK;
}

void cli_receipt_begin(cli_receipt *receipt, char *const *inputs, size_t count,
                       const cli_mesh_settings *settings) {
  const batten_assembly_options *options = &settings->options;
  const double choices[] = {options->unit,
                            options->tolerance,
                            options->angle,
                            options->max_edge,
                            (double)options->grid[0],
                            (double)options->grid[1],
                            settings->up,
                            settings->shapes,
                            settings->split,
                            settings->join,
                            settings->gap,
                            options->prove != 0};
  const uint64_t digest =
      mix_text(mix_text(OFFSET_BASIS, batten_version()), settings->format->extension);
  *receipt =
      (cli_receipt){.digest = mix_numbers(digest, choices, sizeof choices / sizeof *choices)};
  for (size_t i = 0; i < count; i++) {
    char *real = NULL;
    bt_real_path(inputs[i], &real);
    receipt->digest = mix_text(receipt->digest, real ? real : inputs[i]);
    bt_release(real);
    add_stamp(receipt, inputs[i]);
  }
}

void cli_receipt_add_input(cli_receipt *receipt, const char *path) {
  char *real = NULL;
  bt_real_path(path, &real);
  add_file(receipt, path, real ? real : path);
  bt_release(real);
}

void cli_receipt_add_output(cli_receipt *receipt, const char *path) {
  add_file(receipt, path, bt_path_file_name(path));
}

void cli_receipt_release(cli_receipt *receipt) { BT_RELEASE(receipt->names); }

static batten_status name_beside(const char *output, const char *name, bt_chars *path) {
  const size_t folder = *name == '/' ? 0 : (size_t)(bt_path_file_name(output) - output);
  path->count = 0;
  BT_TRY(BT_APPEND(*path, output, folder));
  return bt_append_text(path, name);
}

/* Named by a hash, as the output's own name may leave no room for more. */
static batten_status name_hidden_file(const char *output, bt_chars *path) {
  char name[sizeof ".batten-" + DIGEST_SIZE];
  snprintf(name, sizeof name, ".batten-%016" PRIx64,
           mix_text(OFFSET_BASIS, bt_path_file_name(output)));
  return name_beside(output, name, path);
}

static batten_status spell(const cli_receipt *receipt, bt_chars *text) {
  char digest[DIGEST_SIZE];
  snprintf(digest, sizeof digest, "%016" PRIx64, receipt->digest);
  BT_TRY(BT_APPEND(*text, digest, DIGEST_SIZE));
  return BT_APPEND(*text, receipt->names.items, receipt->names.count);
}

static void write_hidden_file(const char *output, const bt_chars *text) {
  bt_chars path = {0};
  bt_file_writer writer;
  if (name_hidden_file(output, &path) == BATTEN_OK &&
      bt_file_writer_open(&writer, path.items) == BATTEN_OK) {
    bt_file_writer_write(&writer, text->items, text->count);
    bt_file_writer_close(&writer, BATTEN_OK);
  }
  BT_RELEASE(path);
}

void cli_receipt_keep(const cli_receipt *receipt, const char *output,
                      const cli_mesh_settings *settings) {
  bt_chars text = {0};
  if (!receipt->is_void && spell(receipt, &text) == BATTEN_OK) {
    const bool kept = !settings->split && text.count <= BLOCK_SIZE &&
                      bt_attribute_write(output, ATTRIBUTE, text.items, text.count);
    if (!kept && settings->resume)
      write_hidden_file(output, &text);
  }
  BT_RELEASE(text);
}

/* Whether a receipt that was kept is what the files would give now. */
static bool holds(const char *text, size_t size, const cli_receipt *begun, const char *output) {
  if (size <= DIGEST_SIZE || text[size - 1] != '\0')
    return false;
  cli_receipt now = *begun;
  bt_chars path = {0};
  for (const char *name = text + DIGEST_SIZE; name < text + size; name += strlen(name) + 1) {
    if (name_beside(output, name, &path) == BATTEN_OK)
      add_file(&now, path.items, name);
    else
      now.is_void = true;
  }
  bt_chars expected = {0};
  const bool same = !now.is_void && spell(&now, &expected) == BATTEN_OK &&
                    memcmp(expected.items, text, DIGEST_SIZE) == 0;
  BT_RELEASE(expected);
  BT_RELEASE(path);
  cli_receipt_release(&now);
  return same;
}

static bool hidden_file_holds(const cli_receipt *begun, const char *output) {
  bt_chars path = {0};
  bt_chars text = {0};
  FILE *file;
  if (name_hidden_file(output, &path) == BATTEN_OK &&
      bt_file_open(path.items, &file) == BATTEN_OK) {
    const size_t size = (size_t)bt_file_size(file);
    if (BT_RESERVE(text, size) == BATTEN_OK)
      text.count = fread(text.items, 1, size, file);
    fclose(file);
  }
  const bool result = holds(text.items, text.count, begun, output);
  BT_RELEASE(text);
  BT_RELEASE(path);
  return result;
}

bool cli_is_finished(char *const *inputs, size_t count, const char *output,
                     const cli_mesh_settings *settings) {
  cli_receipt begun;
  cli_receipt_begin(&begun, inputs, count, settings);
  char text[BLOCK_SIZE];
  const size_t size = bt_attribute_read(output, ATTRIBUTE, text, sizeof text);
  return holds(text, size, &begun, output) || hidden_file_holds(&begun, output);
}
