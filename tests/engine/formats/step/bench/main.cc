// step_bench generate FILE    writes an assembly of 300 parts
// step_bench compare FILE     compares its obstructions with the blocking graphs beside it
#include <filesystem>
#include <set>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/formats/files.h"
#include "engine/formats/step/import_step.h"
#include "google/protobuf/struct.pb.h"
#include "google/protobuf/util/json_util.h"
#include "tests/engine/formats/step/solids/solids.h"

namespace rejig::step {
namespace {

// Thirteen parts: sliding fits, a ball, a seal in a groove, screws that overlap their holes and a
// slanted pin. Only the screws repeat, for no two valves have the same bore.
Component Valve(int number) {
  const double bore = 8 + 0.1 * number;
  const Shape ball = Ball({0, 0, 5 + bore}, bore);
  const Shape seal = Ring({0, 0, 28}, bore + 4, 2);
  const Shape pin = Rod({14, 0, 8}, {30, 0, 12.0 + number % 4}, 2);
  const Shape bush = Turned({{4, 30}, {6, 30}, {6, 36}, {8, 36}, {8, 38}, {4, 38}});
  const Shape screw = Turned({{0, 18}, {2.5, 18}, {3, 19}, {3, 37}, {5, 37}, {5, 41}, {0, 41}});
  const Shape washer = Turned({{3.2, 36}, {6, 36}, {6, 37}, {3.2, 37}});
  std::vector<Shape> body_holes = {
      Rod({0, 0, 5}, {0, 0, 31}, bore), pin,
      Turned({{bore + 3, 27}, {bore + 5, 27}, {bore + 5, 31}, {bore + 3, 31}})};
  std::vector<Shape> cover_holes = {Rod({0, 0, 29}, {0, 0, 37}, 6)};
  Component valve{.name = absl::StrCat("valve-", number),
                  .children = {{"ball", ball},
                               {"seal", seal},
                               {"pin", pin},
                               {"bush", bush},
                               {"stem", Rod({0, 0, 5 + 2 * bore}, {0, 0, 60}, 4)}}};
  for (const Vector& at : {Vector(18, 10, 0), Vector(-18, 10, 0), Vector(0, -19, 0)}) {
    body_holes.push_back(Rod(at + Vector(0, 0, 15), at + Vector(0, 0, 31), 2.5));
    cover_holes.push_back(Rod(at + Vector(0, 0, 29), at + Vector(0, 0, 37), 3.3));
    valve.children.push_back({"screw", Shifted(screw, at)});
    valve.children.push_back({"washer", Shifted(washer, at)});
  }
  valve.children.push_back(
      {"body", Cut(Rounded(Block({-26, -26, 0}, {26, 26, 30}), 2), body_holes)});
  valve.children.push_back({"cover", Cut(Block({-26, -26, 30}, {26, 26, 36}), cover_holes)});
  return valve;
}

void Generate(const std::string& path) {
  Component manifold{.name = "manifold",
                     .children = {{"plate", Block({-40, -40, -10}, {320, 320, 0})}}};
  for (int number = 0; number < 23; ++number) {
    const int row = number / 5;
    manifold.children.emplace_back(Valve(number)).offset = Vector(number % 5, row, 0) * 70;
  }
  WriteStep(manifold, path);
}

// The second part blocks the first.
using Links = std::set<std::pair<std::string, std::string>>;

absl::StatusOr<Links> PublishedLinks(const std::string& path) {
  REJIG_ASSIGN_OR_RETURN(const std::string json, ReadFile(path));
  google::protobuf::Struct graph;
  if (!google::protobuf::util::JsonStringToMessage(json, &graph).ok()) {
    return absl::InvalidArgumentError(path + " is not JSON");
  }
  Links links;
  for (const auto& link : graph.fields().at("links").list_value().values()) {
    const auto& ends = link.struct_value().fields();
    links.emplace(ends.at("source").string_value(), ends.at("target").string_value());
  }
  return links;
}

Links FoundLinks(const v1::Product& product, const std::string& direction) {
  Links links;
  for (const v1::Part& part : product.parts()) {
    for (const v1::Obstruction& obstruction : part.obstructions()) {
      if (obstruction.direction() != direction) continue;
      for (const std::string& other : obstruction.parts()) links.emplace(part.id(), other);
    }
  }
  return links;
}

void PrintDifference(const Links& links, const Links& others, absl::string_view side) {
  for (const auto& link : links) {
    if (others.contains(link)) continue;
    absl::PrintF("  only %s: %s blocks %s\n", side, link.second, link.first);
  }
}

absl::Status Compare(const std::string& path) {
  REJIG_ASSIGN_OR_RETURN(const StepImport import, ImportStep(path, {}));
  for (const std::string& note : import.notes) absl::PrintF("%s\n", note);
  for (const std::string axis : {"x", "y", "z"}) {
    const std::string graph = "GeomConstraints_POS_" + absl::AsciiStrToUpper(axis) + ".json";
    REJIG_ASSIGN_OR_RETURN(const Links published,
                           PublishedLinks(std::filesystem::path(path).replace_filename(graph)));
    // The graphs are for taking parts out, and what comes out along + goes in along -.
    const Links found = FoundLinks(import.product, "-" + axis);
    absl::PrintF("out along +%s: %d published, %d found\n", axis, published.size(), found.size());
    PrintDifference(published, found, "published");
    PrintDifference(found, published, "found");
  }
  return absl::OkStatus();
}

}  // namespace
}  // namespace rejig::step

int main(int argc, char** argv) {
  const std::string command = argc == 3 ? argv[1] : "";
  if (command == "generate") {
    rejig::step::Generate(argv[2]);
    return 0;
  }
  if (command == "compare") {
    const absl::Status status = rejig::step::Compare(argv[2]);
    if (!status.ok()) absl::FPrintF(stderr, "%s\n", status.message());
    return status.ok() ? 0 : 1;
  }
  absl::FPrintF(stderr, "usage: step_bench generate|compare FILE\n");
  return 2;
}
