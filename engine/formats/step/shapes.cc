#include "engine/formats/step/shapes.h"

#include <BRepBndLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Message_ProgressRange.hxx>
#include <Poly_Triangulation.hxx>
#include <RWGltf_CafWriter.hxx>
#include <Standard_Failure.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopoDS_Face.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <array>
#include <cmath>
#include <filesystem>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/step/mesh.h"

namespace rejig::step {
namespace {

// The limit counts every use of a part.
constexpr size_t kMostDrawnTriangles = 2'000'000;

struct Detail {
  // As a share of the part's diagonal.
  double deflection;
  double radians;
};
constexpr std::array<Detail, 3> kDetails = {{{0.002, 0.5}, {0.01, 1}, {0.05, 2}}};

// One face with no surface, whose triangles share their corners wherever they meet smoothly.
TopoDS_Face FaceOf(const Facets& facets, const gp_Trsf& placement) {
  std::vector<std::pair<gp_Pnt, gp_Dir>> nodes;
  absl::flat_hash_map<std::array<float, 6>, int> numbers;
  std::vector<Poly_Triangle> triangles(facets.triangles.size());
  for (size_t t = 0; t < triangles.size(); ++t) {
    std::array<Vector, 3> corners = facets.triangles[t].corners;
    for (int i = 0; i < 3; ++i) {
      placement.Transforms(corners[i]);
      const gp_Dir normal = gp_Dir(facets.normals[t][i]).Transformed(placement);
      std::array<float, 6> key{};
      for (int axis = 0; axis < 3; ++axis) {
        key[axis] = static_cast<float>(corners[i].Coord(axis + 1));
        key[3 + axis] = static_cast<float>(std::round(100 * normal.Coord(axis + 1)));
      }
      const auto [entry, is_new] = numbers.try_emplace(key, nodes.size() + 1);
      if (is_new) nodes.emplace_back(corners[i], normal);
      triangles[t](i + 1) = entry->second;
    }
    // In glTF the corners run anticlockwise, seen from outside.
    const Vector outwards = gp_Dir(facets.triangles[t].normal).Transformed(placement).XYZ();
    if (outwards.DotCross(corners[1] - corners[0], corners[2] - corners[0]) < 0)
      std::swap(triangles[t](2), triangles[t](3));
  }
  const Handle(Poly_Triangulation) grid =
      new Poly_Triangulation(static_cast<int>(nodes.size()), static_cast<int>(triangles.size()),
                             /*theHasUVNodes=*/false, /*theHasNormals=*/true);
  for (int i = 0; i < grid->NbNodes(); ++i) {
    grid->SetNode(i + 1, nodes[i].first);
    grid->SetNormal(i + 1, nodes[i].second);
  }
  for (int i = 0; i < grid->NbTriangles(); ++i) grid->SetTriangle(i + 1, triangles[i]);
  TopoDS_Face face;
  BRep_Builder().MakeFace(face, grid);
  return face;
}

// Null if there would be too many triangles to draw.
Handle(TDocStd_Document)
    DocumentOf(const Assembly& assembly, const Detail& detail, const StageProgress& progress) {
  Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  const Handle(XCAFDoc_ShapeTool) tool = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  const TDF_Label root = tool->NewShape();
  std::vector<std::optional<Facets>> meshes(assembly.shapes.size());
  std::vector<TDF_Label> shared(assembly.shapes.size());
  size_t triangles = 0;
  for (double done = 0; const Instance& instance : assembly.instances) {
    progress(done++ / assembly.instances.size());
    std::optional<Facets>& mesh = meshes[instance.shape];
    if (!mesh) {
      Bnd_Box box;
      BRepBndLib::Add(assembly.shapes[instance.shape], box);
      const double deflection = std::sqrt(box.SquareExtent()) * detail.deflection;
      mesh =
          MakeFacets(assembly.shapes[instance.shape], std::max(deflection, 1e-4), detail.radians);
    }
    if (mesh->triangles.empty()) continue;
    triangles += mesh->triangles.size();
    if (triangles > kMostDrawnTriangles) return nullptr;
    // Open CASCADE places nothing mirrored or scaled, so such a use gets triangles of its own.
    const bool is_rigid = instance.placement.ScaleFactor() == 1;
    TDF_Label own;
    TDF_Label& part = is_rigid ? shared[instance.shape] : own;
    if (part.IsNull())
      part = tool->AddShape(FaceOf(*mesh, is_rigid ? gp_Trsf() : instance.placement), false);
    TDataStd_Name::Set(tool->AddComponent(root, part, is_rigid ? instance.placement : gp_Trsf()),
                       TCollection_ExtendedString(instance.id.c_str(), /*isMultiByte=*/true));
  }
  tool->UpdateAssemblies();
  return document;
}

bool WriteGltf(const Handle(TDocStd_Document) & document, const std::vector<Axis>& axes,
               const std::string& path) {
  RWGltf_CafWriter writer(path.c_str(), /*theIsBinary=*/true);
  writer.SetNodeNameFormat(RWMesh_NameFormat_Instance);
  writer.SetMeshNameFormat(RWMesh_NameFormat_Empty);
  // glTF counts in metres, and has y upwards.
  writer.ChangeCoordinateSystemConverter().SetInputLengthUnit(0.001);
  writer.ChangeCoordinateSystemConverter().SetInputCoordinateSystem(RWMesh_CoordinateSystem_Zup);
  TColStd_IndexedDataMapOfStringString extras;
  for (const auto& [name, vector] : axes) {
    extras.Add(absl::StrCat("direction ", name).c_str(),
               absl::StrCat(vector.X(), ",", vector.Z(), ",", 0 - vector.Y()).c_str());
  }
  return writer.Perform(document, extras, Message_ProgressRange());
}

absl::Status WriteFinestThatFits(const Assembly& assembly, const std::vector<Axis>& axes,
                                 const std::string& path, size_t most_bytes,
                                 const StageProgress& progress) {
  // On the progress bar, each try takes half of the share that is left.
  for (double left = 2; const Detail& detail : kDetails) {
    left /= 2;
    const Handle(TDocStd_Document) document =
        DocumentOf(assembly, detail, [&](double done) { progress(1 - left + done * left / 2); });
    if (document.IsNull()) continue;
    if (!WriteGltf(document, axes, path))
      return absl::FailedPreconditionError("cannot write " + Quoted(path));
    std::error_code unknown;
    if (std::filesystem::file_size(path, unknown) <= most_bytes) return absl::OkStatus();
  }
  return absl::ResourceExhaustedError(absl::StrCat(
      "even coarse ones are past ", most_bytes >> 20, " MiB or ", kMostDrawnTriangles / 1'000'000,
      " million triangles; --exclude the most intricate parts"));
}

}  // namespace

absl::Status WriteShapes(const Assembly& assembly, const std::vector<Axis>& axes,
                         const std::string& path, size_t most_bytes,
                         const StageProgress& progress) {
  absl::Status written;
  try {
    written = WriteFinestThatFits(assembly, axes, path, most_bytes, progress);
  } catch (const Standard_Failure& failure) {
    written = absl::InternalError("Open CASCADE failed: " + Quoted(failure.GetMessageString()));
  }
  if (std::error_code absent; !written.ok() && std::filesystem::is_regular_file(path, absent))
    std::filesystem::remove(path, absent);
  return written;
}

}  // namespace rejig::step
