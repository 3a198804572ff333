#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/base/faults.h"
#include "engine/formats/graph_files.h"
#include "engine/formats/reading_limits.h"
#include "engine/formats/spelling.h"
#include "engine/formats/text.h"
#include "engine/product/limits.h"

namespace rejig {
namespace {

constexpr char kTaskCount[] = "<number of tasks>";
constexpr char kTaskTimes[] = "<task times>";
constexpr char kRelations[] = "<precedence relations>";
constexpr char kEnd[] = "<end>";

// The line's first word, and the rest.
std::pair<absl::string_view, absl::string_view> SplitPair(absl::string_view line) {
  const size_t end = std::min(line.find_first_of(" \t,;:"), line.size());
  return {line.substr(0, end),
          line.substr(std::min(line.find_first_not_of(" \t,;:", end), line.size()))};
}

class AlbReader {
 public:
  ModelReading Read(absl::string_view text) && {
    while (!text.empty() && section_ != kEnd && !reading_.cut_short) {
      ++line_number_;
      const absl::string_view line = absl::StripAsciiWhitespace(TakeLine(text));
      if (!line.empty()) ReadLine(line);
    }
    if (!reading_.cut_short) CheckWhole();
    return std::move(reading_);
  }

 private:
  void ReadLine(absl::string_view line) {
    if (line.front() == '<') {
      BeginSection(line);
    } else if (section_ == kTaskCount) {
      ReadCount(line);
    } else if (section_ == kTaskTimes) {
      ReadTime(line);
    } else if (section_ == kRelations) {
      ReadRelation(line);
    }
  }

  void BeginSection(absl::string_view line) {
    section_ = absl::AsciiStrToLower(ValidUtf8(line));
    absl::RemoveExtraAsciiWhitespace(&section_);
    if (section_ == kTaskTimes || section_ == kRelations) {
      if (timed_.empty()) Stop(absl::StrCat(kTaskCount, " must come before ", section_));
    } else if (const std::string hint = DidYouMean(section_, {kTaskTimes, kRelations});
               !hint.empty()) {
      Stop("unknown section " + Quoted(section_) + hint);
    }
  }

  void ReadCount(absl::string_view line) {
    int64_t count = 0;
    if (!timed_.empty() || !absl::SimpleAtoi(line, &count) || count < 1) {
      Stop("expected one number of tasks, found " + Quoted(ValidUtf8(line)));
    } else if (count > kMaxParts) {
      Stop(TooManyParts("").cause());
    } else {
      timed_.resize(count);
      for (int task = 1; task <= count; ++task) {
        reading_.product.add_parts()->set_id(absl::StrCat(task));
      }
    }
  }

  void ReadTime(absl::string_view line) {
    const auto [task, time] = SplitPair(line);
    const int index = FindTask(task);
    if (index == kNoTask) return;
    double seconds = 0;
    // The format's authors write decimal commas.
    if (!absl::SimpleAtod(absl::StrReplaceAll(time, {{",", "."}}), &seconds)) {
      Report("expected a task and its time, found " + Quoted(ValidUtf8(line)));
    } else if (timed_[index]) {
      Report(absl::StrCat("task ", index + 1, " already has a time"));
    } else {
      reading_.product.mutable_parts(index)->set_duration_seconds(seconds);
    }
    timed_[index] = true;
  }

  void ReadRelation(absl::string_view line) {
    const auto [first, second] = SplitPair(line);
    const int earlier = FindTask(first);
    const int later = FindTask(second);
    if (earlier != kNoTask && later != kNoTask && relations_.emplace(earlier, later).second) {
      reading_.product.mutable_parts(later)->add_after(absl::StrCat(earlier + 1));
    }
  }

  int FindTask(absl::string_view word) {
    size_t task = 0;
    if (absl::SimpleAtoi(word, &task) && task >= 1 && task <= timed_.size()) return task - 1;
    Report(absl::StrCat("expected a task from 1 to ", timed_.size(), ", found ",
                        Quoted(ValidUtf8(word))));
    return kNoTask;
  }

  void CheckWhole() {
    if (timed_.empty()) return Stop(absl::StrCat(kTaskCount, " is missing"));
    std::vector<std::string> untimed;
    for (size_t i = 0; i < timed_.size(); ++i) {
      if (!timed_[i]) untimed.push_back(absl::StrCat(i + 1));
    }
    if (!untimed.empty())
      AddFault(kTaskTimes, "no time for " + QuotedList(untimed), reading_.faults);
    if (section_ != kEnd) Report(absl::StrCat(kEnd, " is missing; was the file cut short?"));
  }

  void Report(std::string cause) {
    if (!AddFault(absl::StrCat("line ", line_number_), std::move(cause), reading_.faults)) {
      reading_.cut_short = true;
    }
  }

  void Stop(std::string cause) {
    Report(std::move(cause));
    reading_.cut_short = true;
  }

  static constexpr int kNoTask = -1;

  int line_number_ = 0;
  std::string section_;
  std::vector<bool> timed_;
  absl::flat_hash_set<std::pair<int, int>> relations_;
  ModelReading reading_;
};

}  // namespace

ModelReading ParseAlb(absl::string_view text) { return AlbReader().Read(text); }

}  // namespace rejig
