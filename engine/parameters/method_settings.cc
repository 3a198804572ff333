#include "engine/parameters/method_settings.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/types/span.h"
#include "engine/base/faults.h"

namespace rejig {
namespace {

struct Parameter {
  absl::string_view name;
  double standard;
  double least = 0;
  double most = 1;
  bool whole = false;
};

constexpr Parameter Headcount(absl::string_view name, int standard, int least) {
  return {name, static_cast<double>(standard), static_cast<double>(least), 2000, true};
}

constexpr Parameter Repeats(absl::string_view name, int standard) {
  return {name, static_cast<double>(standard), 1, 100'000, true};
}

// docs/methods.md says which defaults are the papers' and which are ours.
constexpr Parameter kResourceGa[] = {Headcount("population", 60, 2),
                                     Repeats("generations", 100),
                                     {"crossover", 0.8},
                                     {"mutation", 0.06}};
constexpr Parameter kMemetic[] = {Headcount("population", 250, 2), Repeats("generations", 100),
                                  {"global-crossover", 0.5},       {"global-mutation", 0.2},
                                  {"local-crossover", 0.5},        {"local-mutation", 0.08}};
constexpr Parameter kComposite[] = {Headcount("population", 5, 1),
                                    {"mutation", 1},
                                    Repeats("min-generations", 10),
                                    {"min-progress", 0.05, 0.0001},
                                    Headcount("ants", 5, 1),
                                    Repeats("ant-rounds", 50),
                                    {"evaporation", 0.3},
                                    {"pheromone", 1, 0, 1000},
                                    {"alpha", 1, 0, 10},
                                    {"beta", 1, 0, 10},
                                    {"mu", 1, 0, 10}};
constexpr Parameter kFlower[] = {Headcount("population", 200, 4),
                                 Repeats("generations", 500),
                                 {"step", 9, 1, 5000, true},
                                 {"lambda", 1.5, 0.3, 1.99},
                                 {"switch-max", 0.9},
                                 {"switch-min", 0.2},
                                 {"mutation", 0.1}};
constexpr Parameter kFruitFly[] = {Headcount("population", 80, 2),
                                   Repeats("generations", 500),
                                   Headcount("sub-swarm", 3, 1),
                                   {"learning", 0.7}};

struct KnownMethod {
  absl::string_view name;
  absl::Span<const Parameter> parameters;
};

constexpr KnownMethod kKnownMethods[] = {{kOwnMethod, {}},      {"resource-ga", kResourceGa},
                                         {"memetic", kMemetic}, {"composite", kComposite},
                                         {"flower", kFlower},   {"fruit-fly", kFruitFly}};

const KnownMethod* FindKnown(const v1::Method& method) {
  if (IsOwnMethod(method)) return kKnownMethods;
  const auto* known =
      std::ranges::find(kKnownMethods, absl::string_view(method.name()), &KnownMethod::name);
  return known == std::end(kKnownMethods) ? nullptr : known;
}

// What is wrong with the parameter's name or value. Empty if nothing is.
std::string WhatIsWrong(const KnownMethod& method, absl::string_view name, double value) {
  const auto* parameter = std::ranges::find(method.parameters, name, &Parameter::name);
  if (parameter == method.parameters.end()) {
    if (method.parameters.empty()) return absl::StrCat(method.name, " takes no parameters");
    const auto add_name = [](std::string* out, const Parameter& known) {
      absl::StrAppend(out, known.name);
    };
    return absl::StrCat(method.name, " has no such parameter; choose from ",
                        absl::StrJoin(method.parameters, ", ", add_name));
  }
  if (value >= parameter->least && value <= parameter->most &&
      (!parameter->whole || value == std::floor(value))) {
    return "";
  }
  return absl::StrCat(method.name, " takes a ", parameter->whole ? "whole " : "", "number from ",
                      parameter->least, " to ", parameter->most, ", not ", value);
}

}  // namespace

std::vector<std::string> MethodNames() {
  std::vector<std::string> names;
  for (const KnownMethod& method : kKnownMethods) names.emplace_back(method.name);
  return names;
}

std::vector<v1::Fault> FindMethodFaults(const v1::Method& method) {
  const KnownMethod* known = FindKnown(method);
  if (known == nullptr) {
    return {MakeFault("method.name",
                      absl::StrCat("unknown method ", Quoted(method.name()), "; choose from ",
                                   absl::StrJoin(MethodNames(), ", ")))};
  }
  constexpr size_t kMostListed = 100;
  std::vector<v1::Fault> faults;
  const std::map<std::string, double> sorted(method.parameters().begin(),
                                             method.parameters().end());
  for (const auto& [name, value] : sorted) {
    std::string cause = WhatIsWrong(*known, name, value);
    if (cause.empty()) continue;
    faults.push_back(MakeFault("method.parameters[" + Quoted(name) + "]", std::move(cause)));
    if (faults.size() == kMostListed) break;
  }
  return faults;
}

MethodSettings::MethodSettings(v1::Method method) : method_(std::move(method)) {
  for (const Parameter& parameter : FindKnown(method_)->parameters) {
    method_.mutable_parameters()->insert({std::string(parameter.name), parameter.standard});
  }
}

}  // namespace rejig
