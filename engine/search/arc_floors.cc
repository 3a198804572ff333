#include "engine/search/arc_floors.h"

#include <algorithm>

namespace rejig {
namespace {

Word Fold(int choice) { return choice == kNone ? ~Word{0} : Word{1} << (choice % 64); }

}  // namespace

ArcFloors::ArcFloors(const Instance& instance)
    : instance_(instance),
      parts_(instance.rules().left),
      ring_node_(instance.size()),
      words_(WordsFor(instance.problem().size())),
      choices_(instance.problem().size()),
      filled_(nodes()) {
  for (const int part : parts_) {
    Choices& own = choices_[part];
    for (const Path& path : instance.rules().parts[part].paths)
      own.directions |= Fold(path.direction);
    for (const int tool : instance.tools(part)) own.tools |= Fold(tool);
    for (const int station : instance.stations(part)) own.stations |= Fold(station);
  }
  FindDescendants();
  // Reserved here and filled row by row, so that a short time limit is not spent on zeroing it.
  rows_.reserve(static_cast<size_t>(nodes()) * (keeps_rows() ? nodes() : 1));
}

void ArcFloors::FindDescendants() {
  descendants_.resize(choices_.size() * words_);
  const std::vector<int> permutation = SortedByPrecedence(instance_.rules());
  for (auto part = permutation.rbegin(); part != permutation.rend(); ++part) {
    Word* own = &descendants_[*part * words_];
    for (const int later : instance_.rules().parts[*part].before) {
      SetBit(own, later);
      for (size_t w = 0; w < words_; ++w) own[w] |= descendants_[later * words_ + w];
    }
  }
}

std::span<const Cost> ArcFloors::Row(int from) {
  const size_t offset = keeps_rows() ? static_cast<size_t>(from) * nodes() : 0;
  rows_.resize(std::max(rows_.size(), offset + nodes()));
  const std::span<Cost> row = std::span(rows_).subspan(offset, nodes());
  if (keeps_rows() && filled_[from]) return row;
  filled_[from] = 1;
  if (from == ring_node_) {
    FillRingRow(row);
  } else {
    FillRow(parts_[from], row);
  }
  return row;
}

Cost ArcFloors::OwnFloor(int part) const {
  Cost least = kNoArc;
  for (const Path& path : instance_.rules().parts[part].paths) {
    for (const int tool : instance_.tools(part)) {
      for (const int station : instance_.stations(part))
        least = std::min(least,
                         instance_.prices().OfStep(MakeStep(part, path.direction, tool, station)));
    }
  }
  const Word* later = &descendants_[part * words_];
  return least + instance_.Support(part, [&](int other) { return !HasBit(later, other); });
}

inline Cost ArcFloors::ArcFloor(int from, const Choices& choices, int to) const {
  // These terms depend only on whether two choices differ. Any other term of the choices counts as
  // 0, which is always a valid floor.
  constexpr TermSet kUnderstood = kTerms<DirectionChange, ToolChange, SetupChange>;
  if (from == kNone) return instance_.ArcOfParts(from, to);
  const bool turns = (choices.directions & choices_[to].directions) == 0;
  const bool retools = (choices.tools & choices_[to].tools) == 0;
  const bool moves = (choices.stations & choices_[to].stations) == 0;
  return instance_.ArcOfParts(from, to) +
         instance_.prices().OfChoices<kUnderstood>(MakeStep(from, 0, 0, 0),
                                                   MakeStep(to, turns, retools, moves));
}

void ArcFloors::FillRow(int from, std::span<Cost> row) const {
  const std::vector<int>& followers = instance_.rules().parts[from].before;
  // A descendant of a follower cannot come directly after, as the follower lies between.
  std::vector<Word> too_far(words_);
  for (const int later : followers) {
    for (size_t w = 0; w < words_; ++w) too_far[w] |= descendants_[later * words_ + w];
  }
  SetBit(too_far.data(), from);
  const Cost own = OwnFloor(from);
  for (int node = 0; node < ring_node_; ++node) {
    const int to = parts_[node];
    const bool barred = HasBit(too_far.data(), to) || HasBit(&descendants_[to * words_], from);
    row[node] = barred ? kNoArc : own + ArcFloor(from, choices_[from], to);
  }
  row[ring_node_] = followers.empty() ? own : kNoArc;
}

void ArcFloors::FillRingRow(std::span<Cost> row) const {
  std::ranges::fill(row, kNoArc);
  for (const StartingPoint& point : instance_.starting_points()) {
    const Step last = point.cursor.last;
    const Choices choices{Fold(last.direction), Fold(last.tool), Fold(last.station)};
    for (int node = 0; node < ring_node_; ++node) {
      const PartRules& rules = instance_.rules().parts[parts_[node]];
      if (!rules.IsReady([](int) { return false; })) continue;
      row[node] = std::min(row[node], point.cost + ArcFloor(last.part, choices, parts_[node]));
    }
  }
}

}  // namespace rejig
