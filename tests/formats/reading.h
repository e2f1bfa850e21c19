/* Reading text as a file, and measuring what comes out. */
#ifndef TESTS_READING_H
#define TESTS_READING_H

#include <batten/io.h>
#include <criterion/criterion.h>
#include <math.h>

/* The file's name is random, with this ending. The model lasts until the next read. */
const batten_model *read_text(const char *ending, const char *format, ...) BATTEN_PRINTF(2, 3);
const batten_model *read_corpus(const char *path);

/* The whole file fails, with `cause` in the message. */
void expect_failure(const char *ending, const char *text, const char *cause);
void expect_refusal(const batten_model *model, size_t index, const char *cause);

/* How many were not read of the kinds whose name holds `what`. */
size_t omitted(const batten_model *model, const char *what);

/* Asserts that the shape was read. */
const batten_shape *shape_at(const batten_model *model, size_t index);

void expect_point(const batten_model *model, size_t index, double u, double x, double y, double z);
double curve_length(const batten_model *model, size_t index);
double mesh_area(const batten_model *model, size_t index, double tolerance);

#endif
