#include "engine/formats/import/draft.h"

#include <algorithm>

#include "absl/algorithm/container.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/import/directions.h"
#include "engine/formats/reading_limits.h"
#include "engine/formats/spelling.h"
#include "engine/product/limits.h"

namespace rejig::sheets {

v1::Part* Draft::FindPart(absl::string_view id) {
  const auto found = parts_.find(id);
  return found == parts_.end() ? nullptr : found->second;
}

v1::Part* Draft::AddPart(const std::string& id, const std::string& place) {
  if (v1::Part* known = FindPart(id)) return known;
  if (product().parts_size() == kMaxParts) {
    findings_.Stop(place, TooManyParts("").cause());
    return nullptr;
  }
  v1::Part* part = product().add_parts();
  part->set_id(id);
  origins_.push_back(place);
  return parts_[id] = part;
}

std::string Draft::UnknownPart(const std::string& id) {
  std::string unknown = "unknown part " + Quoted(id);
  // Each hint looks at every part.
  if (--hints_left_ < 0) return unknown;
  Ids ids;
  for (const v1::Part& part : product().parts()) {
    double typed = 0;
    double meant = 0;
    if (absl::SimpleAtod(id, &typed) && absl::SimpleAtod(part.id(), &meant) && typed == meant) {
      return absl::StrCat(unknown, "; if you mean ", Quoted(part.id()),
                          ", format the cell as text");
    }
    ids.push_back(part.id());
  }
  return unknown + DidYouMean(id, ids);
}

Ids Draft::Directions() const {
  const auto& listed = product_.directions();
  return listed.empty() ? AxisDirections() : Ids(listed.begin(), listed.end());
}

std::optional<std::string> Draft::FindDirection(const std::string& label) const {
  const Ids known = Directions();
  if (absl::c_linear_search(known, label)) return label;
  std::string axis = AsAxisDirection(label);
  if (axis.empty()) return std::nullopt;
  if (absl::c_linear_search(known, axis)) return axis;
  for (const std::string& direction : known) {
    if (AsAxisDirection(direction) == axis) return direction;
  }
  return std::nullopt;
}

bool Draft::AddDirection(const std::string& label) {
  Ids directions = Directions();
  if (directions_listed_ || directions.size() >= kMaxDirections) return false;
  directions.push_back(label);
  product().mutable_directions()->Assign(directions.begin(), directions.end());
  return true;
}

void Draft::SetDirections(const Ids& labels) {
  directions_listed_ = true;
  product().mutable_directions()->Assign(labels.begin(), labels.end());
  const auto dropped = [&](const v1::Obstruction& obstruction) {
    return !absl::c_linear_search(labels, obstruction.direction());
  };
  for (v1::Part& part : *product().mutable_parts()) {
    auto& list = *part.mutable_obstructions();
    list.erase(std::remove_if(list.begin(), list.end(), dropped), list.end());
  }
}

void Draft::Obstruct(v1::Part& part, const std::string& direction, const Ids& blockers) {
  auto& list = *part.mutable_obstructions();
  const auto known =
      absl::c_find_if(list, [&](const auto& old) { return old.direction() == direction; });
  v1::Obstruction& obstruction = known == list.end() ? *list.Add() : *known;
  obstruction.set_direction(direction);
  Join(blockers, *obstruction.mutable_parts());
}

void Draft::Connect(const std::string& a, const std::string& b, v1::ConnectionKind kind) {
  const auto [entry, added] =
      connections_.try_emplace({std::min(a, b), std::max(a, b)}, product().connections_size());
  if (added) {
    v1::Connection& connection = *product().add_connections();
    connection.set_a(a);
    connection.set_b(b);
  }
  findings_.Spend(a.size() + b.size() + 6);
  v1::Connection& connection = *product().mutable_connections(entry->second);
  connection.set_kind(std::max(connection.kind(), kind));
}

template <typename List>
std::optional<double> Draft::SetCost(const std::string& from, const std::string& to, double cost,
                                     List& list, PairIndex& index) {
  const auto [entry, added] = index.try_emplace({from, to}, list.size());
  auto& pair = added ? *list.Add() : list[entry->second];
  const double old = pair.cost();
  pair.set_from(from);
  pair.set_to(to);
  pair.set_cost(cost);
  if (added) findings_.Spend(pair.ByteSizeLong());
  return added || old == cost ? std::nullopt : std::optional(old);
}

std::optional<double> Draft::SetChangeover(const std::string& from, const std::string& to,
                                           double cost) {
  return SetCost(from, to, cost, *product().mutable_changeovers(), changeovers_);
}

std::optional<double> Draft::SetTransport(const std::string& from, const std::string& to,
                                          double cost) {
  return SetCost(from, to, cost, *product().mutable_transports(), transports_);
}

std::optional<double> Draft::SetToolChangeCost(const std::string& from, const std::string& to,
                                               double cost) {
  return SetCost(from, to, cost, *product().mutable_tool_change_costs(), tool_change_costs_);
}

std::optional<double> Draft::SetDirectionChangeCost(const std::string& from, const std::string& to,
                                                    double cost) {
  return SetCost(from, to, cost, *product().mutable_direction_change_costs(),
                 direction_change_costs_);
}

void Draft::Join(const Ids& ids, google::protobuf::RepeatedPtrField<std::string>& list) {
  if (ids.empty() || (ids.size() == 1 && absl::c_linear_search(list, ids[0]))) return;
  absl::flat_hash_set<absl::string_view> held;
  if (ids.size() > 1) held.insert(list.begin(), list.end());
  for (const std::string& id : ids) {
    findings_.Spend(id.size());
    if (!findings_.stopped() && !held.contains(id)) *list.Add() = id;
  }
}

void Draft::Replace(const std::string& value, std::string& target, const std::string& place,
                    const std::string& what) {
  if (value.empty()) return;
  if (!target.empty() && target != value) {
    findings_.Warn(place, absl::StrCat(Quoted(value), " replaces ", Quoted(target), " as ", what));
  }
  target = value;
}

void Draft::SetDuration(v1::Part& part, double seconds, const std::string& place) {
  if (seconds == 0) return;
  if (part.duration_seconds() != 0 && part.duration_seconds() != seconds) {
    findings_.Warn(place, absl::StrCat(seconds, " s replaces ", part.duration_seconds(),
                                       " s as the duration of ", Quoted(part.id())));
  }
  part.set_duration_seconds(seconds);
}

void Draft::Link(const Ids& earlier, v1::Part& part, double lag_seconds) {
  Join(earlier, *part.mutable_after());
  if (lag_seconds <= 0) return;
  for (const std::string& id : earlier) {
    findings_.Spend(id.size() + kBytesOfMapEntry);
    if (findings_.stopped()) return;
    double& lag = (*part.mutable_lag_seconds())[id];
    lag = std::max(lag, lag_seconds);
  }
}

}  // namespace rejig::sheets
