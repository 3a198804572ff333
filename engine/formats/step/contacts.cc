#include "engine/formats/step/contacts.h"

#include "engine/formats/step/triangle_tree.h"

namespace rejig::step {
namespace {

bool ComeWithin(const TriangleTree& a, const TriangleTree& b, double distance) {
  return a.AnyPair(
      b, [&](const Box& p, const Box& q) { return p.Near(q, distance); },
      [&](const Triangle& p, const Triangle& q) { return WithinDistance(p, q, distance); });
}

// For surfaces that do not cross: whether `inner` is buried in the material of `outer`.
bool Buried(const TriangleTree& inner, const TriangleTree& outer) {
  if (!outer.Bounds().Contains(inner.Bounds())) return false;
  const Vector& point = inner.Triangles().front().corners[0];
  const auto hit = outer.FirstHit(point, point + Vector(outer.Bounds().Diagonal(), 0, 0));
  return hit && hit->leaving;
}

}  // namespace

std::vector<Contact> FindContacts(const std::vector<Mesh>& parts, double tolerance,
                                  const StageProgress& progress) {
  const int count = static_cast<int>(parts.size());
  std::vector<TriangleTree> surfaces;
  std::vector<TriangleTree> cores;
  for (const Mesh& part : parts) {
    surfaces.emplace_back(part.surface);
    cores.emplace_back(part.core);
    progress(0.5 * static_cast<double>(cores.size()) / count);
  }
  const auto buried = [&](int inner, int outer) {
    return !parts[outer].sheet && Buried(cores[inner], cores[outer]);
  };
  std::vector<Contact> contacts;
  for (int a = 0; a < count; ++a) {
    for (int b = a + 1; b < count; ++b) {
      const bool touch = ComeWithin(surfaces[a], surfaces[b], tolerance + kNegligible);
      const bool overlap =
          (touch && ComeWithin(cores[a], cores[b], kNegligible)) || buried(a, b) || buried(b, a);
      if (touch || overlap) contacts.push_back({.a = a, .b = b, .overlap = overlap});
    }
    progress(0.5 + 0.5 * (a + 1) / count);
  }
  return contacts;
}

}  // namespace rejig::step
