#include "engine/packing/packer.h"

#include <algorithm>
#include <cmath>
#include <thread>
#include <utility>

#include "engine/base/meter.h"
#include "engine/packing/breeder.h"

namespace rejig::packing {
namespace {

// The population grows with the square root of the schedules that the budget allows.
constexpr double kMembersPerRoot = 0.3;
constexpr int kFewestMembers = 12;
constexpr int kMostMembers = 500;
// This many random schedules are made for each first member, and the best are kept.
constexpr int kTriesPerFirstMember = 3;
// The least distance between members at the start, as a share of the first members' mean distance.
// It falls to zero as the budget runs out, so that the search first roams and then closes in.
constexpr double kFirstSpacing = 0.3;
// Added to the fitness of a member that a better one comes too close to, so it is replaced sooner.
constexpr double kCrowdingPenalty = 0.5;
// Caps the schedules tried at this many times the cube of the number of tasks, because a small
// project has been searched through long before its time is up.
constexpr double kMostDecodesPerCube = 6;

class PackerIsland {
 public:
  PackerIsland(const Project& project, const PackerSettings& settings, uint64_t seed)
      : project_(project),
        settings_(settings),
        random_(seed),
        meter_(settings.budget),
        breeder_(project, settings.justification, random_),
        most_decodes_(kMostDecodesPerCube * std::pow(project.tasks.size(), 3)),
        child_(breeder_.Blank()) {}

  Packed Run() {
    FillPopulation();
    double first_distance = 0;
    for (size_t i = 1; i < members_.size(); ++i) {
      first_distance +=
          breeder_.Distance(members_[i - 1], members_[i]) / static_cast<double>(members_.size());
    }
    while (!IsOver()) {
      const Packing& first = random_.Pick(members_);
      const Packing* second = settings_.crossover ? &random_.Pick(members_) : nullptr;
      breeder_.MakeFrom(first, second, worst_->length(), child_);
      result_.children += settings_.crossover ? 1 : 0;
      NoteChild();
      Admit(kFirstSpacing * first_distance * (1 - Progress()));
    }
    result_.evaluations = meter_.spent();
    return std::move(result_);
  }

 private:
  double Progress() const {
    return std::max(meter_.used(), static_cast<double>(breeder_.decodes()) / most_decodes_);
  }

  bool IsOver() const {
    return meter_.exhausted() || Progress() >= 1 || result_.length <= breeder_.lower_bound();
  }

  void NoteChild() {
    const int count = static_cast<int>(project_.tasks.size());
    meter_.Spend(breeder_.decodes() * count - meter_.spent());
    if (!result_.starts.empty() && child_.length() >= result_.length) return;
    result_.length = child_.length();
    result_.starts.resize(count);
    for (int i = 0; i < count; ++i)
      result_.starts[i] = child_.ends[kForward][i] - project_.tasks[i].length;
  }

  void FillPopulation() {
    breeder_.MakeInOrder(child_);
    size_t size = kFewestMembers;
    while (true) {
      NoteChild();
      members_.push_back(child_);
      // By this point the meter knows the pace, so the population can be sized to the budget.
      if (members_.size() == kFewestMembers * kTriesPerFirstMember) {
        const double decodes = std::min(
            most_decodes_, static_cast<double>(meter_.ExpectedLeft()) / project_.tasks.size());
        size = std::clamp(static_cast<int>(kMembersPerRoot * std::sqrt(decodes)), kFewestMembers,
                          kMostMembers);
      }
      if (members_.size() == size * kTriesPerFirstMember || IsOver()) break;
      breeder_.MakeAtRandom(child_);
    }
    std::ranges::stable_sort(members_, {}, &Packing::fitness);
    members_.resize(std::min(size, members_.size()));
    worst_ = members_.end() - 1;
  }

  // The child is dropped if a better member is close to it. Otherwise it replaces a worse member
  // that is close to it, or else the worst member.
  void Admit(double spacing) {
    if (child_.length() > worst_->length() || child_.fitness > worst_->fitness) return;
    Packing* replaced = nullptr;
    for (Packing& member : members_) {
      if (breeder_.Distance(child_, member) > spacing) continue;
      if (member.fitness < child_.fitness) return;
      if (replaced == nullptr) {
        replaced = &member;
      } else {
        member.fitness += kCrowdingPenalty;
      }
    }
    std::swap(replaced != nullptr ? *replaced : *worst_, child_);
    worst_ = std::ranges::max_element(members_, {}, &Packing::fitness);
  }

  const Project& project_;
  const PackerSettings& settings_;
  Random random_;
  Meter meter_;
  Breeder breeder_;
  const double most_decodes_;
  std::vector<Packing> members_;
  std::vector<Packing>::iterator worst_;
  Packing child_;
  Packed result_;
};

}  // namespace

Packed Pack(const Project& project, const PackerSettings& settings) {
  std::vector<Packed> results(std::max(1, settings.threads));
  const auto run = [&](size_t i) {
    results[i] = PackerIsland(project, settings, Scramble(settings.seed) + i).Run();
  };
  {
    std::vector<std::jthread> threads;
    for (size_t i = 1; i < results.size(); ++i) threads.emplace_back(run, i);
    run(0);
  }
  Packed best = *std::ranges::min_element(results, {}, &Packed::length);
  best.evaluations = best.children = 0;
  for (const Packed& result : results) {
    best.evaluations += result.evaluations;
    best.children += result.children;
  }
  return best;
}

}  // namespace rejig::packing
