#ifndef REJIG_ENGINE_CHECKER_ROSTER_H_
#define REJIG_ENGINE_CHECKER_ROSTER_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/time/time.h"
#include "engine/model/situation.h"

namespace rejig {

// The checker's own view of who is there when. Slow and obvious, on purpose.
class Roster {
 public:
  // What one step asks for.
  struct Demand {
    std::vector<std::string> needs;
    // Its tool and station, which are never skills.
    std::vector<std::string> equipment;
    absl::Duration duration;
  };

  // The situation must outlive the roster.
  explicit Roster(const Situation& situation);

  // Whether the demand can be met at that moment. With no moment, only outages with no known end
  // count.
  bool IsMet(const Demand& demand, std::optional<absl::Time> moment) const;
  // The first moment, from `moment` on, at which the demand is met. There must be such a moment.
  absl::Time FirstMet(const Demand& demand, absl::Time moment) const;
  // Whether each holder can bring its skill at that moment, and none has two jobs.
  bool CanServe(const Demand& demand, std::optional<absl::Time> moment,
                const std::vector<std::pair<std::string, std::string>>& holders) const;

 private:
  using Jobs = absl::flat_hash_map<std::string, const std::string*>;

  bool IsThere(const std::string& id, std::optional<absl::Time> moment,
               absl::Duration duration) const;
  bool Fill(const std::string& skill, const Demand& demand, std::optional<absl::Time> moment,
            Jobs& jobs, std::vector<std::string>& asked) const;
  absl::Time OnGrid(absl::Time time) const;

  const Situation& situation_;
  absl::flat_hash_map<std::string, std::vector<std::string>> holders_;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_CHECKER_ROSTER_H_
