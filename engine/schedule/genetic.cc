#include "engine/schedule/genetic.h"

#include <algorithm>
#include <deque>
#include <thread>
#include <utility>

#include "engine/base/meter.h"
#include "engine/base/random.h"
#include "engine/schedule/justifier.h"
#include "engine/schedule/rated_pool.h"
#include "engine/schedule/variation.h"

namespace rejig::schedule {
namespace {

constexpr int kMostIslands = 64;
// A population pays only if each member can be improved many times, so it grows with the budget.
constexpr int kBuildsPerMember = 400;
constexpr int kFewestMembers = 3;
constexpr int kMostMembers = 32;
// Each child is mutated several times, and keeps every change that does no harm. A short budget is
// better spent on more children.
constexpr int kBuildsPerMutation = 300;
constexpr int kFewestMutations = 2;
constexpr int kMostMutations = 12;
// Seeds beyond the sure ones are built only until this share of the budget is spent.
constexpr double kShareForSeeds = 0.25;
constexpr double kCrossoverShare = 0.5;
// How many steps the dispatch rule chooses among, and how often a mutation is built by it.
constexpr int kLookAhead = 8;
constexpr double kDispatchShare = 0.03;
// Some gains take two changes at once.
constexpr double kChanceOfAnotherChange = 0.25;
// Justifying takes two builds, and a small change opens few gaps.
constexpr double kShareOfMutantsJustified = 0.15;
// A new member is a copy of an old one with up to about this many mutations.
constexpr int kMostChangesToNewMember = 12;
// The search ends after kLeastPatience builds with no gain, plus kPatiencePerPair for each pair of
// steps. It restarts several times before that.
constexpr int64_t kLeastPatience = 300;
constexpr int64_t kPatiencePerPair = 150;
constexpr int kRestartsWithinPatience = 8;

struct Member {
  // Sorted by start time.
  StepList list;
  Rating rating;
};

class Island {
 public:
  Island(const Shop& shop, const EvolutionSettings& settings, uint64_t seed)
      : shop_(shop),
        settings_(settings),
        random_(seed),
        meter_(settings.budget),
        builder_(shop),
        legalizer_(shop),
        justifier_(shop),
        variation_(shop, random_) {}

  void Run(const std::vector<Candidate>& seeds) {
    AdmitSeeds(seeds);
    if (settings_.seeds_only || shop_.steps_left() == 0) return;
    while (!IsOver()) {
      Member child = SelectFrom(members_, random_);
      if (std::ssize(members_) < size_) {
        Scramble(child);
      } else if (settings_.ingredients.crossover && random_.Chance(kCrossoverShare)) {
        Breed(child);
      }
      Improve(child);
      AdmitTo(members_, size_, std::move(child));
      if (builds_ - std::max(last_gain_, last_restart_) > Patience() / kRestartsWithinPatience)
        Restart();
    }
  }

  Evolution TakeResult() {
    result_.evaluations = meter_.spent();
    return std::move(result_);
  }

 private:
  // How many builds with no gain end the search. A small floor has been searched through long
  // before its time is up.
  int64_t Patience() const {
    return kLeastPatience + kPatiencePerPair * shop_.steps_left() * shop_.steps_left();
  }
  // On a large floor one build takes long enough to overrun a time limit noticeably.
  bool IsSpent() const {
    constexpr int64_t kLongBuild = 20'000;
    return meter_.exhausted() ||
           (last_charge_ > kLongBuild && meter_.ExpectedLeft() < last_charge_);
  }
  bool IsOver() const { return IsSpent() || builds_ - last_gain_ > Patience(); }

  void AdmitSeeds(const std::vector<Candidate>& seeds) {
    candidate_ = seeds[0];
    builder_.Build(candidate_.list, candidate_.options);
    result_ = {.best = candidate_, .rating = Rate(builder_)};
    if (settings_.seeds_only) result_.timetables = TimetablesOf(builder_);
    first_rating_ = result_.rating;
    builder_.WriteList(members_.emplace_back(Member{.rating = result_.rating}).list);
    if (settings_.keeps_next_steps) NoteNextSteps(members_[0].list);
    Charge();
    const int64_t builds = meter_.ExpectedLeft() / std::max<int64_t>(1, meter_.spent());
    size_ = static_cast<int>(
        std::clamp<int64_t>(builds / kBuildsPerMember, kFewestMembers, kMostMembers));
    mutations_ = static_cast<int>(
        std::clamp<int64_t>(builds / kBuildsPerMutation, kFewestMutations, kMostMutations));
    for (size_t i = 1; i < seeds.size(); ++i) {
      const bool has_time = !IsSpent() && (settings_.seeds_only || meter_.used() < kShareForSeeds);
      if (i >= settings_.sure_seeds && !has_time) break;
      candidate_ = seeds[i];
      Member member;
      if (!TryCandidate(member, /*must_not_be_worse=*/false)) continue;
      if (!settings_.seeds_only) Justify(member);
      AdmitTo(members_, size_, std::move(member));
    }
  }

  void NoteNextSteps(const StepList& list) {
    next_steps_.holders = list.holders;
    is_next_.resize(shop_.tasks().size());
    for (const ListedStep& listed : list.steps) {
      if (!builder_.IsNext(listed.unit, listed.step.part)) continue;
      next_steps_.steps.push_back(listed);
      is_next_[shop_.units()[listed.unit].first_task + listed.step.part] = 1;
    }
  }

  void PutNextStepsFirst(StepList& list) const {
    if (next_steps_.steps.empty()) return;
    std::erase_if(list.steps, [&](const ListedStep& listed) {
      return is_next_[shop_.units()[listed.unit].first_task + listed.step.part];
    });
    list.steps.insert(list.steps.begin(), next_steps_.steps.begin(), next_steps_.steps.end());
    for (const ListedStep& listed : next_steps_.steps) {
      const Unit& unit = shop_.units()[listed.unit];
      const Operation& operation = unit.routing->operations[listed.step.part];
      if (operation.crew == kNone) continue;
      const int first = unit.first_holder + operation.first_holder;
      std::copy_n(&next_steps_.holders[first], shop_.crews()[operation.crew].size(),
                  &list.holders[first]);
    }
  }

  void Charge() {
    ++builds_;
    const int64_t probes = builder_.probes() - std::exchange(charged_probes_, builder_.probes());
    last_charge_ = kEvaluationsPerProbe * std::max<int64_t>(probes, shop_.steps_left() + 1);
    meter_.Spend(last_charge_);
  }

  // Builds candidate_, and replaces the member with it if it can be used. Returns whether it did.
  bool TryCandidate(Member& member, bool must_not_be_worse = true) {
    PutNextStepsFirst(candidate_.list);
    const bool legal = legalizer_.Legalize(candidate_.list.steps);
    if (legal) builder_.Build(candidate_.list, candidate_.options);
    Charge();
    if (!legal || !std::ranges::all_of(next_steps_.steps, [&](const ListedStep& listed) {
          return builder_.IsNext(listed.unit, listed.step.part);
        })) {
      return false;
    }
    Rating rating = Rate(builder_);
    if (must_not_be_worse && member.rating < rating) return false;
    if (rating < result_.rating) {
      result_.best = candidate_;
      result_.rating = rating;
      result_.improved = rating.Beats(first_rating_);
      if (settings_.seeds_only) result_.timetables = TimetablesOf(builder_);
      last_gain_ = builds_;
    }
    member.rating = std::move(rating);
    builder_.WriteList(member.list);
    return true;
  }

  // The builder must hold the member's schedule.
  void Justify(Member& member) {
    if (!settings_.ingredients.justification || IsSpent()) return;
    candidate_ = {member.list};
    justifier_.Justify(builder_, candidate_.list);
    Charge();
    TryCandidate(member);
  }

  void Scramble(Member& member) {
    candidate_ = {member.list, {.look_ahead = random_.Chance(0.5) ? kLookAhead : 1}};
    for (int i = 2 + random_.Below(std::min(shop_.steps_left(), kMostChangesToNewMember)); i > 0;
         --i) {
      variation_.Mutate(candidate_.list);
    }
    if (TryCandidate(member, /*must_not_be_worse=*/false)) Justify(member);
  }

  void Breed(Member& child) {
    candidate_ = {child.list};
    variation_.Cross(candidate_.list, random_.Pick(members_).list);
    ++result_.children;
    if (TryCandidate(child, /*must_not_be_worse=*/false)) Justify(child);
  }

  void Improve(Member& member) {
    for (int i = 0; i < mutations_ && !IsSpent(); ++i) {
      candidate_.list = member.list;
      candidate_.options = {.look_ahead = random_.Chance(kDispatchShare) ? kLookAhead : 1};
      do {
        variation_.Mutate(candidate_.list);
      } while (random_.Chance(kChanceOfAnotherChange));
      if (TryCandidate(member) && random_.Chance(kShareOfMutantsJustified)) Justify(member);
    }
  }

  // Begins again from a shuffled list. The best schedule so far stays in result_.
  void Restart() {
    last_restart_ = builds_;
    Member stranger = members_[0];
    candidate_ = {stranger.list};
    random_.Shuffle(candidate_.list.steps);
    for (ListedStep& listed : candidate_.list.steps)
      listed.keep_holders_until = ListedStep::kChoose;
    if (TryCandidate(stranger, /*must_not_be_worse=*/false)) members_ = {std::move(stranger)};
  }

  const Shop& shop_;
  const EvolutionSettings& settings_;
  Random random_;
  Meter meter_;
  Builder builder_;
  Legalizer legalizer_;
  Justifier justifier_;
  Variation variation_;

  // Best first.
  std::vector<Member> members_;
  int size_ = 0;
  int mutations_ = 0;
  Candidate candidate_;
  Evolution result_;
  Rating first_rating_;
  StepList next_steps_;
  // By task.
  std::vector<char> is_next_;

  int64_t charged_probes_ = 0;
  int64_t last_charge_ = 0;
  // These three count builds.
  int64_t builds_ = 0;
  int64_t last_gain_ = 0;
  int64_t last_restart_ = 0;
};

}  // namespace

Evolution Evolve(const Shop& shop, const std::vector<Candidate>& seeds,
                 const EvolutionSettings& settings) {
  Random random(settings.seed);
  std::deque<Island> islands;
  for (int i = 0; i < std::clamp(settings.threads, 1, kMostIslands); ++i) {
    islands.emplace_back(shop, settings, random.Next());
  }
  {
    std::vector<std::jthread> threads;
    for (size_t i = 1; i < islands.size(); ++i)
      threads.emplace_back([&, i] { islands[i].Run(seeds); });
    islands[0].Run(seeds);
  }
  Evolution best = islands[0].TakeResult();
  for (size_t i = 1; i < islands.size(); ++i) {
    Evolution other = islands[i].TakeResult();
    if (other.rating < best.rating) std::swap(best, other);
    best.evaluations += other.evaluations;
    best.children += other.children;
  }
  return best;
}

}  // namespace rejig::schedule
