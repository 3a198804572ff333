#include "server/replan/unused_files.h"

#include <set>
#include <string>
#include <vector>

#include "engine/base/status_macros.h"
#include "server/files/file_ids.h"

namespace rejig {
namespace {

// Long enough to put the product that an upload is for, or to reopen a finished unit for rework.
constexpr absl::Duration kLifeOfUnusedFile = absl::Hours(7 * 24);

std::set<std::string> FilesInUse(const Floor& floor) {
  std::set<std::shared_ptr<const Problem>> revisions;
  for (const auto& [id, unused] : floor.products())
    revisions.insert(floor.FindProduct(id)->problem);
  for (const std::string& id : floor.live_orders())
    revisions.insert(floor.ProductOf(floor.orders().at(id)).problem);
  std::set<std::string> ids;
  for (const auto& revision : revisions) ids.merge(FileIdsOf(revision->product()));
  return ids;
}

}  // namespace

absl::StatusOr<bool> SweepFiles(const Floor& floor, Store& store, absl::Time now) {
  REJIG_ASSIGN_OR_RETURN(std::vector<FileHead> heads, store.ListFiles());
  if (heads.empty()) return false;
  const std::set<std::string> used = FilesInUse(floor);
  std::vector<FileHead> changed;
  std::string expired;
  for (FileHead& head : heads) {
    const bool is_used = used.contains(head.id);
    if (is_used != (head.unused_since == FileHead::kInUse)) {
      head.unused_since = is_used ? FileHead::kInUse : absl::ToUnixSeconds(now);
      changed.push_back(head);
    }
    if (!is_used && head.unused_since < absl::ToUnixSeconds(now - kLifeOfUnusedFile))
      expired = head.id;
  }
  if (!changed.empty()) REJIG_RETURN_IF_ERROR(store.PutFileHeads(changed));
  if (!expired.empty()) REJIG_RETURN_IF_ERROR(store.DeleteSomeOfFile(expired));
  return !expired.empty();
}

}  // namespace rejig
