#include "engine/formats/export/help_sheet.h"

namespace rejig::sheets {

Sheet HelpSheet() {
  constexpr const char* kRows[][4] = {
      {"sheet", "column", "example", "meaning"},
      {"parts", "id", "007", "One row for each part. Only the id is required."},
      {"parts", "duration", "1m30s", "Seconds, or 5m, or 1:30:00."},
      {"parts", "tools", "press, mallet", "Any one of these."},
      {"parts", "directions", "+x, -x", "Any one of these. Empty: any direction."},
      {"parts", "needs", "Fix.1~4, welder", "All of these at once: resources or skills."},
      {"parts", "after", "housing, bearing", "All of these parts come earlier."},
      {"parts", "stations", "S1, S2=3", "Any one of these, with its cost if it has one."},
      {"parts", "located by", "a, b | c", "Both a and b come earlier, or else c does."},
      {"product", "base part", "housing", "This part comes first."},
      {"product", "tool change", "0.2", "A weight. Leave them all empty for the defaults."},
      {"connections", "kind", "stable", "stable if they hold each other, contact if they touch."},
      {"obstructions", "obstructed by", "cover",
       "Once any of these is in place, that way is shut."},
      {"changeovers", "cost", "2", "Paid when part \"to\" directly follows part \"from\"."},
      {"transports", "cost", "2", "Paid when work moves between these stations."},
      {"resources", "kind", "operator", "fixture, tool, operator, station or material."},
      {"resources", "skills", "welder, riveter", "A need that names a skill is met by any holder."},
      {"resources", "capacity", "2", "How many steps can use it at once."},
      {"resources", "shifts", "Mon-Fri 06:00-14:00", "When it is there. Empty: always."},
      {"resources", "breaks", "Mon-Fri 10:00-10:30", "When it is away within a shift."},
      {"resources", "time zone", "Europe/Berlin", "Of the shifts and breaks."},
      {"a new one", "", "precedence", "A matrix: 1 puts the row's part before the column's."},
      {"a new one", "", "interference +x", "A matrix: 1 if the row's part would hit the column's."},
  };
  Sheet sheet;
  sheet.name = "help";
  for (const auto& row : kRows) sheet.AddRow({std::begin(row), std::end(row)});
  return sheet;
}

}  // namespace rejig::sheets
