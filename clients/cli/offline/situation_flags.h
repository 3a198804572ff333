#ifndef REJIG_CLIENTS_CLI_OFFLINE_SITUATION_FLAGS_H_
#define REJIG_CLIENTS_CLI_OFFLINE_SITUATION_FLAGS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "clients/cli/framework/flags.h"
#include "engine/model/situation.h"
#include "rejig/v1/product.pb.h"

namespace rejig::cli {

// The flags that describe a floor to a command that has no daemon to ask.
class SituationFlags {
 public:
  void Declare(Flags& flags);

  // Reads the previous plan. Notes on standard error any resource that the product does not use.
  absl::StatusOr<Situation> Read(const v1::Product& product) const;

 private:
  void NoteUnusedResources(const v1::Product& product) const;

  std::vector<Named<std::optional<absl::Duration>>> down_;
  std::vector<Named<std::string>> skills_;
  std::vector<std::string> done_;
  std::vector<std::string> held_;
  std::optional<std::string> pinned_;
  std::optional<std::string> previous_;
  absl::Time start_ = absl::UnixEpoch();
};

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_OFFLINE_SITUATION_FLAGS_H_
