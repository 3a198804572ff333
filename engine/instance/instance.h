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

// One way to make the choices that done and running steps leave open, and where it leads.
struct Entry {
  Sequence fixed;
  Cursor cursor;
  Cost cost = 0;
};

// A Problem in a Situation: the parts left, the rules that bind them, and what each step costs. It
// refers to both, which must outlive it.
class Instance {
 public:
  // INVALID_ARGUMENT if the situation names what the product lacks; FAILED_PRECONDITION if its next
  // step cannot be next.
  static absl::StatusOr<Instance> Create(const Problem& problem, const Situation& situation);

  const Problem& problem() const { return problem_; }
  const Situation& situation() const { return situation_; }
  const Prices& prices() const { return prices_; }
  const Availability& availability() const { return availability_; }
  // The base part and a pinned next step appear in them as precedence.
  const Rules& rules() const { return rules_; }
  // How many parts are left to sequence.
  int size() const { return static_cast<int>(rules_.left.size()); }
  const std::vector<int>& tools(int part) const { return FactsOf(part).tools; }
  const std::vector<int>& stations(int part) const { return FactsOf(part).stations; }
  // Whether the part waits with no known end, whichever tool and station it takes.
  bool MustWait(int part) const;
  // Never empty.
  const std::vector<Entry>& entries() const { return entries_; }
  // A cheapest sequence is truly the best plan: nothing was rounded or dropped on the way here.
  bool exact() const { return exact_; }
  // Any truly better sequence costs at most this, given one that costs `cost`.
  Cost NextBelow(Cost cost) const;
  // The previous plan's steps for the parts left. Their choices may no longer be allowed.
  const Sequence& previous() const { return previous_; }
  int OldPredecessor(int part) const { return old_predecessor_[part]; }

  // Where one direction suits every part left, leaves only that one, which spares the search a
  // choice that cannot pay.
  void DropIdleDirections();

  // These are the parts of a step's cost, for searches that put it together in their own order.

  // Of part `to` directly following `from`, whatever their choices. `from` is kNone at the start.
  Cost ArcOfParts(int from, int to) const {
    return prices_.term<Disruption>().Of(from, old_predecessor_[to]).cost +
           (from == kNone ? 0 : prices_.OfParts(from, to));
  }
  // The same with their choices.
  Cost Arc(Step from, Step to) const {
    return ArcOfParts(from.part, to.part) + (from.part == kNone ? 0 : prices_.OfChoices(from, to));
  }
  // Of a step that waits, with `position` parts before it. The 1 breaks ties towards not waiting.
  Cost Wait(int position) const { return prices_.term<ResourceImpact>().Of(position).cost + 1; }
  // The same with its idle time, if its turn comes at `clock` and it can only start later.
  Cost WaitUntil(int position, Millis clock, Millis start) const {
    return start > clock ? Wait(position) + prices_.term<Waiting>().Of(clock, start).cost : 0;
  }
  // Of the support stability that a part lacks. `is_earlier(other)` is asked of parts left only.
  template <typename IsEarlier>
  Cost Support(int part, IsEarlier is_earlier) const {
    const SupportStability& support = prices_.term<SupportStability>();
    if (support.IsFree()) return 0;
    return support.Of(part, [&](int other) { return is_fixed_[other] || is_earlier(other); }).cost;
  }

  // Moves the cursor over the step, and returns all that the step costs but for Support.
  Cost Advance(Cursor& cursor, Step step) const;

  // The whole cost of a sequence of all the parts left, whether or not it keeps the rules.
  Cost Evaluate(const Sequence& sequence) const;
  // The entry from which Evaluate reckons.
  const Entry& BestEntry(const Sequence& sequence) const;

  // The Score's cost that a result of Evaluate stands for.
  double PlanCost(Cost cost) const;
  // The part of such a result that is the penalty for steps that are not workable.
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
  std::vector<Entry> entries_;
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

// The other way round, for a step whose choices are all made.
Fitting FittingOf(const Problem& problem, Step step);

inline Fitting FittingOf(const v1::Step& step) {
  return {step.part_id(), step.direction(), step.tool(), step.station_id()};
}

// Whether `option` makes every choice that `wish` does not leave open.
inline bool Grants(Step option, Step wish) {
  return (wish.direction == kNone || wish.direction == option.direction) &&
         (wish.tool == kNone || wish.tool == option.tool) &&
         (wish.station == kNone || wish.station == option.station);
}

}  // namespace rejig

#endif  // REJIG_ENGINE_INSTANCE_INSTANCE_H_
