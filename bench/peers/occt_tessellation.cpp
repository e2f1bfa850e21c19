/* Open CASCADE's IGES reader and its mesher. */
#include "model.h"
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace bench {
namespace {

/* With no limit on angles, which is its fastest and coarsest. */
void with_occt(TessellationJob &job) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  IGESControl_Reader reader;
  reader.ReadFile(job.what.path.c_str());
  reader.TransferRoots();
  const TopoDS_Shape shape = reader.OneShape();
  const BRepMesh_IncrementalMesh mesher(shape, job.what.tolerance, false, M_PI, true);
  job.out[0] = 0;
  TopLoc_Location place;
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
    job.out[0] += !BRep_Tool::Triangulation(TopoDS::Face(face.Current()), place).IsNull();
}

/* It reads into millimetres, so only a tolerance that is given in them will do. */
bool takes(const TessellationJob::Case &c) { return c.tolerance > 0 && c.copies == 1; }

const Contenders<TessellationJob> contenders = {
    {"occt", takes, [](TessellationJob &job) { return Run{[&job] { with_occt(job); }}; }}};

} // namespace
} // namespace bench
