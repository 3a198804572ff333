#include "engine/schedule/futures/rules.h"

#include <algorithm>
#include <utility>

namespace rejig::futures {
namespace {

constexpr float kPlainChangeWeight = 30;
// Training most often ended near these values, over floors of several kinds.
constexpr float kUsualChangeWeight = 20;
constexpr float kUsualPatience = 0.45F;
constexpr float kUsualMargin = 30;
// At 1 the step with the least slack would go first. A little less lets later units keep up.
constexpr float kLeadPerMinuteOfFinish = 0.8F;

float MinutesOf(Millis time) { return static_cast<float>(time) / schedule::kMinute; }

// For how many minutes a step that comes to the resource at a random moment waits, on average.
float ExpectedWait(const schedule::Reliability& known) {
  if (!known.breaks_down()) return 0;
  return MinutesOf(known.mean_down) * MinutesOf(known.mean_down) /
         MinutesOf(known.mean_up + known.mean_down);
}

}  // namespace

Policy PlainRule(const FlatShop& flat) {
  Policy policy;
  float lead = 0;
  for (const FlatUnit& unit : flat.units) {
    UnitPolicy& own = policy.emplace_back(UnitPolicy{.change_weight = kPlainChangeWeight});
    for (const schedule::Operation& operation : unit.source->routing->operations) {
      own.urgencies.push_back(MinutesOf(operation.path));
    }
    own.lead = lead -= std::ranges::max(own.urgencies);
    lead -= 1 + kPlainChangeWeight * (unit.tool_change + unit.direction_change);
  }
  return policy;
}

Policy PatientRule(const FlatShop& flat, Rollout& rollout, float caution) {
  Policy policy = WithFreshLeads(flat, rollout, PlainRule(flat));
  for (UnitPolicy& own : policy) {
    own.change_weight = kUsualChangeWeight;
    own.patience = kUsualPatience;
    own.margin = kUsualMargin;
  }
  for (const FlatStep& step : flat.steps) {
    const int tool = flat.OnlyToolOf(step);
    float wait = tool != kNone ? ExpectedWait(flat.pools[tool].reliability) : 0;
    for (const Share share : step.takes) {
      if (share.pool != flat.units[step.unit].station)
        wait += ExpectedWait(flat.pools[share.pool].reliability);
    }
    policy[step.unit].urgencies[step.choice.part] += caution * wait;
  }
  return policy;
}

Policy WithFreshLeads(const FlatShop& flat, Rollout& rollout, Policy policy) {
  rollout.Play(policy, AsPlanned(flat));
  for (int unit = 0; unit < std::ssize(policy); ++unit) {
    policy[unit].lead =
        -kLeadPerMinuteOfFinish * MinutesOf(rollout.RatedFinishOf(unit) - flat.shop.now());
  }
  return policy;
}

Policy FollowSchedule(const FlatShop& flat,
                      const std::vector<const schedule::Timetable*>& timetables) {
  Policy policy;
  for (size_t unit = 0; unit < timetables.size(); ++unit) {
    UnitPolicy& own = policy.emplace_back(
        UnitPolicy{.urgencies = std::vector<float>(flat.units[unit].source->problem().size()),
                   .patience = kUsualPatience});
    Millis start = flat.shop.now();
    for (const schedule::Booking& booking : timetables[unit]->bookings) {
      // Steps that start together, or have no time, keep their sequence.
      constexpr Millis kNudge = 1000;
      start = booking.timed() ? std::max(start + kNudge, booking.start) : start + schedule::kMinute;
      own.urgencies[booking.step.part] = MinutesOf(flat.shop.now() - start);
    }
  }
  return policy;
}

}  // namespace rejig::futures
