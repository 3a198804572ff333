#ifndef REJIG_ENGINE_FORMATS_IMPORT_LINK_TEXT_H_
#define REJIG_ENGINE_FORMATS_IMPORT_LINK_TEXT_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

// Links as planning programs write them: "3", "3SS", "3FS+2 days", "A100: FF -1".

namespace rejig::sheets {

enum class LinkType { kFinishToStart, kStartToStart, kFinishToFinish, kStartToFinish };

// From "FS", "finish to start", or the letters of another language's MS Project.
std::optional<LinkType> FindLinkType(absl::string_view text);

struct LinkText {
  std::string id;
  std::optional<LinkType> type;
  // With its sign. Empty if there is none.
  std::string lag;
};

// Unset unless the item is a known id and then a type, a lag or both.
std::optional<LinkText> ParseLink(absl::string_view item,
                                  const std::function<bool(const std::string&)>& is_known);

// Like SplitItems, but does not split at the comma in "3FS+1,5 days".
std::vector<absl::string_view> SplitLinks(absl::string_view text);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_LINK_TEXT_H_
