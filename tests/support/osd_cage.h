/* A cage as OpenSubdiv takes it, for the tests and the benchmarks. */
#ifndef TESTS_SUPPORT_OSD_CAGE_H
#define TESTS_SUPPORT_OSD_CAGE_H

#include <batten/subdivision.h>
#include <memory>
#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/topologyDescriptor.h>
#include <vector>

namespace osd = OpenSubdiv::Far;

template <class Real> struct OsdPoint {
  Real x, y, z;
  void Clear() { *this = {}; }
  void AddWithWeight(const OsdPoint &other, Real weight) {
    x += weight * other.x;
    y += weight * other.y;
    z += weight * other.z;
  }
};

inline std::shared_ptr<osd::TopologyRefiner>
osd_refiner(const batten_cage &cage, const batten_subdivision_options &options,
            const batten_face_varying *varying = nullptr) {
  std::vector<int> edges;
  std::vector<int> corners;
  std::vector<float> edge_weights;
  std::vector<float> corner_weights;
  for (const batten_crease *c = cage.creases; c < cage.creases + cage.crease_count; c++) {
    const bool corner = c->vertices[0] == c->vertices[1];
    std::vector<int> &list = corner ? corners : edges;
    list.insert(list.end(), c->vertices, c->vertices + (corner ? 1 : 2));
    (corner ? corner_weights : edge_weights).push_back(static_cast<float>(c->sharpness));
  }
  osd::TopologyDescriptor desc;
  desc.numVertices = static_cast<int>(cage.vertex_count);
  desc.numFaces = static_cast<int>(cage.face_count);
  desc.numVertsPerFace = reinterpret_cast<const int *>(cage.face_sizes);
  desc.vertIndicesPerFace = reinterpret_cast<const int *>(cage.corners);
  desc.numCreases = static_cast<int>(edge_weights.size());
  desc.numCorners = static_cast<int>(corners.size());
  desc.creaseVertexIndexPairs = edges.data();
  desc.creaseWeights = edge_weights.data();
  desc.cornerVertexIndices = corners.data();
  desc.cornerWeights = corner_weights.data();

  namespace sdc = OpenSubdiv::Sdc;
  using Factory = osd::TopologyRefinerFactory<osd::TopologyDescriptor>;
  sdc::Options rules;
  rules.SetVtxBoundaryInterpolation(options.smooth_corners
                                        ? sdc::Options::VTX_BOUNDARY_EDGE_ONLY
                                        : sdc::Options::VTX_BOUNDARY_EDGE_AND_CORNER);
  osd::TopologyDescriptor::FVarChannel channel;
  if (varying) {
    const sdc::Options::FVarLinearInterpolation names[] = {
        sdc::Options::FVAR_LINEAR_BOUNDARIES, sdc::Options::FVAR_LINEAR_CORNERS_PLUS1,
        sdc::Options::FVAR_LINEAR_CORNERS_ONLY, sdc::Options::FVAR_LINEAR_NONE,
        sdc::Options::FVAR_LINEAR_ALL};
    rules.SetFVarLinearInterpolation(names[varying->linear]);
    channel.numValues = static_cast<int>(varying->value_count);
    channel.valueIndices = reinterpret_cast<const int *>(varying->corners);
    desc.numFVarChannels = 1;
    desc.fvarChannels = &channel;
  }
  std::shared_ptr<osd::TopologyRefiner> refiner(Factory::Create(
      desc,
      Factory::Options(
          options.scheme == BATTEN_SCHEME_LOOP ? sdc::SCHEME_LOOP : sdc::SCHEME_CATMARK, rules)));
  osd::TopologyRefiner::UniformOptions uniform(options.levels);
  uniform.fullTopologyInLastLevel = options.limit != 0 || varying;
  refiner->RefineUniform(uniform);
  return refiner;
}

#endif
