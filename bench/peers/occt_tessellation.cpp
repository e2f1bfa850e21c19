/* From an IGES file to a mesh in memory, on all cores. The two make different meshes, so the output
 * is only how many faces have triangles; tests/occt compares the meshes themselves. */
#include "harness.h"
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <batten/io.h>
#include <filesystem>

namespace bench {
namespace {

constexpr const char *HAMMER = "/usr/share/opencascade/data/iges/hammer.iges"; /* from occt-misc */
constexpr double HAMMER_DIAGONAL = 40854.049;

struct TessellationJob : Job {
  struct Case {
    double share; /* of the diagonal */
  };

  double tolerance;

  explicit TessellationJob(const Case &c) : tolerance(c.share * HAMMER_DIAGONAL) {
    set_output(1, 1, false);
  }
};

const Workloads<TessellationJob> workloads = {{"hammer/1e-4", {1e-4}}};

void with_batten(TessellationJob &job) {
  batten_model *model = nullptr;
  require(batten_model_read(HAMMER, &model));
  const std::shared_ptr<batten_model> owner(model, batten_model_destroy);
  std::vector<batten_face> faces;
  for (size_t i = 0; i < batten_model_shape_count(model); i++) {
    const batten_shape &s = *batten_model_shape(model, i);
    faces.push_back(batten_shape_face(&s));
  }
  const batten_mesh_options options = {job.tolerance};
  batten_mesh *mesh = nullptr;
  require(batten_tessellate(faces.data(), faces.size(), &options, &mesh));
  job.out[0] = 0;
  for (size_t i = 0; i < mesh->face_count; i++)
    job.out[0] += mesh->faces[i].triangle_count > 0;
  batten_mesh_destroy(mesh);
}

/* With no limit on angles, which is its fastest and coarsest. */
void with_occt(TessellationJob &job) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  IGESControl_Reader reader;
  reader.ReadFile(HAMMER);
  reader.TransferRoots();
  const TopoDS_Shape shape = reader.OneShape();
  const BRepMesh_IncrementalMesh mesher(shape, job.tolerance, false, M_PI, true);
  job.out[0] = 0;
  TopLoc_Location place;
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
    job.out[0] += !BRep_Tool::Triangulation(TopoDS::Face(face.Current()), place).IsNull();
}

bool has_hammer(const TessellationJob::Case &) { return std::filesystem::exists(HAMMER); }

const Contenders<TessellationJob> contenders = {
    {"batten", has_hammer, [](TessellationJob &job) { return Run{[&job] { with_batten(job); }}; }},
    {"occt", has_hammer, [](TessellationJob &job) { return Run{[&job] { with_occt(job); }}; }}};

} // namespace
} // namespace bench
