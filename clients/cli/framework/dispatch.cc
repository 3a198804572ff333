#include "clients/cli/framework/dispatch.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/help.h"
#include "clients/cli/framework/terminal.h"
#include "engine/base/faults.h"

namespace rejig::cli {
namespace {

const Registration* FindCommand(absl::string_view name) {
  for (const Registration& registration : Registry()) {
    if (registration.info.name == name) return &registration;
  }
  return nullptr;
}

bool IsCommandOrGroup(const std::string& name) {
  return std::any_of(Registry().begin(), Registry().end(), [&](const Registration& registration) {
    return absl::StartsWith(absl::StrCat(registration.info.name, " "), name + " ");
  });
}

// Takes out the words that name a command, or as much of a name as is there. Flags may come first.
std::string TakeName(std::vector<std::string>& words) {
  std::string name;
  bool may_be_value = false;
  for (auto word = words.begin(); word != words.end() && FindCommand(name) == nullptr;) {
    const std::string longer = name.empty() ? *word : absl::StrCat(name, " ", *word);
    if (IsCommandOrGroup(longer)) {
      name = longer;
      word = words.erase(word);
      may_be_value = false;
    } else if (word->starts_with('-') || may_be_value) {
      may_be_value = word->starts_with('-');
      ++word;
    } else {
      break;
    }
  }
  return name;
}

bool AsksForHelp(const std::vector<std::string>& words) {
  return std::any_of(words.begin(), std::find(words.begin(), words.end(), "--"),
                     [](const std::string& word) { return word == "--help" || word == "-h"; });
}

absl::Status RunCommand(const Registration& registration, const std::vector<std::string>& words) {
  const std::unique_ptr<Command> command = registration.make();
  Flags flags;
  command->Declare(flags);
  if (AsksForHelp(words)) {
    Print(CommandHelp(registration.info, flags));
    return absl::OkStatus();
  }
  REJIG_RETURN_IF_ERROR(ParseFlags(flags, words));
  return command->Run();
}

absl::Status RunWithoutCommand(const std::string& group, const std::vector<std::string>& words) {
  if (!words.empty() && !words.front().starts_with('-')) {
    return UsageError(absl::StrCat("unknown command ", Quoted(words.front())));
  }
  if (AsksForHelp(words)) {
    Print(CommandList(group));
  } else if (group.empty() && words == std::vector<std::string>{"--version"}) {
    Print("rejig " REJIG_VERSION "\n");
  } else {
    return UsageError(absl::StrCat("a command is missing\n\n", CommandList(group)));
  }
  return absl::OkStatus();
}

}  // namespace

int RunCommandLine(std::vector<std::string> words) {
  if (!words.empty() && words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const std::string name = TakeName(words);
  const Registration* registration = FindCommand(name);
  absl::Status status =
      registration != nullptr ? RunCommand(*registration, words) : RunWithoutCommand(name, words);
  status.Update(OutputStatus());
  if (status.ok()) return 0;
  PrintNote(status.message());
  if (!IsUsageError(status)) return 1;
  if (registration != nullptr || !words.empty()) {
    PrintNote(absl::StrCat("see: rejig ", name, name.empty() ? "" : " ", "--help"));
  }
  return 2;
}

}  // namespace rejig::cli
