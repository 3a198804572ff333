#include "clients/cli/offline/situation_flags.h"

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/terminal.h"
#include "engine/base/faults.h"
#include "engine/formats/model_file.h"
#include "engine/formats/spelling.h"
#include "engine/planner/planner.h"

namespace rejig::cli {

void SituationFlags::Declare(Flags& flags) {
  flags
      .Value("--down", "R,R=25m", &down_,
             "Resources that are down: with no known end, or back after that long")
      .CommaSeparated();
  flags.Value("--done", "P,Q", &done_, "Parts in place, in the order in which they went in")
      .CommaSeparated();
  flags.Value("--previous", "PLAN", &previous_, "A plan file to stay close to");
  flags.Value("--skill", "R=SKILL,...", &skills_, "Resources and the skills that they hold")
      .CommaSeparated();
  flags.Value("--pin", "PART", &pinned_, "The part that must come next");
  flags.Value("--hold", "P,Q", &held_, "Parts that wait with no known end").CommaSeparated();
  flags.Value("--start", "TIME", &start_,
              "When work starts. Without it, times count from the Unix epoch");
}

absl::StatusOr<Situation> SituationFlags::Read(const v1::Product& product) const {
  Situation situation{.start = start_, .held = {held_.begin(), held_.end()}};
  for (const std::string& part_id : done_) situation.done.push_back({.part_id = part_id});
  if (pinned_) situation.next = {.part_id = *pinned_};
  for (const auto& [id, skill] : skills_) situation.resources[id].skills.push_back(skill);
  for (const auto& [id, back_in] : down_) {
    if (back_in) {
      situation.resources[id].absences.push_back({.until = start_ + *back_in});
    } else {
      situation.resources[id].down = true;
    }
  }
  if (previous_) {
    REJIG_ASSIGN_OR_RETURN(const v1::Plan plan, InFile(*previous_, ReadPlan(*previous_)));
    situation.previous = FittingsOf(plan);
  }
  NoteUnusedResources(product);
  return situation;
}

void SituationFlags::NoteUnusedResources(const v1::Product& product) const {
  if (down_.empty()) return;
  absl::btree_set<std::string> used;
  for (const v1::Part& part : product.parts()) {
    used.insert(part.needs().begin(), part.needs().end());
    used.insert(part.tools().begin(), part.tools().end());
    for (const auto& [station_id, cost] : part.stations()) used.insert(station_id);
  }
  for (const auto& [id, skill] : skills_) used.insert(id);
  for (const auto& [id, back_in] : down_) {
    if (used.contains(id)) continue;
    PrintNote(absl::StrCat("warning: the model does not use ", Quoted(id),
                           DidYouMean(id, {used.begin(), used.end()})));
  }
}

}  // namespace rejig::cli
