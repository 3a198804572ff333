#include "engine/pricing/connections.h"

#include <algorithm>

namespace rejig {

Connections::Connections(const v1::Product& product, const Vocabulary& vocabulary)
    : parts_(product.parts_size()),
      strengths_(static_cast<size_t>(parts_) * parts_),
      connected_(parts_) {
  for (const v1::Connection& connection : product.connections()) {
    const int a = vocabulary.parts.Find(connection.a());
    const int b = vocabulary.parts.Find(connection.b());
    if (Strength(a, b) > 0) continue;
    strengths_[a * parts_ + b] = strengths_[b * parts_ + a] =
        connection.kind() == v1::CONNECTION_KIND_STABLE ? kFullStrength : 1;
    connected_[a].push_back(b);
    connected_[b].push_back(a);
  }
  for (int part = 0; part < parts_; ++part) {
    std::ranges::sort(connected_[part], {},
                      [&](int other) { return std::pair(-Strength(part, other), other); });
  }
}

}  // namespace rejig
