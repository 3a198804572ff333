#include "server/store/backup.h"

#include <cstdlib>

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/terminal.h"

namespace rejig::cli {
namespace {

template <bool kRestores>
class CopyCommand : public Command {
  void Declare(Flags& flags) override {
    flags.Argument("FILE", &path_, "The backup");
    flags.Value("--data", "DIR", &folder_,
                "The daemon's data folder. Default: REJIGD_DATA, or rejig-data");
    flags.Value("--store", "URL", &store_.url, "Its postgresql:// URL, unless --data is given")
        .Environment("REJIGD_STORE");
    flags.Value("--site", "NAME", &store_.site, "With --store. Default: default")
        .Environment("REJIGD_SITE");
  }

  absl::Status Run() override {
    if (const char* usual = std::getenv("REJIGD_DATA")) store_.folder = usual;
    if (folder_) store_ = {*folder_};
    REJIG_ASSIGN_OR_RETURN(const int64_t revision,
                           kRestores ? Restore(path_, store_) : BackUp(store_, path_));
    Print(absl::StrCat(kRestores ? "Restored " : "Backed up ", store_.Describe(),
                       " at floor revision ", revision, "\n"));
    return absl::OkStatus();
  }

  std::string path_;
  std::optional<std::string> folder_;
  StoreLocation store_{.folder = "rejig-data"};
};

const bool kBackupCommands =
    Register<CopyCommand<false>>(
        {"backup", "Copy a store to a file, while the daemon runs or not", Section::kAdministration,
         "It reads the store itself, so it needs access to that and no token.",
         "rejig backup monday.db --data /var/lib/rejig"}) &&
    Register<CopyCommand<true>>(
        {"restore", "Fill a new store of either kind from a backup", Section::kAdministration,
         "It overwrites nothing: name an empty folder or a new site, then start the daemon on it.",
         "rejig restore monday.db --store postgresql://db/rejig --site hall-1"});

}  // namespace
}  // namespace rejig::cli
