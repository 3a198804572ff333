#include "engine/formats/step/interlocks.h"

#include <algorithm>

#include "engine/formats/step/interference.h"

namespace rejig::step {
namespace {

// Interferences this close count as equal, so that a stud may enter a nut from either side.
constexpr double kEqualInterference = 1.25;

// One way out for a part: `moving` leaves along the axis, past `fixed`.
struct Exit {
  size_t axis;
  int moving;
  int fixed;
  Interference interference;
};

Interlock Free(int a, int b, bool overlap, const std::vector<Mesh>& parts,
               const std::vector<Axis>& axes, std::vector<Blocking>& blocking) {
  std::vector<Exit> exits;
  for (size_t axis = 0; axis < axes.size(); ++axis) {
    exits.push_back({axis, b, a, MeasureInterference(parts[b], parts[a], axes[axis].vector)});
    exits.push_back({axis, a, b, MeasureInterference(parts[a], parts[b], axes[axis].vector)});
  }
  Interlock interlock{.a = a, .b = b};
  const Interference least = std::ranges::min(exits, {}, [](const Exit& exit) {
                               return exit.interference.share;
                             }).interference;
  if (!overlap && !least.Slight()) return interlock;
  for (const Exit& exit : exits) {
    if (exit.interference.share > least.share * kEqualInterference) continue;
    blocking[exit.axis][exit.moving][exit.fixed] = false;
    interlock.freed.push_back((exit.moving == a ? "-" : "+") + axes[exit.axis].name);
  }
  return interlock;
}

}  // namespace

std::vector<Interlock> FreeInterlocks(const std::vector<Mesh>& parts,
                                      const std::vector<Contact>& contacts,
                                      const std::vector<Axis>& axes,
                                      std::vector<Blocking>& blocking) {
  std::vector<Interlock> interlocks;
  const int count = static_cast<int>(parts.size());
  for (int a = 0; a < count; ++a) {
    for (int b = a + 1; b < count; ++b) {
      const auto both_ways = [&](const Blocking& along) { return along[a][b] && along[b][a]; };
      if (!std::ranges::all_of(blocking, both_ways)) continue;
      const bool overlap = std::ranges::any_of(contacts, [&](const Contact& contact) {
        return contact.a == a && contact.b == b && contact.overlap;
      });
      interlocks.push_back(Free(a, b, overlap, parts, axes, blocking));
    }
  }
  return interlocks;
}

}  // namespace rejig::step
