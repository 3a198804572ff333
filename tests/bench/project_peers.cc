#include "tests/bench/project_peers.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "tests/e2e/harness/process.h"
#include "tests/e2e/harness/temp_folder.h"

namespace rejig::bench {
namespace {

// The usual model: a start for each task, and a cumulative constraint for each pool. The search
// begins with the task that can start soonest.
std::string FlatZincOf(const v1::Product& product) {
  std::map<std::string, int> lengths;
  int horizon = 0;
  for (const v1::Part& part : product.parts())
    horizon += lengths[part.id()] = static_cast<int>(part.duration_seconds() / 60);

  std::string variables = absl::StrFormat("var 0..%d: finish :: output_var;\n", horizon);
  std::string constraints;
  const auto put_after = [&](const std::string& id, const std::string& later) {
    absl::StrAppendFormat(&constraints, "constraint int_lin_le([1,-1],[s%s,%s],%d);\n", id, later,
                          -lengths.at(id));
  };
  std::vector<std::string> all;
  for (const v1::Part& part : product.parts()) {
    all.push_back("s" + part.id());
    absl::StrAppendFormat(&variables, "var 0..%d: %s;\n", horizon, all.back());
    for (const std::string& earlier : part.after()) put_after(earlier, all.back());
    put_after(part.id(), "finish");
  }
  for (const auto& [pool, size] : std::map(product.zones().begin(), product.zones().end())) {
    std::vector<std::string> starts;
    std::vector<int> durations;
    std::vector<int> takes;
    for (const v1::Part& part : product.parts()) {
      if (!part.zones().contains(pool)) continue;
      starts.push_back("s" + part.id());
      durations.push_back(lengths.at(part.id()));
      takes.push_back(static_cast<int>(part.zones().at(pool)));
    }
    absl::StrAppendFormat(&constraints, "constraint chuffed_cumulative([%s],[%s],[%s],%d);\n",
                          absl::StrJoin(starts, ","), absl::StrJoin(durations, ","),
                          absl::StrJoin(takes, ","), size);
  }
  return absl::StrCat(variables, constraints, "solve :: int_search([", absl::StrJoin(all, ","),
                      ",finish],smallest,indomain_min,complete) minimize finish;\n");
}

}  // namespace

double RunCs202(const std::string& program, const v1::Product& product, const std::string& path,
                double seconds) {
  const std::string out =
      e2e::Process({program, path, "--time", absl::StrFormat("%g", seconds)}).Wait().out;
  // It prints the start of each task but the first and the last, which take no time.
  double finish = 0;
  for (int part = 1; const absl::string_view start : absl::StrSplit(out, ',')) {
    finish = std::max(
        finish, std::stod(std::string(start)) + product.parts(part++).duration_seconds() / 60);
  }
  return finish;
}

std::optional<double> RunChuffed(const std::string& program, const v1::Product& product,
                                 double seconds) {
  const e2e::TempFolder folder;
  const std::string model = folder.Write("project.fzn", FlatZincOf(product));
  const std::string limit = absl::StrCat(std::lround(1000 * seconds));
  const std::string out = e2e::Process({program, "-f", "--time-out", limit, model}).Wait().out;
  const std::string label = "finish = ";
  const size_t last = out.rfind(label);
  if (last == std::string::npos) return std::nullopt;
  return std::stod(out.substr(last + label.size()));
}

}  // namespace rejig::bench
