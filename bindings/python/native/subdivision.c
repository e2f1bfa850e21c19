/* Catmull-Clark and Loop subdivision. */
#include "module.h"

static size_t count_corners(const batten_cage *cage) {
  size_t count = 0;
  for (size_t i = 0; cage->face_sizes && i < cage->face_count; i++)
    count += cage->face_sizes[i];
  return count;
}

/* The caller frees them with PyMem_Free(). */
static batten_crease *take_creases(btp_call *call, PyObject *ends_array, PyObject *sharpness_array,
                                   size_t *count) {
  const uint32_t *ends = btp_rows(call, ends_array, "creases", BTP_INDEX, 2, count);
  const double *sharpness = btp_input(call, sharpness_array, "sharpness", BTP_DOUBLE, *count);
  if (call->failed)
    return NULL;
  batten_crease *creases = PyMem_Calloc(*count, sizeof *creases);
  if (!creases) {
    PyErr_NoMemory();
    call->failed = true;
    return NULL;
  }
  for (size_t i = 0; i < *count; i++)
    creases[i] = (batten_crease){{ends[2 * i], ends[2 * i + 1]}, sharpness[i]};
  return creases;
}

static PyObject *describe(batten_subdivision *subdivision, size_t controls) {
  const batten_subdivision_desc desc = batten_subdivision_describe(subdivision);
  PyObject *owner = btp_wrap((btp_handle){BTP_SUBDIVISION, subdivision, .controls = controls});
  if (!owner)
    return NULL;
  const size_t corners = desc.face_count * (size_t)desc.face_size;
  PyObject *result = Py_BuildValue(
      "OiNNn", owner, desc.face_size, btp_lend(owner, desc.corners, corners * sizeof(uint32_t)),
      btp_lend(owner, desc.welded, desc.vertex_count * sizeof(uint32_t)),
      (Py_ssize_t)desc.scratch_size);
  Py_DECREF(owner);
  return result;
}

BTP_FUNCTION(create_subdivision) {
  PyObject *sizes, *corners, *crease_ends, *sharpness;
  Py_ssize_t vertex_count, max_faces;
  int scheme;
  batten_subdivision_options options = {0};
  if (!PyArg_ParseTuple(arguments, "nOOOOiipppn", &vertex_count, &sizes, &corners, &crease_ends,
                        &sharpness, &scheme, &options.levels, &options.limit, &options.normals,
                        &options.smooth_corners, &max_faces))
    return NULL;
  if (vertex_count < 0 || max_faces < 0)
    return PyErr_Format(PyExc_ValueError, "vertex_count or max_faces is negative");
  options.scheme = (batten_scheme)scheme;
  options.max_faces = (size_t)max_faces;
  btp_call call = {0};
  batten_cage cage = {.vertex_count = (size_t)vertex_count};
  cage.face_sizes = btp_rows(&call, sizes, "face sizes", BTP_INDEX, 1, &cage.face_count);
  cage.corners = btp_input(&call, corners, "corners", BTP_INDEX, count_corners(&cage));
  batten_crease *creases = take_creases(&call, crease_ends, sharpness, &cage.crease_count);
  cage.creases = creases;
  batten_subdivision *subdivision = NULL;
  BTP_RUN(&call, batten_subdivision_create(&cage, &options, &subdivision));
  PyMem_Free(creases);
  return btp_finish(&call) ? describe(subdivision, cage.vertex_count) : NULL;
}

BTP_FUNCTION(subdivide) {
  PyObject *object, *control_array, *scratch_array, *out, *normals_array;
  int is_single, dim;
  batten_options options = {0};
  if (!PyArg_ParseTuple(arguments, "OpiOOOOi", &object, &is_single, &dim, &control_array,
                        &scratch_array, &out, &normals_array, &options.threads))
    return NULL;
  btp_call call = {0};
  const btp_type type = btp_real(is_single);
  const btp_handle handle = btp_unwrap(&call, object, BTP_SUBDIVISION);
  const batten_subdivision_desc desc = batten_subdivision_describe(handle.object);
  const void *control =
      btp_input(&call, control_array, "control", type, btp_product(handle.controls, (size_t)dim));
  void *scratch = btp_output(&call, scratch_array, "scratch", BTP_BYTE, desc.scratch_size);
  void *points = btp_output(&call, out, "out", type, btp_product(desc.vertex_count, (size_t)dim));
  void *normals = btp_optional_output(&call, normals_array, "normals", type, 3 * desc.vertex_count);
  BTP_RUN(&call, BTP_EITHER(is_single, batten_subdivision_eval, handle.object, dim, control,
                            scratch, points, normals, &options));
  return btp_finish_with_none(&call);
}

PyMethodDef btp_subdivision_functions[] = {
    BTP_ENTRY(create_subdivision), BTP_ENTRY(subdivide), {0}};
