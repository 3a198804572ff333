#include "engine/formats/import/headings.h"

#include <algorithm>

#include "absl/algorithm/container.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/formats/import/numbers.h"
#include "engine/formats/import/ranges.h"
#include "engine/formats/spreadsheet/cell_text.h"

namespace rejig::sheets {
namespace {

constexpr int kVagueRank = 1000;

// The Key() of the whole heading, then of its pieces, as in "编号/ID" and "Time (min)".
std::vector<std::string> HeadingKeys(absl::string_view heading) {
  std::vector<std::string> keys = {Key(heading)};
  const std::string folded = Folded(heading);
  for (const absl::string_view piece : Split(folded, {"(", ")", "[", "]", "【", "】", "/", "\n"})) {
    keys.push_back(Key(piece));
  }
  return keys;
}

// What follows the name in "timeinminutes", if that is a unit.
std::optional<absl::string_view> UnitAfter(absl::string_view name, absl::string_view key) {
  if (!absl::ConsumePrefix(&key, name)) return std::nullopt;
  absl::ConsumePrefix(&key, "in");
  return SecondsIn(key) ? std::optional(key) : std::nullopt;
}

std::optional<int> RankAmong(absl::string_view names, absl::string_view key, Column::Type type) {
  int rank = 0;
  for (const absl::string_view name : absl::StrSplit(names, '|', absl::SkipEmpty())) {
    if (key == name || (type == Column::Type::kDuration && UnitAfter(name, key))) return rank;
    ++rank;
  }
  return std::nullopt;
}

std::optional<int> Rank(const Column& column, absl::string_view key) {
  if (const auto rank = RankAmong(column.headings, key, column.type)) return rank;
  if (const auto rank = RankAmong(column.vague_headings, key, column.type))
    return kVagueRank + *rank;
  // "Station 1" is as likely to head a matrix.
  if (column.type == Column::Type::kList && IsAmong(NumberedId(key).prefix, column.headings)) {
    return kVagueRank;
  }
  return std::nullopt;
}

std::optional<int> Score(const Sheet& sheet, int row, Columns columns) {
  constexpr int kMostColumns = 200;
  absl::flat_hash_set<const Column*> named;
  absl::flat_hash_set<const Column*> clearly_named;
  for (int index = 0; index < std::min(sheet.width(row), kMostColumns); ++index) {
    const std::vector<HeadingMatch> matches = MatchHeading(sheet.at(row, index).text, columns);
    if (matches.empty()) continue;
    named.insert(matches[0].column);
    if (!matches[0].vague) clearly_named.insert(matches[0].column);
  }
  const auto missing = [&](const Column& column) {
    return column.type == Column::Type::kRequired && !named.contains(&column);
  };
  return absl::c_any_of(columns, missing) ? std::nullopt : std::optional<int>(clearly_named.size());
}

}  // namespace

std::vector<HeadingMatch> MatchHeading(absl::string_view heading, Columns columns) {
  constexpr size_t kLongest = 100;
  std::vector<HeadingMatch> matches;
  if (heading.size() > kLongest ||
      heading.find_first_not_of("0123456789.-") == absl::string_view::npos) {
    return matches;
  }
  std::vector<std::string> keys = HeadingKeys(heading);
  if (heading == "#") keys = {"no"};
  // A later piece counts only as a translation: "Weight (part)" is no part.
  if (keys.size() > 2 && absl::c_all_of(keys[0], absl::ascii_isascii)) keys.resize(2);
  for (const std::string& key : keys) {
    for (const Column& column : columns) {
      if (const auto rank = Rank(column, key))
        matches.push_back({&column, *rank, *rank >= kVagueRank});
    }
    if (!matches.empty()) break;
  }
  return matches;
}

std::string UnitInHeading(absl::string_view heading, const Column& column) {
  const std::vector<std::string> keys = HeadingKeys(heading);
  if (keys.size() > 2 && !Rank(column, keys.back())) {
    return std::string(absl::StripPrefix(keys.back(), "in"));
  }
  for (const absl::string_view name : absl::StrSplit(column.headings, '|')) {
    if (keys[0] == name && SecondsIn(name)) return keys[0];
    if (const auto unit = UnitAfter(name, keys[0])) return std::string(*unit);
  }
  return "";
}

std::optional<HeadingRow> FindHeadingRow(const Sheet& sheet, Columns columns) {
  constexpr int kMostRows = 30;
  std::optional<HeadingRow> best;
  for (int row = 0; row < std::min(sheet.rows(), kMostRows); ++row) {
    const std::optional<int> score = Score(sheet, row, columns);
    if (score && (!best || *score > best->score)) best = {row, *score};
  }
  return best;
}

}  // namespace rejig::sheets
