// Everything that reads a file or a flag. What is read as valid must also be planned.

#include "engine/formats/files.h"

#include <cstdlib>
#include <iostream>

#include "absl/strings/str_split.h"
#include "clients/cli/framework/values.h"
#include "engine/formats/import/import.h"
#include "engine/formats/json.h"
#include "engine/formats/model_file.h"
#include "engine/generate/generate.h"
#include "engine/planner/planner.h"
#include "server/daemon/config/config_file.h"
#include "tests/fuzz/targets.h"

namespace rejig::fuzz {
namespace {

void PlanIfValid(const v1::Product& product) {
  if (product.parts_size() > 40) return;
  const auto problem = Problem::Compile(product);
  if (!problem.ok()) return;
  const absl::Status planned = Solve(**problem, {.resources = {{"fix-1", {.down = true}}}},
                                     {.budget = {.evaluations = 2000}})
                                   .status();
  if (!absl::IsInternal(planned)) return;
  std::cerr << planned << '\n';
  std::abort();
}

Target ModelTarget(const std::string& file_name, std::vector<std::string> seeds) {
  return {
      [file_name](const std::string& input) { PlanIfValid(ParseModel(input, file_name).product); },
      std::move(seeds)};
}

// A form feed parts one file from the next, and the first line of each is its name.
void ImportTables(const std::string& input) {
  std::vector<NamedFile> files;
  for (const absl::string_view file : absl::StrSplit(input, absl::MaxSplits('\f', 3))) {
    const std::pair<std::string, std::string> named =
        absl::StrSplit(file, absl::MaxSplits('\n', 1));
    files.push_back({named.first + ".csv", named.second});
  }
  PlanIfValid(ImportProduct(files, {}).product);
}

void ReadFlags(const std::string& input) {
  absl::Duration duration;
  absl::Time time;
  if (cli::ParseValue(input, &duration).ok()) cli::ShowDuration(duration);
  if (cli::ParseValue(input, &time).ok()) cli::ShowTime(time);
  cli::SplitList(input);
  ParseConfig(input).IgnoreError();
}

}  // namespace

std::map<std::string, Target> FileTargets() {
  const v1::Product mixed = GenerateMixed(6, 1);
  const std::string parts = "parts\n" + ReadFile("examples/plant/parts.csv").value();
  const std::string pair = "parts\nid;needs;duration;stations\na;Fix.1~4;1:30:00;s1\nb;;2,5;s2\f";
  return {
      {"json", ModelTarget("m.json", {ToJsonLine(mixed), ReadFile("examples/door.json").value()})},
      {"binary", ModelTarget("m.pb", {mixed.SerializeAsString()})},
      {"sop",
       ModelTarget(
           "m.sop",
           {"NAME: s\nTYPE: SOP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
            "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n3\n0 4 9\n-1 0 2\n-1 -1 0\nEOF\n"})},
      {"alb", ModelTarget("m.alb", {"<number of tasks>\n3\n<cycle time>\n9\n<task times>\n1 4\n2 "
                                    "5\n3 1\n<precedence relations>\n1,2\n1,3\n<end>\n"})},
      {"tables",
       {ImportTables,
        {parts, "resources\n" + ReadFile("examples/plant/resources.csv").value(),
         pair + "precedence\n,a,b\na,0,1\nb,0,0",
         pair + "interference +x\n0\t1\n0\t0\fconnection\n0,2\n2,0\fchangeover\n0,3\n4,0"}}},
      {"xlsx",
       {[](const std::string& input) { ImportProduct({{"book.xlsx", input}}, {}); },
        {ReadFile("examples/template.xlsx").value()}}},
      {"flags",
       {ReadFlags, {"1h30m", "data = 'a#b' # c\nsite = x", "2027-03-01 14:30", "a\\,b, c"}}}};
}

}  // namespace rejig::fuzz
