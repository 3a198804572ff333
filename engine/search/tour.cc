#include "engine/search/tour.h"

#include <algorithm>
#include <limits>

#include "engine/base/audit.h"
#include "engine/instance/choices.h"

namespace rejig {
namespace {

// The terms for which the constant-time price of a move is never too low, leaving aside waits with
// a known end. That price pretends that a step with no tool has one, which is safe as long as
// changing tools twice costs no less than changing once.
constexpr TermSet kTermsOfTour =
    kTerms<StationCost, ChangeoverCost, AdjacentStability, DirectionChange, ToolChange, SetupChange,
           TransportCost, Disruption, ResourceImpact, Waiting>;

static_assert(kKindsOfRule == 3, "Tour tests only the rules that a move could break");

bool Within(int position, int from, int to) {
  return static_cast<unsigned>(position - from - 1) < static_cast<unsigned>(to - from);
}

}  // namespace

Tour::Tour(const Instance& instance, const Potentials& potentials)
    : instance_(instance),
      rules_(instance.rules()),
      size_(instance.size()),
      walks_(instance.availability().timed() || !instance.prices().UsesOnly(kTermsOfTour)),
      steps_(size_ + 2),
      arcs_(size_ + 1),
      positions_(instance.problem().size()),
      leaders_(positions_.size()),
      followers_(positions_.size()),
      directions_(positions_.size(), kNone),
      leave_(potentials.leave),
      enter_(potentials.enter),
      waiting_through_(size_ + 1) {
  std::ranges::rotate(leave_, leave_.end() - 1);
  std::ranges::rotate(enter_, enter_.end() - 1);
  // Position 0 holds the last fixed step, so that step takes the start's potential.
  leave_[instance.starting_points()[0].cursor.last.part + 1] = leave_[0];
  for (const int part : rules_.left) {
    const PartRules& own = rules_.parts[part];
    leaders_[part].assign(own.after.begin(), own.after.end());
    followers_[part].assign(own.before.begin(), own.before.end());
  }
}

void Tour::Load(const Sequence& sequence) {
  const StartingPoint& point = instance_.BestStartingPoint(sequence);
  steps_[0] = point.cursor.last;
  // A step that takes no tool is priced as if it took the last tool used, or else the first to
  // come.
  const auto takes_tool = [&](Step step) {
    return instance_.problem().facts(step.part).takes_tool();
  };
  const auto first_tool = std::ranges::find_if(sequence, takes_tool);
  int16_t in_hand = steps_[0].tool;
  if (in_hand == kNone && first_tool != sequence.end()) in_hand = first_tool->tool;
  int down = 0;
  for (int position = 1; position <= size_; ++position) {
    Step step = sequence[position - 1];
    in_hand = step.tool = takes_tool(step) ? step.tool : in_hand;
    SetStep(position, step);
    down += instance_.availability().IsDown(step);
  }
  for (int cut = 0; cut <= size_; ++cut) arcs_[cut] = Arc(steps_[cut], steps_[cut + 1]);
  waiting_.resize(down);
  IndexWaits(0, size_);
  if (walks_) {
    walked_.assign(size_ + 1, {point.cursor});
    unpriced_.assign(size_ + 1, 0);
    Walk(0, size_, std::numeric_limits<Cost>::max());
  }
  change_ = 0;
  if (auditing) cost_when_loaded_ = instance_.Evaluate(sequence);
  effort_ += 16 * size_;
}

void Tour::SetStep(int position, Step step) {
  steps_[position] = step;
  positions_[step.part] = position;
  if (rules_.has_obstructions && directions_[step.part] != step.direction) {
    Turn(step.part, step.direction);
  }
}

void Tour::Turn(int part, int direction) {
  const PartRules& own = rules_.parts[part];
  std::vector<int16_t>& followers = followers_[part];
  for (; followers.size() > own.before.size(); followers.pop_back()) {
    std::vector<int16_t>& leaders = leaders_[followers.back()];
    *std::ranges::find(leaders, part) = leaders.back();
    leaders.pop_back();
  }
  for (const int other : own.PathAlong(direction)->obstructors) {
    followers.push_back(static_cast<int16_t>(other));
    leaders_[other].push_back(static_cast<int16_t>(part));
  }
  directions_[part] = direction;
  effort_ += 16 * static_cast<int>(followers.size());
}

void Tour::IndexWaits(int from, int to) {
  if (waiting_.empty()) return;
  int count = waiting_through_[from];
  for (int position = from + 1; position <= to; ++position) {
    if (instance_.availability().IsDown(steps_[position])) waiting_[count++] = position;
    waiting_through_[position] = count;
  }
}

Cost Tour::ShiftOfWaits(Blocks blocks) const {
  const int before = waiting_through_[blocks.first];
  const int in_left = waiting_through_[blocks.middle] - before;
  const int in_right = waiting_through_[blocks.last] - before - in_left;
  if (in_left + in_right == 0) return 0;
  const int left = blocks.middle - blocks.first;
  const int right = blocks.last - blocks.middle;
  const Prices& prices = instance_.prices();
  const Cost change = prices.term<ResourceImpact>().price() * (in_right * left - in_left * right);
  if (before > 0) return change;
  const int first_wait = in_right > 0 ? waiting_[in_left] - left : waiting_[0] + right;
  return change + prices.lost_step_penalty() * (waiting_[0] - first_wait);
}

bool Tour::CanPassEarlier(int part, int from, int to) { return FirstLeader(part, from, to) > to; }

bool Tour::CanPassLater(int part, int from, int to, bool keeps_direction) {
  if (keeps_direction) return LastFollower(part, from, to) == from;
  return std::ranges::none_of(rules_.parts[part].before,
                              [&](int other) { return Within(positions_[other], from, to); });
}

// FirstLeader and LastFollower scan their whole list, because a mispredicted early exit would cost
// more than the rest of the scan.
int Tour::FirstLeader(int part, int from, int to) {
  auto nearest = static_cast<unsigned>(to - from);
  for (const int other : leaders_[part]) {
    nearest = std::min(nearest, static_cast<unsigned>(positions_[other] - from - 1));
  }
  effort_ += 6 + static_cast<int>(leaders_[part].size());
  return from + 1 + static_cast<int>(nearest);
}

int Tour::LastFollower(int part, int from, int to) {
  auto nearest = static_cast<unsigned>(to - from);
  for (const int other : followers_[part]) {
    nearest = std::min(nearest, static_cast<unsigned>(to - positions_[other]));
  }
  effort_ += 6 + static_cast<int>(followers_[part].size());
  return to - static_cast<int>(nearest);
}

bool Tour::CanSwap(Blocks blocks) {
  const auto [first, middle, last] = blocks;
  if (middle - first <= last - middle) {
    for (int position = middle; position > first; --position) {
      if (!CanPassLater(steps_[position].part, middle, last)) return false;
    }
    return true;
  }
  for (int position = middle + 1; position <= last; ++position) {
    if (!CanPassEarlier(steps_[position].part, first, middle)) return false;
  }
  return true;
}

bool Tour::IsClear(const Path& path, int cut) const {
  return path.IsClear([&](int other) { return positions_[other] <= cut; });
}

bool Tour::StaysLocated(Blocks blocks) {
  for (int position = blocks.middle + 1; position <= blocks.last; ++position) {
    const auto stays_earlier = [&](int other) {
      return positions_[other] < position &&
             !Within(positions_[other], blocks.first, blocks.middle);
    };
    effort_ += 2;
    if (!rules_.parts[steps_[position].part].IsLocated(stays_earlier)) return false;
  }
  return true;
}

void Tour::Rotate(Blocks blocks) {
  const auto [first, middle, last] = blocks;
  std::rotate(&steps_[first + 1], &steps_[middle + 1], &steps_[last + 1]);
  // The arc after each step travels with it.
  std::rotate(&arcs_[first] + 1, &arcs_[middle] + 1, &arcs_[last] + 1);
  for (int position = first + 1; position <= last; ++position) {
    positions_[steps_[position].part] = position;
  }
  for (const int cut : {first, first + last - middle, last}) {
    arcs_[cut] = Arc(steps_[cut], steps_[cut + 1]);
  }
  if (waiting_through_[first] != waiting_through_[last]) IndexWaits(first, last);
  effort_ += 16 + (last - first) / 2;
}

bool Tour::Swap(Blocks blocks, Cost priced, Cost limit) {
  if (rules_.has_groups && !StaysLocated(blocks)) return false;
  Rotate(blocks);
  if (!walks_) {
    change_ += priced;
  } else if (!Walk(blocks.first, blocks.last, limit)) {
    Rotate({blocks.first, blocks.first + blocks.last - blocks.middle, blocks.last});
    return false;
  }
  if (auditing) Audit();
  return true;
}

void Tour::Audit() const {
  Sequence sequence;
  CopyTo(sequence);
  REJIG_AUDIT(KeepsRules(instance_, sequence));
  const Cost recounted = instance_.Evaluate(sequence) - cost_when_loaded_;
  // The price may be too high where a step takes no tool, or where done work left a choice open.
  const auto with_tools = std::ranges::count_if(
      sequence, [&](Step step) { return instance_.problem().facts(step.part).takes_tool(); });
  const bool is_exact =
      instance_.starting_points().size() == 1 && (walks_ || with_tools == 0 || with_tools == size_);
  REJIG_AUDIT(is_exact ? recounted == change_ : recounted <= change_);
}

bool Tour::Relocate(int position, int cut, Step step, Cost priced, Cost limit) {
  const auto choose = [&](Step chosen) {
    SetStep(position, chosen);
    for (const int k : {position - 1, position}) arcs_[k] = Arc(steps_[k], steps_[k + 1]);
  };
  const Step old = steps_[position];
  choose(step);
  if (Swap(BlocksOfRelocation(position, cut), priced, limit)) return true;
  choose(old);
  return false;
}

// Prices the steps after `from` afresh, going on past `to` until the cursor matches the old walk's.
// Returns false, and keeps the old prices, if the cost rises by more than `limit`.
bool Tour::Walk(int from, int to, Cost limit) {
  rewalked_.clear();
  Cursor cursor = walked_[from].cursor;
  Cost change = 0;
  for (int position = from + 1; position <= size_; ++position) {
    const Step step = steps_[position];
    const Cursor before = cursor;
    const Cost support =
        instance_.Support(step.part, [&](int other) { return positions_[other] < position; });
    const Cost cost = support + instance_.Advance(cursor, step);
    const Millis start = cursor.clock - instance_.availability().duration(step.part);
    const Cost idle = instance_.WaitUntil(before.position, before.clock, start);
    rewalked_.push_back({cursor, cost, support + idle});
    change += cost - walked_[position].cost;
    if (position >= to && cursor == walked_[position].cursor) break;
  }
  effort_ += 12 * static_cast<int>(rewalked_.size());
  if (change > limit) return false;
  std::ranges::copy(rewalked_, walked_.begin() + from + 1);
  const int end = from + static_cast<int>(rewalked_.size());
  for (int position = from + 1; position <= size_; ++position) {
    const Cost sum = unpriced_[position - 1] + walked_[position].unpriced;
    if (position > end && sum == unpriced_[position]) break;
    unpriced_[position] = sum;
  }
  change_ += change;
  return true;
}

}  // namespace rejig
