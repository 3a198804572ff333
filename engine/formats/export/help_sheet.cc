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
      {"parts", "zones", "nose, hold=2",
       "The room that the step takes in these zones. Default: 1."},
      {"parts", "cure", "2h", "Parts that come after it wait this long. It takes no resource."},
      {"parts", "consumes", "rivets=40", "The quantities that starting the step takes from stock."},
      {"parts", "lags", "primer=30m", "This step alone waits that long after that part."},
      {"product", "base part", "housing", "This part comes first."},
      {"product", "max parallel steps", "3", "How many steps can be under way on one unit."},
      {"product", "zones", "nose=2, hold=4", "The room that each zone has."},
      {"product", "tool change seconds", "45", "Added to a step that takes another tool."},
      {"product", "direction change seconds", "20", "Added to a step that changes direction."},
      {"product", "lateness", "10", "A weight, for each minute past an order's due time."},
      {"product", "tool change", "0.2", "A weight. Leave them all empty for the defaults."},
      {"connections", "kind", "stable", "stable if they hold each other, contact if they touch."},
      {"obstructions", "obstructed by", "cover",
       "Once any of these is in place, that way is shut."},
      {"changeovers", "cost", "2", "Paid when part \"to\" directly follows part \"from\"."},
      {"transports", "cost", "2", "Paid when work moves between these stations."},
      {"tool change costs", "cost", "2", "Paid when the one tool is put down for the other."},
      {"direction change costs", "cost", "2", "Paid when work turns from the one to the other."},
      {"holds", "until", "cover",
       "The unit keeps the resource from part \"from\" to this one's end."},
      {"resources", "kind", "operator", "fixture, tool, operator, station or material."},
      {"resources", "skills", "welder, riveter", "A need that names a skill is met by any holder."},
      {"resources", "capacity", "2", "How many steps can use it at once."},
      {"resources", "shifts", "Mon-Fri 06:00-14:00", "When it is there. Empty: always."},
      {"resources", "breaks", "Mon-Fri 10:00-10:30", "When it is away within a shift."},
      {"resources", "time zone", "Europe/Berlin", "Of the shifts and breaks."},
      {"resources", "overrun", "10m", "A step this near its end goes on into a break. Empty: 15m."},
      {"resources", "stock", "500", "How much of a material there is. Empty: endless."},
      {"resources", "mean up", "40h", "How long it works between breakdowns, on average."},
      {"resources", "mean down", "25m", "How long a breakdown lasts, on average."},
      {"resources", "report interval", "30", "How often its sensor reports. Empty: it need not."},
      {"maintenance", "start", "2027-03-01 06:00", "The resource is away from then until \"end\"."},
      {"orders", "id", "gearbox-1~5", "One row for each unit, or a range of them."},
      {"orders", "product", "gearbox", "Empty: the product of this workbook."},
      {"orders", "priority", "2", "Higher goes first."},
      {"orders", "due", "2027-03-01 14:00", "When it should be finished. The year comes first."},
      {"orders", "release time", "2027-03-01 06:00", "No step starts before this."},
      {"orders", "after orders", "shaft-1", "No step starts before these orders are finished."},
      {"a new one", "", "precedence", "A matrix: 1 puts the row's part before the column's."},
      {"a new one", "", "interference +x", "A matrix: 1 if the row's part would hit the column's."},
  };
  Sheet sheet;
  sheet.name = "help";
  for (const auto& row : kRows) sheet.AddRow({std::begin(row), std::end(row)});
  return sheet;
}

}  // namespace rejig::sheets
