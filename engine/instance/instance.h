#ifndef REJIG_ENGINE_INSTANCE_INSTANCE_H_
#define REJIG_ENGINE_INSTANCE_INSTANCE_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/instance/availability.h"
#include "engine/model/problem.h"
#include "engine/model/situation.h"
#include "engine/product/rules.h"
#include "engine/product/sequence.h"
#include "rejig/v1/plan.pb.h"

namespace rejig {

// A starting point for a sequence: one way to make the choices that the done and running steps
// leave open, with the cursor and the cost after those steps.
struct StartingPoint {
  Sequence fixed;
  Cursor cursor;
  Cost cost = 0;
};

// A Problem in a Situation: the parts left, the rules that bind them, and what each step costs. The
// problem and the situation must outlive it.
class Instance {
 public:
  // INVALID_ARGUMENT if the situation names what the product lacks; FAILED_PRECONDITION if its next
  // step cannot be next.
  static absl::StatusOr<Instance> Create(const Problem& problem, const Situation& situation);

  const Problem& problem() const { return problem_; }
  const Situation& situation() const { return situation_; }
  const Prices& prices() const { return prices_; }
  const Availability& availability() const { return availability_; }
  // The rules for the parts left. The base part and a pinned step appear in them as precedence.
  const Rules& rules() const { return rules_; }
  // How many parts are left to sequence.
  int size() const { return static_cast<int>(rules_.left.size()); }
  const std::vector<int>& tools(int part) const { return FactsOf(part).tools; }
  const std::vector<int>& stations(int part) const { return FactsOf(part).stations; }
  // Whether the part waits with no known end, whichever tool and station it takes.
  bool MustWait(int part) const;
  // The possible starting points of a sequence. Never empty.
  const std::vector<StartingPoint>& starting_points() const { return starting_points_; }
  // Whether the cheapest sequence is sure to be the best plan. It is not if scaling the costs lost
  // precision, or if some starting points had to be dropped.
  bool exact() const { return exact_; }
  // The most that a sequence can cost and still be truly better than one that costs `cost`, rather
  // than better only by a tie-break.
  Cost CeilingToBeat(Cost cost) const;
  // The previous plan's steps for the parts left. Their choices may no longer be allowed.
  const Sequence& previous() const { return previous_; }
  int OldPredecessor(int part) const { return old_predecessor_[part]; }

  // If one direction suits every part left, removes all the others. That spares the search a choice
  // that cannot lower the cost.
  void DropIdleDirections();

  // The functions below price the pieces of a step's cost, for searches that add them up
  // themselves.

  // The cost of part `to` directly following part `from`, leaving their choices aside. `from` is
  // kNone at the start.
  Cost ArcOfParts(int from, int to) const {
    return prices_.term<Disruption>().Of(from, old_predecessor_[to]).cost +
           (from == kNone ? 0 : prices_.OfParts(from, to));
  }
  // ArcOfParts plus the cost of changing from one step's choices to the other's.
  Cost Arc(Step from, Step to) const {
    return ArcOfParts(from.part, to.part) + (from.part == kNone ? 0 : prices_.OfChoices(from, to));
  }
  // The cost of a step that waits, with `position` parts before it. The added 1 breaks ties in
  // favour of not waiting.
  Cost Wait(int position) const { return prices_.term<ResourceImpact>().Of(position).cost + 1; }
  // Wait plus the cost of the idle time, for a step whose turn comes at `clock` and that can start
  // at `start`. Zero if the step need not wait.
  Cost WaitUntil(int position, Millis clock, Millis start) const {
    return start > clock ? Wait(position) + prices_.term<Waiting>().Of(clock, start).cost : 0;
  }
  // The cost of the support stability that a part lacks. `is_earlier(other)` is called only for
  // parts that are left.
  template <typename IsEarlier>
  Cost Support(int part, IsEarlier is_earlier) const {
    const SupportStability& support = prices_.term<SupportStability>();
    if (support.IsFree()) return 0;
    return support.Of(part, [&](int other) { return is_fixed_[other] || is_earlier(other); }).cost;
  }

  // Moves the cursor past the step, and returns the step's whole cost except for Support.
  Cost Advance(Cursor& cursor, Step step) const;

  // The whole cost of a sequence of all the parts left, whether or not it keeps the rules.
  Cost Evaluate(const Sequence& sequence) const;
  // The point from which the sequence is cheapest. Evaluate starts from it.
  const StartingPoint& BestStartingPoint(const Sequence& sequence) const;

  // Converts a result of Evaluate to the cost that a Score shows.
  double PlanCost(Cost cost) const;
  // How much of a result of Evaluate is the penalty for steps that are not workable.
  Cost PenaltyIn(Cost cost) const;
  // How many steps come before the first wait with no known end, running ones included.
  int WorkableSteps(const Sequence& sequence) const;

 private:
  Instance(const Problem& problem, const Situation& situation);
  const PartFacts& FactsOf(int part) const {
    return part == pinned_ ? pinned_facts_ : problem_.facts(part);
  }
  Cost Move(Cursor& cursor, Step step) const;
  void ReadPrevious();
  absl::StatusOr<std::vector<int>> ReadFixed();
  absl::Status ReadNext(const std::vector<int>& fixed);

  const Problem& problem_;
  const Situation& situation_;
  const Prices& prices_;
  Availability availability_;
  Rules rules_;
  std::vector<StartingPoint> starting_points_;
  std::vector<char> is_fixed_;
  std::vector<int> old_predecessor_;
  Sequence previous_;
  int pinned_ = kNone;
  PartFacts pinned_facts_;
  bool exact_;
};

// A fitting as indexes, with kNone for each choice that it leaves open. INVALID_ARGUMENT if the
// product has no such part, or the part no such choice.
absl::StatusOr<Step> ReadFitting(const Problem& problem, const Fitting& fitting);

// The inverse of ReadFitting, for a step whose choices are all made.
Fitting FittingOf(const Problem& problem, Step step);

inline Fitting FittingOf(const v1::Step& step) {
  return {step.part_id(), step.direction(), step.tool(), step.station_id()};
}

// Whether `option` agrees with every choice that `wish` fixes.
inline bool Grants(Step option, Step wish) {
  return (wish.direction == kNone || wish.direction == option.direction) &&
         (wish.tool == kNone || wish.tool == option.tool) &&
         (wish.station == kNone || wish.station == option.station);
}

}  // namespace rejig

#endif  // REJIG_ENGINE_INSTANCE_INSTANCE_H_
