#include "engine/search/beam.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "engine/base/audit.h"
#include "engine/base/bits.h"
#include "engine/base/random.h"
#include "engine/search/frontier.h"
#include "engine/search/step_tree.h"

namespace rejig {
namespace {

static_assert(kKindsOfRule == 3, "the beam tests only the rules that a removal could break");

// With at most this many parts free to come off, trying them all is quicker than going through the
// list of likely neighbours.
constexpr int kFewOpen = 8;

// Under these terms it never pays to change a tool or a direction early, and a step that takes no
// tool may be given the tool of the step after it. Under any other, the beam tries every choice.
constexpr TermSet kTermsOfBeam =
    kTerms<StationCost, ChangeoverCost, AdjacentStability, DirectionChange, ToolChange, SetupChange,
           TransportCost, SupportStability, Disruption, ResourceImpact, Waiting>;

struct BeamState {
  // The cost of the steps taken off so far.
  Cost cost = 0;
  // What the parts still on will add: an estimate from the guiding potentials, and a lower bound
  // from the bounding ones.
  Cost guess = 0;
  Cost floor = 0;
  uint64_t hash = 0;
  // The total duration of the parts still on. This is the clock, provided that none of them waits.
  Millis work = 0;
  Step last;
  int node = kNone;
  // Of the parts still on, how many must wait, and how many precedence allows to come off.
  int waiting = 0;
  int open = 0;
};

class Beam {
 public:
  Beam(const Instance& instance, const Landscape& landscape, const BeamSettings& settings,
       Meter& meter)
      : instance_(instance),
        prices_(instance.prices()),
        rules_(instance.rules()),
        landscape_(landscape),
        settings_(settings),
        meter_(meter),
        understands_(prices_.UsesOnly(kTermsOfBeam)),
        turn_(prices_.term<DirectionChange>().price() + prices_.term<SetupChange>().price()),
        words_(WordsFor(instance.problem().size())),
        lost_step_penalty_(settings.tail.empty() ? prices_.lost_step_penalty() : 0),
        // Sixteen bits of noise break ties, and come to a hundredth of the spread at most.
        noise_unit_(landscape.near.spread / 100 / 65536),
        must_wait_(instance.problem().size()),
        in_tail_(instance.problem().size()),
        is_near_(instance.problem().size()) {}

  Finding Run() {
    Start();
    bool exhaustive = BeamCanProve(instance_);
    for (level_ = 0; level_ < instance_.size() && !states_.empty(); ++level_) {
      frontier_.Reset(settings_.width);
      if (!ExtendLayer()) return {};
      const std::vector<Extension>& kept = frontier_.Finish();
      exhaustive = exhaustive && frontier_.bar() == Frontier::kNoBar;
      if (!Descend(kept)) return {};
    }
    return {Finish(), exhaustive};
  }

 private:
  // Each state has two sets: the parts still on, and those of them that precedence lets come off.
  const Word* On(int state) const { return &sets_[2 * words_ * state]; }
  const Word* Open(int state) const { return On(state) + words_; }
  int Slot(const BeamState& state) const { return Landscape::Slot(instance_, state.last.part); }

  // A floor for the waits still to come. With a given tail, every state loses the same steps, so
  // the penalty for those is charged in Start and left out here.
  Cost WaitsToCome(int waiting, int later) const {
    if (waiting == 0) return 0;
    return WaitFloor(instance_, waiting, later) -
           waiting * (prices_.lost_step_penalty() - lost_step_penalty_);
  }

  void Start() {
    BeamState root{.cost = std::ssize(settings_.tail) * prices_.lost_step_penalty(),
                   .guess = landscape_.guiding.Total(),
                   .floor = landscape_.bounding.Total()};
    sets_.assign(2 * words_, 0);
    for (const int part : rules_.left) {
      SetBit(sets_.data(), part);
      must_wait_[part] = static_cast<char>(instance_.MustWait(part));
      root.waiting += must_wait_[part];
      root.work += instance_.availability().duration(part);
      if (!rules_.parts[part].before.empty()) continue;
      SetBit(sets_.data() + words_, part);
      ++root.open;
    }
    for (const int part : settings_.tail) in_tail_[part] = 1;
    states_ = {root};
  }

  // Every state tries its likely parts first, so that the frontier's bar is low before the other
  // parts are tried.
  bool ExtendLayer() {
    for (const bool far : {false, true}) {
      for (int index = 0; index < std::ssize(states_); ++index) {
        const BeamState& state = states_[index];
        const Cost estimate = state.cost + state.guess + WaitsToCome(state.waiting, level_);
        const std::vector<Neighbour>& near = landscape_.near.before[Slot(state)];
        const bool few = state.open <= kFewOpen;
        effort_ = 1;
        if (!far && !few) {
          for (const auto [part, regret] : near) {
            if (estimate + regret >= frontier_.bar()) break;
            if (HasBit(Open(index), part)) TryPart(index, part);
          }
        } else if (few ? !far : estimate + landscape_.far_regret[Slot(state)] < frontier_.bar()) {
          if (!few) MarkNear(near, 1);
          ForEachBit(Open(index), words_, [&](int part) {
            if (!is_near_[part]) TryPart(index, part);
          });
          if (!few) MarkNear(near, 0);
        }
        if (!meter_.Spend(effort_)) return false;
      }
      if (!far) frontier_.Tighten();
    }
    return true;
  }

  void MarkNear(const std::vector<Neighbour>& near, char mark) {
    for (const Neighbour& neighbour : near) is_near_[neighbour.part] = mark;
  }

  // Taking one part off: what that costs and what is still to come, before any choices are made.
  struct Removal {
    int parent;
    int part;
    Cost cost;
    Cost guess;
    Cost floor;
    int waiting;
  };

  void TryPart(int index, int part) {
    ++effort_;
    if (level_ < std::ssize(settings_.tail) && !in_tail_[part]) return;
    const BeamState& state = states_[index];
    const int slot = Slot(state);
    const Word* on = On(index);
    const int waiting = state.waiting - must_wait_[part];
    const Cost to_come = WaitsToCome(waiting, level_ + 1);
    Removal removal{
        index,
        part,
        state.cost + (state.waiting > 0 ? lost_step_penalty_ : 0),
        state.guess - landscape_.guiding.leave[part] - landscape_.guiding.enter[slot] + to_come,
        state.floor - landscape_.bounding.leave[part] - landscape_.bounding.enter[slot] + to_come,
        waiting};
    if (state.last.part != kNone) removal.cost += instance_.ArcOfParts(part, state.last.part);
    if (IsHopeless(removal, removal.cost)) return;
    removal.cost += instance_.Support(part, [&](int other) { return HasBit(on, other); });
    if (rules_.has_groups && !KeepsLocated(on, part)) return;
    if (understands_) return TryDirections(removal);
    TryEveryChoice(removal);
  }

  bool IsHopeless(const Removal& removal, Cost cost) const {
    return cost + removal.guess >= frontier_.bar() || cost + removal.floor > settings_.ceiling;
  }

  bool KeepsLocated(const Word* on, int part) const {
    const auto stays_on = [&](int other) { return other != part && HasBit(on, other); };
    const PartRules& own = rules_.parts[part];
    return own.IsLocated(stays_on) && std::ranges::all_of(own.locates, [&](Mention group) {
             return !HasBit(on, group.part) || rules_.parts[group.part].IsLocated(stays_on);
           });
  }

  bool IsClear(const Removal& removal, const Path& path) const {
    return path.IsClear([on = On(removal.parent)](int other) { return HasBit(on, other); });
  }

  void TryEveryChoice(const Removal& removal) {
    const int in_hand = states_[removal.parent].last.tool;
    for (const Path& path : rules_.parts[removal.part].paths) {
      if (!IsClear(removal, path)) continue;
      for (const int tool : instance_.tools(removal.part)) {
        for (const int station : instance_.stations(removal.part))
          TryStep(removal,
                  MakeStep(removal.part, path.direction, tool == kNone ? in_hand : tool, station));
      }
    }
  }

  void TryDirections(const Removal& removal) {
    const Step last = states_[removal.parent].last;
    const std::vector<Path>& paths = rules_.parts[removal.part].paths;
    const Path* straight =
        last.part == kNone ? nullptr : rules_.parts[removal.part].PathAlong(last.direction);
    if (last.part != kNone) {
      if (straight != nullptr && IsClear(removal, *straight)) {
        TryTools(removal, last.direction);
        // Changing direction early pays only if it shares a set-up with a change of station.
        if (prices_.term<SetupChange>().IsFree() ||
            instance_.problem().vocabulary().stations.size() < 2)
          return;
      }
      if (IsHopeless(removal, removal.cost + turn_)) return;
    }
    for (const Path& path : paths) {
      if (&path == straight || !IsClear(removal, path)) continue;
      TryTools(removal, path.direction);
      if (turn_ == 0) return;
    }
  }

  void TryTools(const Removal& removal, int direction) {
    const int in_hand = states_[removal.parent].last.tool;
    const std::vector<int>& tools = instance_.tools(removal.part);
    for (const int station : instance_.stations(removal.part)) {
      // Changing tools early never pays, unless the step would wait for the tool in hand.
      const bool can_keep = tools[0] == kNone || std::ranges::find(tools, in_hand) != tools.end();
      if (can_keep && (!TryStep(removal, MakeStep(removal.part, direction, in_hand, station)) ||
                       tools[0] == kNone)) {
        continue;
      }
      for (const int tool : tools) {
        if (tool != in_hand) TryStep(removal, MakeStep(removal.part, direction, tool, station));
      }
    }
  }

  // Returns whether the step waits where some other choice might not.
  bool TryStep(const Removal& removal, Step step) {
    ++effort_;
    const BeamState& state = states_[removal.parent];
    const Availability& availability = instance_.availability();
    const int position = instance_.problem().size() - 1 - level_;
    Cost wait = 0;
    if (availability.IsDown(step)) {
      // The first wait must not come from a choice of tool or station: that would lose workable
      // steps.
      if (state.waiting == 0 && prices_.lost_step_penalty() > 0) return true;
      wait = instance_.Wait(position);
    } else if (availability.timed() && removal.waiting == 0) {
      const Millis clock = state.work - availability.duration(step.part);
      wait = instance_.WaitUntil(position, clock, availability.EarliestStart(step, clock));
    }
    const Cost cost = removal.cost + wait + prices_.OfStep(step) +
                      (state.last.part == kNone ? 0 : prices_.OfChoices(step, state.last));
    if (!IsHopeless(removal, cost)) {
      const uint64_t key =
          Scramble((state.hash ^ Scramble(step.part)) + KeyOf(step) + settings_.seed);
      const auto noise = static_cast<Cost>(noise_unit_ * static_cast<int>(key >> 48));
      frontier_.Offer({cost + removal.guess + noise, cost, key, step, removal.parent});
    }
    return wait > 0 && !must_wait_[step.part];
  }

  // Choices that cost nothing to change do not tell states apart.
  uint64_t KeyOf(Step step) const {
    if (understands_ && turn_ == 0) step.direction = 0;
    if (understands_ && prices_.term<ToolChange>().IsFree()) step.tool = 0;
    return std::bit_cast<uint64_t>(step);
  }

  bool Descend(const std::vector<Extension>& kept) {
    next_states_.clear();
    next_sets_.resize(2 * words_ * kept.size());
    for (const Extension& extension : kept) {
      const int part = extension.step.part;
      Word* on = &next_sets_[2 * words_ * next_states_.size()];
      Word* open = on + words_;
      std::memcpy(on, On(extension.parent), 2 * words_ * sizeof(Word));
      ClearBit(on, part);
      ClearBit(open, part);

      BeamState& state = next_states_.emplace_back(states_[extension.parent]);
      state.cost = extension.cost;
      state.guess -= landscape_.guiding.leave[part] + landscape_.guiding.enter[Slot(state)];
      state.floor -= landscape_.bounding.leave[part] + landscape_.bounding.enter[Slot(state)];
      state.hash ^= Scramble(part);
      state.work -= instance_.availability().duration(part);
      state.last = extension.step;
      state.node = tree_.Add(state.node, extension.step);
      state.waiting -= must_wait_[part];
      --state.open;
      for (const int earlier : rules_.parts[part].after) {
        const std::vector<int>& followers = rules_.parts[earlier].before;
        if (std::ranges::any_of(followers, [&](int other) { return HasBit(on, other); })) continue;
        SetBit(open, earlier);
        ++state.open;
      }
      if (!meter_.Spend(6 + std::ssize(rules_.parts[part].after) / 2)) return false;
    }
    std::swap(states_, next_states_);
    std::swap(sets_, next_sets_);
    tree_.Prune(states_);
    return true;
  }

  Sequence Finish() const {
    Cost least = kNoArc;
    int best = kNone;
    for (const BeamState& state : states_) {
      for (const StartingPoint& point : instance_.starting_points()) {
        const Cost cost = state.cost + point.cost + instance_.Arc(point.cursor.last, state.last);
        if (cost >= least) continue;
        least = cost;
        best = state.node;
      }
    }
    Sequence sequence = tree_.StepsBehind(best);
    // Steps of the given tail are all charged as lost, though the first few may not wait.
    if (best != kNone && BeamCanProve(instance_)) {
      REJIG_AUDIT(settings_.tail.empty() ? instance_.Evaluate(sequence) == least
                                         : instance_.Evaluate(sequence) <= least);
    }
    return sequence;
  }

  const Instance& instance_;
  const Prices& prices_;
  const Rules& rules_;
  const Landscape& landscape_;
  const BeamSettings& settings_;
  Meter& meter_;
  const bool understands_;
  // The least that a change of direction costs.
  const Cost turn_;
  const size_t words_;
  const Cost lost_step_penalty_;
  const double noise_unit_;
  std::vector<char> must_wait_;
  std::vector<char> in_tail_;
  std::vector<char> is_near_;

  // How many parts have come off.
  int level_ = 0;
  int effort_ = 0;
  std::vector<BeamState> states_;
  std::vector<BeamState> next_states_;
  std::vector<Word> sets_;
  std::vector<Word> next_sets_;
  Frontier frontier_;
  StepTree tree_;
};

}  // namespace

bool BeamCanProve(const Instance& instance) {
  if (instance.availability().timed()) return false;
  if (instance.prices().UsesOnly(kTermsOfBeam)) return true;
  // Trying every choice prices any local term truly, unless a step has to be given a tool in hand.
  constexpr TermSet kPriced =
      kLocalTerms | kTerms<SupportStability, Disruption, ResourceImpact, Waiting>;
  const Problem& problem = instance.problem();
  return instance.prices().UsesOnly(kPriced) &&
         (problem.vocabulary().tools.size() == 0 ||
          std::ranges::all_of(instance.rules().left,
                              [&](int part) { return problem.facts(part).takes_tool(); }));
}

Finding SearchBeam(const Instance& instance, const Landscape& landscape,
                   const BeamSettings& settings, Meter& meter) {
  return Beam(instance, landscape, settings, meter).Run();
}

}  // namespace rejig
