#include "engine/methods/methods.h"

#include <algorithm>
#include <deque>
#include <limits>
#include <string>
#include <thread>

#include "absl/synchronization/mutex.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/disassembly/deadlocks.h"
#include "engine/disassembly/peel.h"
#include "engine/methods/composite.h"
#include "engine/methods/flower.h"
#include "engine/methods/fruit_fly.h"
#include "engine/methods/memetic.h"
#include "engine/methods/resource_ga.h"
#include "engine/parameters/method_settings.h"

namespace rejig::methods {
namespace {

// One run as its paper describes it, cut short if the budget ends. It needs two parts or more.
using Algorithm = void (*)(const MethodSettings&, MethodRun&);

Algorithm AlgorithmNamed(const std::string& name) {
  if (name == "resource-ga") return RunResourceGa;
  if (name == "memetic") return RunMemetic;
  if (name == "composite") return RunComposite;
  if (name == "flower") return RunFlower;
  if (name == "fruit-fly") return RunFruitFly;
  return nullptr;
}

absl::StatusOr<Start> FindStart(const Instance& instance, const std::vector<Sequence>& warm,
                                const Budget& budget) {
  Start start;
  for (const Sequence& sequence : warm) start.warm.push_back(PartsOf(sequence));
  if (warm.empty() && !instance.previous().empty()) start.warm = {PartsOf(instance.previous())};
  // The methods themselves cannot tell "no plan exists" from "none found".
  Meter meter(budget);
  REJIG_ASSIGN_OR_RETURN(
      start.valid, FindPermutation(instance.rules(), instance.problem().vocabulary().parts,
                                   start.warm.empty() ? Permutation() : start.warm.front(), meter));
  return start;
}

}  // namespace

absl::StatusOr<RunResult> RunMethod(const Instance& instance, const v1::Method& method,
                                    const RunSettings& settings,
                                    const std::vector<Sequence>& warm) {
  const Algorithm algorithm = AlgorithmNamed(method.name());
  if (algorithm == nullptr) {
    return absl::InvalidArgumentError(Quoted(method.name()) + " is not a published method");
  }
  const MethodSettings parameters(method);
  REJIG_ASSIGN_OR_RETURN(const Start start, FindStart(instance, warm, settings.budget));

  absl::Mutex mutex;
  Cost announced = std::numeric_limits<Cost>::max();
  const auto announce = [&](const Sequence& sequence, Cost cost, int64_t evaluations) {
    const absl::MutexLock lock(&mutex);
    if (cost >= announced || !settings.on_better) return;
    announced = cost;
    settings.on_better(sequence, cost, evaluations);
  };
  const auto repeat = [&](MethodRun& run) {
    while (run.size() > 1 && run.running()) algorithm(parameters, run);
    if (!run.best()) run.Score(start.valid);
  };

  constexpr int kMostThreads = 64;
  Random seeds(settings.seed);
  std::deque<MethodRun> runs;
  for (int i = 0; i < std::clamp(settings.threads, 1, kMostThreads); ++i) {
    runs.emplace_back(instance, start, settings.budget, seeds.Next(), announce);
  }
  {
    std::vector<std::jthread> threads;
    for (size_t i = 1; i < runs.size(); ++i) threads.emplace_back(repeat, std::ref(runs[i]));
    repeat(runs[0]);
  }
  const auto fitness = [](const MethodRun& run) { return run.best()->fitness; };
  RunResult result{.best = std::ranges::min_element(runs, {}, fitness)->best()->genes};
  for (MethodRun& run : runs) result.evaluations += run.meter().spent();
  return result;
}

}  // namespace rejig::methods
