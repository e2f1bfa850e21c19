/* From a file to its placed mesh, parts and problems. */
#include "interrupt.h"
#include "module.h"
#include <batten/assembly.h>
#include <math.h>

typedef struct {
  char *name;
  bool in_memory;
  const void *bytes;
  size_t size;
  batten_assembly_options options;
  batten_assembly *assembly;
  batten_mesh *mesh;
} tessellation;

static int should_stop(void *watch, size_t faces_done, size_t face_count) {
  (void)faces_done;
  (void)face_count;
  return btp_is_interrupted(watch);
}

static batten_status read_and_mesh(tessellation *job) {
  batten_status status = job->in_memory
                             ? batten_assembly_read_memory(job->name, job->bytes, job->size,
                                                           &job->options, &job->assembly)
                             : batten_assembly_read(job->name, &job->options, &job->assembly);
  if (status == BATTEN_OK)
    status = batten_assembly_tessellate(job->assembly, &job->options);
  if (status == BATTEN_OK)
    status = batten_assembly_placed_mesh(job->assembly, &job->mesh);
  return status;
}

static PyObject *describe_index(size_t index) {
  return index == BATTEN_NO_INDEX ? Py_NewRef(Py_None) : PyLong_FromSize_t(index);
}

static PyObject *describe_instance(const batten_assembly *assembly, size_t index) {
  const batten_instance *instance = batten_assembly_instance(assembly, index);
  const batten_body *body = batten_assembly_body(assembly, instance->body);
  const batten_mesh *mesh = body ? body->mesh : NULL;
  return Py_BuildValue("NNNy#nn", btp_text(*instance->name || !body ? instance->name : body->name),
                       describe_index(instance->parent), describe_index(instance->body),
                       (const char *)instance->placement, (Py_ssize_t)sizeof instance->placement,
                       (Py_ssize_t)(mesh ? mesh->vertex_count : 0),
                       (Py_ssize_t)(mesh ? mesh->triangle_count : 0));
}

static PyObject *describe_problem(const batten_assembly *assembly, size_t index) {
  return btp_text(batten_assembly_problem(assembly, index));
}

static PyObject *list_of(const batten_assembly *assembly, size_t count,
                         PyObject *(*describe)(const batten_assembly *, size_t)) {
  PyObject *list = PyList_New((Py_ssize_t)count);
  for (size_t i = 0; list && i < count; i++) {
    PyObject *item = describe(assembly, i);
    if (!item || PyList_SetItem(list, (Py_ssize_t)i, item) != 0)
      Py_CLEAR(list);
  }
  return list;
}

/* The triangles of one of the file's faces, as PATCH in batten/_mesh.py reads them. */
typedef struct {
  uint32_t triangle_count;
  float rgba[4];
} patch;

static PyObject *describe_patches(const batten_assembly *assembly, const batten_mesh *mesh) {
  PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(mesh->face_count * sizeof(patch)));
  if (!bytes)
    return NULL;
  char *patches = PyBytes_AsString(bytes);
  size_t placed = 0;
  for (size_t i = 0; i < batten_assembly_instance_count(assembly); i++) {
    const batten_instance *instance = batten_assembly_instance(assembly, i);
    const batten_body *body = batten_assembly_body(assembly, instance->body);
    for (size_t k = 0; body && k < body->face_count; k++, placed++) {
      const batten_colour *colour =
          instance->colour.given ? &instance->colour : body->face_colours + k;
      patch next = {(uint32_t)mesh->faces[placed].triangle_count, {NAN, NAN, NAN, NAN}};
      if (colour->given)
        memcpy(next.rgba, colour->rgba, sizeof next.rgba);
      memcpy(patches + placed * sizeof next, &next, sizeof next);
    }
  }
  return bytes;
}

/* Takes the mesh over. */
static PyObject *describe_result(const batten_assembly *assembly, batten_mesh *mesh) {
  PyObject *owner = btp_wrap((btp_handle){.kind = BTP_MESH, .object = mesh});
  if (!owner)
    return NULL;
  const size_t column = mesh->vertex_count * sizeof(double);
  PyObject *result = Py_BuildValue(
      "(NNNNN)NNNNdddn", btp_lend_writable(owner, mesh->positions, 3 * column),
      btp_lend_writable(owner, mesh->normals, 3 * column),
      btp_lend_writable(owner, mesh->uv, 2 * column),
      btp_lend_writable(owner, mesh->welded, mesh->vertex_count * sizeof(uint32_t)),
      btp_lend_writable(owner, mesh->triangles, 3 * mesh->triangle_count * sizeof(uint32_t)),
      describe_patches(assembly, mesh),
      list_of(assembly, batten_assembly_instance_count(assembly), describe_instance),
      list_of(assembly, batten_assembly_problem_count(assembly), describe_problem),
      btp_text(batten_assembly_warning(assembly)), batten_assembly_unit(assembly), mesh->tolerance,
      mesh->deviation, (Py_ssize_t)mesh->open_edges);
  Py_DECREF(owner);
  return result;
}

BTP_FUNCTION(tessellate) {
  PyObject *name, *content;
  tessellation job = {.options = {.size = sizeof job.options, .progress = should_stop}};
  batten_assembly_options *options = &job.options;
  Py_ssize_t max_triangles;
  int prove;
  if (!PyArg_ParseTuple(arguments, "SOddddnpi", &name, &content, &options->tolerance,
                        &options->angle, &options->max_edge, &options->unit, &max_triangles, &prove,
                        &options->threads))
    return NULL;
  if (PyBytes_AsStringAndSize(name, &job.name, NULL) != 0)
    return NULL;
  if (max_triangles < 0)
    return PyErr_Format(PyExc_ValueError, "max_triangles is negative");
  options->max_triangles = (size_t)max_triangles;
  options->prove = (size_t)prove;
  btp_call call = {0};
  job.in_memory = content != Py_None;
  if (job.in_memory)
    job.bytes = btp_rows(&call, content, "the content", BTP_BYTE, 1, &job.size);
  if (!call.failed) {
    btp_watch watch = btp_watch_begin();
    options->progress_context = &watch;
    const batten_status status = read_and_mesh(&job);
    btp_watch_end(&watch);
    /* A signal may come too late to stop the job. */
    btp_check(&call, PyErr_Occurred() ? BATTEN_CANCELLED : status);
  }
  PyObject *result = NULL;
  if (btp_finish(&call) && job.mesh)
    result = describe_result(job.assembly, job.mesh);
  else
    batten_mesh_destroy(job.mesh);
  batten_assembly_destroy(job.assembly);
  return result;
}

PyMethodDef btp_tessellation_functions[] = {BTP_ENTRY(tessellate), {0}};
