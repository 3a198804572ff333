#include "engine/generate/generate.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/random.h"

namespace rejig {
namespace {

using absl::StrCat;

constexpr std::array<const char*, 6> kAxes = {"+x", "-x", "+y", "-y", "+z", "-z"};

std::string PartId(int index) { return StrCat("p", index); }

// `count` different numbers below `bound`.
std::vector<int> Draw(int count, int bound, Random& random) {
  std::vector<int> drawn;
  while (std::ssize(drawn) < std::min(count, bound)) {
    const int number = random.Below(bound);
    if (std::ranges::count(drawn, number) == 0) drawn.push_back(number);
  }
  return drawn;
}

v1::Product Bare(const char* kind, int parts) {
  v1::Product product;
  product.set_id(StrCat(kind, "-", parts));
  for (int i = 0; i < parts; ++i) product.add_parts()->set_id(PartId(i));
  return product;
}

void GiveResources(v1::Product& product, Random& random) {
  const int tools =
      std::max(3, static_cast<int>(std::lround(std::pow(product.parts_size(), 0.45))));
  const int fixtures = std::max(3, product.parts_size() / 8);
  for (v1::Part& part : *product.mutable_parts()) {
    if (part.duration_seconds() == 0) part.set_duration_seconds(60 * (1 + random.Below(15)));
    for (const int tool : Draw(random.Chance(0.25) ? 2 : 1, tools, random)) {
      part.add_tools(StrCat("tool-", tool));
    }
    const int needs = random.Below(2);
    for (const int fixture : Draw(needs + random.Below(2), fixtures, random)) {
      part.add_needs(StrCat("fix-", fixture));
    }
  }
}

void Connect(v1::Product& product, const std::string& a, const std::string& b, Random& random) {
  v1::Connection& connection = *product.add_connections();
  connection.set_a(a);
  connection.set_b(b);
  connection.set_kind(random.Chance(0.5) ? v1::CONNECTION_KIND_STABLE
                                         : v1::CONNECTION_KIND_CONTACT);
}

template <typename Entry>
void SetPairCost(Entry& entry, const std::string& from, const std::string& to, double cost) {
  entry.set_from(from);
  entry.set_to(to);
  entry.set_cost(cost);
}

// Shuffled so that the list of parts gives no solution away.
void ShuffleParts(v1::Product& product, Random& random) {
  for (int i = product.parts_size(); i > 1; --i) {
    product.mutable_parts()->SwapElements(i - 1, random.Below(i));
  }
}

struct Box {
  std::array<int, 3> low;
  std::array<int, 3> high;

  int Length(int axis) const { return high[axis] - low[axis]; }
  int LongestAxis() const {
    return std::ranges::max({0, 1, 2}, {}, [&](int axis) { return Length(axis); });
  }
};

std::vector<Box> CutSolid(int count, Random& random) {
  constexpr int kSide = 1 << 20;
  std::vector<Box> boxes = {{{0, 0, 0}, {kSide, kSide, kSide}}};
  while (std::ssize(boxes) < count) {
    Box& longest = *std::ranges::max_element(
        boxes, {}, [](const Box& box) { return box.Length(box.LongestAxis()); });
    const int axis = longest.LongestAxis();
    Box other = longest;
    other.low[axis] += static_cast<int>(longest.Length(axis) * (0.3 + 0.4 * random.Unit()));
    longest.high[axis] = other.low[axis];
    boxes.push_back(other);
  }
  random.Shuffle(boxes);
  return boxes;
}

// Whether the two overlap when seen along the axis.
bool InLine(const Box& a, const Box& b, int axis) {
  return std::ranges::all_of(std::array{(axis + 1) % 3, (axis + 2) % 3}, [&](int across) {
    return a.low[across] < b.high[across] && b.low[across] < a.high[across];
  });
}

// The sequence p0, p1, ... keeps every rule drawn here, if each part takes its first direction.
void DrawRules(v1::Product& product, int index, Random& random) {
  const int count = product.parts_size();
  v1::Part& part = *product.mutable_parts(index);
  for (const int way : Draw(1 + random.Below(2), product.directions_size(), random)) {
    const bool keep_clear = part.directions().empty();
    part.add_directions(product.directions(way));
    v1::Obstruction& obstruction = *part.add_obstructions();
    obstruction.set_direction(product.directions(way));
    for (int other = keep_clear ? index + 1 : 0; other < count; ++other) {
      if (other != index && random.Chance(0.2)) obstruction.add_parts(PartId(other));
    }
  }
  for (int other = 0; other < index; ++other) {
    if (random.Chance(0.1)) part.add_after(PartId(other));
  }
  if (index >= 2 && random.Chance(0.3)) {
    v1::LocatingGroup& earlier = *part.add_located_by();
    for (const int other : Draw(2, index, random)) earlier.add_parts(PartId(other));
    part.add_located_by()->add_parts(PartId((index + 1 + random.Below(count - 1)) % count));
  }
}

}  // namespace

v1::Product GenerateBlocks(int parts, uint64_t seed) {
  Random random(seed);
  v1::Product product = Bare("blocks", parts);
  GiveResources(product, random);
  const std::vector<Box> boxes = CutSolid(parts, random);
  for (int i = 0; i < parts; ++i) {
    for (int way = 0; way < std::ssize(kAxes); ++way) {
      const int axis = way / 2;
      const bool rising = way % 2 == 0;
      v1::Obstruction obstruction;
      obstruction.set_direction(kAxes[way]);
      for (int j = 0; j < parts; ++j) {
        const bool below = boxes[j].low[axis] < boxes[i].low[axis];
        if (j == i || below != rising || !InLine(boxes[i], boxes[j], axis)) continue;
        obstruction.add_parts(PartId(j));
        if (boxes[j].high[axis] == boxes[i].low[axis])
          Connect(product, PartId(i), PartId(j), random);
      }
      if (!obstruction.parts().empty()) *product.mutable_parts(i)->add_obstructions() = obstruction;
    }
  }
  return product;
}

v1::Product GenerateGraph(int parts, uint64_t seed) {
  Random random(seed);
  v1::Product product = Bare("graph", parts);
  const int reach = 2 + static_cast<int>(3 * std::sqrt(parts));
  for (int i = 1; i < parts; ++i) {
    const int count = random.Chance(0.1) ? 0 : 1 + random.Chance(0.4);
    for (const int back : Draw(count, std::min(i, reach), random)) {
      product.mutable_parts(i)->add_after(PartId(i - 1 - back));
    }
  }
  Equip(product, random.Next());
  return product;
}

v1::Product GenerateMixed(int parts, uint64_t seed) {
  Random random(seed);
  v1::Product product = Bare("mixed", parts);
  for (const char* direction : {"up", "left", "slant"}) product.add_directions(direction);
  GiveResources(product, random);
  for (int i = 0; i < parts; ++i) {
    DrawRules(product, i, random);
    v1::Part& part = *product.mutable_parts(i);
    if (random.Chance(0.2)) part.clear_tools();
    for (const int station : Draw(i == 0 ? 2 : random.Below(3), 2, random)) {
      (*part.mutable_stations())[StrCat("s", station + 1)] = random.Below(3);
    }
    for (int j = 0; j < parts; ++j) {
      if (j < i && random.Chance(0.3)) Connect(product, PartId(i), PartId(j), random);
      if (j == i || !random.Chance(0.3)) continue;
      SetPairCost(*product.add_changeovers(), PartId(i), PartId(j), random.Below(5) / 4.0);
    }
  }
  SetPairCost(*product.add_transports(), "s1", "s2", random.Below(4));
  SetPairCost(*product.add_transports(), "s2", "s1", random.Below(4));
  if (random.Chance(0.5)) product.set_base_part(PartId(0));
  v1::Objective& weights = *product.mutable_objective();
  const auto weight = [&] { return random.Chance(0.2) ? 0 : random.Below(11) / 10.0; };
  weights.set_resource_impact(weight());
  weights.set_adjacent_stability(weight());
  weights.set_support_stability(weight());
  weights.set_direction_change(weight());
  weights.set_tool_change(weight());
  weights.set_setup_change(weight());
  weights.set_weighted_only(random.Chance(0.3));
  ShuffleParts(product, random);
  return product;
}

v1::Product GenerateSequencing(int parts, double precedence, uint64_t seed) {
  Random random(seed);
  v1::Product product = Bare("sequencing", parts);
  product.mutable_objective();
  for (int i = 0; i < parts; ++i) {
    for (int j = 0; j < parts; ++j) {
      if (j < i && random.Chance(precedence)) product.mutable_parts(i)->add_after(PartId(j));
      if (j != i) SetPairCost(*product.add_changeovers(), PartId(i), PartId(j), random.Below(1000));
    }
  }
  ShuffleParts(product, random);
  return product;
}

void Equip(v1::Product& product, uint64_t seed) {
  Random random(seed);
  GiveResources(product, random);
  for (v1::Part& part : *product.mutable_parts()) {
    for (const int way : Draw(random.Chance(0.3) ? 2 : 1, kAxes.size(), random)) {
      part.add_directions(kAxes[way]);
    }
    for (const std::string& earlier : part.after()) Connect(product, earlier, part.id(), random);
  }
}

}  // namespace rejig
