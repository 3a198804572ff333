#include "engine/search/tail.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/disassembly/teardown.h"

namespace rejig {
namespace {

// The starting temperature. Its unit is one part of the tail's length.
constexpr double kHottest = 1.5;
// The share of changes that move a waiting part in the list. The others give a part another path,
// which is what shortens a tail.
constexpr double kShareOfReorderings = 0.25;
// The noise on the number of parts that a path adds. It is enough that a path which adds one more
// is sometimes tried.
constexpr double kPathNoise = 1.5;

// Anneals over each part's path, and over the permutation in which the waiting parts are dug out.
class TailSearch {
 public:
  TailSearch(const Instance& instance, std::vector<int> waiting, Random& random)
      : instance_(instance),
        rules_(instance.rules()),
        random_(random),
        waiting_(std::move(waiting)),
        paths_(rules_.parts.size()),
        visits_(rules_.parts.size()),
        in_tail_(rules_.parts.size()) {}

  std::vector<int> Run(int64_t evaluations, Meter& meter) {
    ChooseShallowPaths();
    Dig(/*choose_paths=*/false);
    Accept();
    std::vector<int> best = tail_;
    std::pair<int, int64_t> best_rank = Rank();
    int64_t effort = 0;
    for (int64_t spent = 0; spent < evaluations && meter.Spend(effort); spent += effort) {
      const double cooled = static_cast<double>(spent) / static_cast<double>(evaluations);
      TryChange(-std::log(1 - random_.Unit()) * kHottest * (1 - cooled));
      effort = 4 + std::exchange(looked_at_, 0) / 4;
      if (Rank() < best_rank) {
        best_rank = Rank();
        best = tail_;
      }
    }
    std::ranges::reverse(best);
    return best;
  }

 private:
  bool length_ranks() const { return instance_.prices().lost_step_penalty() > 0; }
  std::pair<int, int64_t> Rank() const { return {length_ranks() ? tail_.size() : 0, depths_}; }
  double Energy(size_t length, int64_t depths) const {
    const double mean_depth = static_cast<double>(depths) / static_cast<double>(waiting_.size());
    return length_ranks() ? static_cast<double>(length) + mean_depth / 2 : mean_depth;
  }

  // Takes the unit apart in waves, and gives each part the clear path with the fewest obstructors.
  // Paths chosen in this way form no cycle.
  void ChooseShallowPaths() {
    Teardown unit(rules_);
    std::vector<int> loose = rules_.left;
    std::erase_if(loose, [&](int part) { return !unit.IsLoose(part); });
    for (size_t next = 0; next < loose.size(); ++next) {
      const int part = loose[next];
      const std::vector<Path>& paths = rules_.parts[part].paths;
      paths_[part] = kNone;
      for (int k = 0; k < std::ssize(paths); ++k) {
        if (unit.IsClear(part, k) &&
            (paths_[part] == kNone ||
             paths[k].obstructors.size() < paths[paths_[part]].obstructors.size())) {
          paths_[part] = k;
        }
      }
      unit.Remove(part, loose);
    }
  }

  void TryChange(double allowed_rise) {
    const int count = static_cast<int>(waiting_.size());
    int from = 0;
    int to = 0;
    undo_.clear();
    if (!rules_.has_obstructions || random_.Chance(kShareOfReorderings)) {
      from = random_.Below(count);
      to = random_.Below(count);
    } else {
      const int part = random_.Chance(0.5) ? random_.Pick(waiting_) : random_.Pick(tail_);
      SetPath(part, random_.Below(static_cast<int>(rules_.parts[part].paths.size())));
    }
    Shift(from, to);
    longest_ =
        length_ranks() ? tail_.size() + 3 + static_cast<size_t>(allowed_rise) : rules_.left.size();
    if (Dig(/*choose_paths=*/true) &&
        Energy(dug_.size(), dug_depths_) <= Energy(tail_.size(), depths_) + allowed_rise) {
      Accept();
      return;
    }
    Shift(to, from);
    for (auto old = undo_.rbegin(); old != undo_.rend(); ++old) paths_[old->part] = old->index;
  }

  void Shift(int from, int to) {
    const int part = waiting_[from];
    waiting_.erase(waiting_.begin() + from);
    waiting_.insert(waiting_.begin() + to, part);
  }

  void SetPath(int part, int path) { undo_.push_back({part, std::exchange(paths_[part], path)}); }

  // Takes off each waiting part and whatever is in its way. False on a cycle, or if more than
  // longest_ parts come off.
  bool Dig(bool choose_paths) {
    dug_.clear();
    dug_depths_ = 0;
    entered_ += 2;
    return std::ranges::all_of(waiting_, [&](int part) { return TakeOff(part, choose_paths); });
  }

  bool TakeOff(int part, bool choose_paths) {
    ++looked_at_;
    if (visits_[part] >= entered_) return visits_[part] > entered_;
    visits_[part] = entered_;
    if (choose_paths && !in_tail_[part]) ChooseCheapPath(part);
    const PartRules& own = rules_.parts[part];
    const auto take_off = [&](int other) { return TakeOff(other, choose_paths); };
    if (!std::ranges::all_of(own.before, take_off) ||
        !std::ranges::all_of(own.paths[paths_[part]].obstructors, take_off)) {
      return false;
    }
    visits_[part] = entered_ + 1;
    dug_.push_back(part);
    if (is_waiting_[part]) dug_depths_ += std::ssize(dug_);
    looked_at_ += 4;
    return dug_.size() <= longest_;
  }

  // Gives a part that is new to the tail the path that adds the fewest other parts, with some
  // noise.
  void ChooseCheapPath(int part) {
    const std::vector<Path>& paths = rules_.parts[part].paths;
    double least = HUGE_VAL;
    int best = paths_[part];
    for (int k = 0; k < std::ssize(paths); ++k) {
      double added = kPathNoise * random_.Unit();
      for (const int other : paths[k].obstructors) {
        ++looked_at_;
        added +=
            visits_[other] == entered_ ? HUGE_VAL : !in_tail_[other] && visits_[other] < entered_;
        if (added >= least) break;
      }
      if (added >= least) continue;
      least = added;
      best = k;
    }
    SetPath(part, best);
  }

  void Accept() {
    for (const int part : tail_) in_tail_[part] = 0;
    std::swap(tail_, dug_);
    for (const int part : tail_) in_tail_[part] = 1;
    depths_ = dug_depths_;
  }

  const Instance& instance_;
  const Rules& rules_;
  Random& random_;
  std::vector<int> waiting_;
  const std::vector<char> is_waiting_ = [this] {
    std::vector<char> marks(rules_.parts.size());
    for (const int part : waiting_) marks[part] = 1;
    return marks;
  }();
  std::vector<int> paths_;
  std::vector<Mention> undo_;

  // By part: equal to entered_ while the part is being dug out, and one more once it is off.
  std::vector<int64_t> visits_;
  int64_t entered_ = 0;
  size_t longest_ = rules_.left.size();
  int64_t looked_at_ = 0;

  // The accepted tail and the one being tried, each listed as its parts come off. Their depths are
  // the sums of their waiting parts' places from the end of the sequence.
  std::vector<int> tail_;
  std::vector<int> dug_;
  int64_t depths_ = 0;
  int64_t dug_depths_ = 0;
  std::vector<char> in_tail_;
};

}  // namespace

std::vector<int> FindTail(const Instance& instance, int64_t evaluations, Random& random,
                          Meter& meter) {
  std::vector<int> waiting = instance.rules().left;
  std::erase_if(waiting, [&](int part) { return !instance.MustWait(part); });
  if (waiting.empty()) return {};
  return TailSearch(instance, std::move(waiting), random).Run(evaluations, meter);
}

std::vector<int> TailOf(const Instance& instance, const Sequence& sequence) {
  std::vector<int> tail;
  for (const Step step : sequence) {
    if (!tail.empty() || instance.availability().IsDown(step)) tail.push_back(step.part);
  }
  return tail;
}

}  // namespace rejig
