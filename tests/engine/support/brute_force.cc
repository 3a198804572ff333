#include "tests/engine/support/brute_force.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/checker/checker.h"

namespace rejig {
namespace {

template <typename Ids>
std::vector<std::string> OrElse(const Ids& ids, const std::vector<std::string>& fallback) {
  return ids.empty() ? fallback : std::vector<std::string>(ids.begin(), ids.end());
}

class BruteForce {
 public:
  BruteForce(const v1::Product& product, const Situation& situation)
      : product_(product), situation_(situation), fixed_(situation.done) {
    fixed_.insert(fixed_.end(), situation.running.begin(), situation.running.end());
    if (situation.next) fixed_.push_back(*situation.next);
    for (const v1::Part& part : product.parts()) {
      for (const auto& [station, cost] : part.stations()) stations_.insert(station);
    }
  }

  std::optional<v1::Score> Run() {
    Extend();
    return best_;
  }

 private:
  void Extend() {
    if (plan_.steps_size() == product_.parts_size()) return Judge();
    for (const v1::Part& part : product_.parts()) {
      if (placed_.contains(part.id())) continue;
      std::set<std::string> own_stations;
      for (const auto& [station, cost] : part.stations()) own_stations.insert(station);
      const auto all_ways = OrElse(product_.directions(), {"+x", "-x", "+y", "-y", "+z", "-z"});
      for (const std::string& direction : OrElse(part.directions(), all_ways)) {
        for (const std::string& tool : OrElse(part.tools(), {""})) {
          for (const std::string& station : OrElse(own_stations, OrElse(stations_, {""}))) {
            Try(part, {part.id(), direction, tool, station});
          }
        }
      }
    }
  }

  // Spares the checker the plans that are plainly hopeless.
  bool IsHopeless(const v1::Part& part, const Fitting& fitting) const {
    const size_t position = placed_.size();
    if (position < fixed_.size()) {
      const Fitting& fixed = fixed_[position];
      return fixed.part_id != part.id() || (!fixed.direction.empty() && fixed != fitting);
    }
    const auto is_placed = [&](const std::string& id) { return placed_.contains(id); };
    return !std::ranges::all_of(part.after(), is_placed) ||
           std::ranges::any_of(part.obstructions(), [&](const v1::Obstruction& obstruction) {
             return obstruction.direction() == fitting.direction &&
                    std::ranges::any_of(obstruction.parts(), is_placed);
           });
  }

  void Try(const v1::Part& part, const Fitting& fitting) {
    if (IsHopeless(part, fitting)) return;
    v1::Step& step = *plan_.add_steps();
    step.set_part_id(part.id());
    step.set_direction(fitting.direction);
    step.set_tool(fitting.tool);
    step.set_station_id(fitting.station_id);
    placed_.insert(part.id());
    Extend();
    placed_.erase(part.id());
    plan_.mutable_steps()->RemoveLast();
  }

  void Judge() {
    const Verdict verdict = JudgePlan(product_, situation_, plan_);
    const auto rank = [&](const v1::Score& score) {
      return std::pair(product_.objective().weighted_only() ? 0 : -score.workable_steps(),
                       score.cost());
    };
    if (verdict.faults.empty() && (!best_ || rank(verdict.score) < rank(*best_)))
      best_ = verdict.score;
  }

  const v1::Product& product_;
  const Situation& situation_;
  std::vector<Fitting> fixed_;
  std::set<std::string> stations_;
  std::set<std::string> placed_;
  v1::Plan plan_;
  std::optional<v1::Score> best_;
};

}  // namespace

std::optional<v1::Score> BestScoreByBruteForce(const v1::Product& product,
                                               const Situation& situation) {
  return BruteForce(product, situation).Run();
}

}  // namespace rejig
