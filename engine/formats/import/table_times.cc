// The members of Table that deal with times.

#include <algorithm>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/import/table.h"
#include "engine/formats/import/unit_sources.h"
#include "engine/formats/spreadsheet/cell_text.h"

namespace rejig::sheets {

// The nearer to the cell a unit is given, the more it counts: first the row's own, then the
// heading's, the user's and a title's.
void Table::FindUnits(bool project_plan) {
  constexpr int kMostColumns = 200;
  const double hours = draft_.options().hours_per_day;
  general_scale_ = {.unit = draft_.choices().time_unit,
                    .hours_per_day = hours > 0 ? hours : (project_plan ? 8 : 24),
                    .day_is_assumed = hours == 0,
                    .needs_unit = project_plan};
  std::vector<Bound*> times;
  for (Bound& bound : bound_) {
    if (bound.column->type == Column::Type::kDuration) times.push_back(&bound);
  }
  std::vector<int> unit_columns;
  for (int index = 0; heading_row_ != kNoHeadings && !times.empty() &&
                      index < std::min(sheet_.width(heading_row_), kMostColumns);
       ++index) {
    if (!IsUsed(index) && !IsIgnored(index) && IsUnitColumn(sheet_, heading_row_, index))
      unit_columns.push_back(index);
  }
  const auto title =
      general_scale_.unit ? std::nullopt : FindUnitInTitles(sheet_, heading_row_, rows_);
  if (title) general_scale_.unit = title->unit;
  bool title_counts = false;
  for (Bound* bound : times) {
    const std::string headed = UnitInHeading(Heading(bound->index), *bound->column);
    std::optional<TimeUnit> unit = bound->scale.unit ? bound->scale.unit : FindTimeUnit(headed);
    bound->unit_index = IndexOf(absl::StrCat(bound->column->name, " unit"));
    if (!bound->unit_index && !unit) {
      bound->unit_index = Has("unit")
                              ? IndexOf("unit")
                              : UnitColumnOf(sheet_, heading_row_, bound->index, unit_columns);
    }
    if (bound->unit_index) helping_.push_back(*bound->unit_index);
    if (!unit && !headed.empty() && !bound->unit_index && !draft_.choices().time_unit) {
      draft_.findings().Fault(HeadingPlace(bound->index),
                              absl::StrCat("unknown unit in ", Quoted(Heading(bound->index)),
                                           "; use s, min or h, or give --time-unit"));
      unit = TimeUnit();
    }
    title_counts |= title && !unit && !bound->unit_index;
    bound->scale = general_scale_;
    if (unit) bound->scale.unit = unit;
    // The other times run on the clock, not in working days: glue dries, and machines stay broken,
    // through the night.
    if (!IsAmong(bound->column->name, "duration|setup|lags|queue|wait|move"))
      bound->scale = {.unit = bound->scale.unit};
  }
  if (title_counts)
    draft_.findings().Note(sheet_.Place(), "took the unit of time from " + Quoted(title->title));
  // Beside a column of minutes, bare numbers are hardly seconds.
  const bool other_units = absl::c_any_of(times, [](const Bound* bound) {
    return bound->unit_index || bound->scale.unit.value_or(TimeUnit()) != TimeUnit();
  });
  for (Bound* bound : times) bound->scale.needs_unit |= other_units;
}

TimeScale Table::ScaleOf(const Bound& bound, int row) const {
  TimeScale scale = bound.scale;
  if (!bound.unit_index || MeansNothing(sheet_.at(row, bound.index).text)) return scale;
  const Field unit(body_, row, *bound.unit_index, draft_, Heading(*bound.unit_index));
  if (unit.empty()) return scale;
  scale.unit = FindTimeUnit(unit.text());
  if (scale.unit) return scale;
  unit.Fault("expected a unit of time such as s, min or h, found " + Quoted(unit.text()));
  return {.unit = TimeUnit()};
}

TimeScale Table::Scale(int row, absl::string_view name) const {
  return Has(name) ? ScaleOf(*Find(name), row) : general_scale_;
}

std::optional<double> Table::Seconds(int row, absl::string_view name) const {
  std::optional<double> sum;
  for (const Bound& bound : bound_) {
    if (bound.column->name != name) continue;
    const Field field(bound.region, row, bound.index, draft_, Heading(bound.index));
    if (const std::optional<double> seconds = field.Seconds(ScaleOf(bound, row)))
      sum = sum.value_or(0) + *seconds;
  }
  return sum;
}

}  // namespace rejig::sheets
