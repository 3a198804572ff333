#include "engine/formats/export/shared_sheets.h"

#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "engine/formats/export/sheet_builder.h"

namespace rejig::sheets {
namespace {

std::string KindText(v1::ResourceKind kind) {
  if (kind == v1::RESOURCE_KIND_UNSPECIFIED) return "";
  return absl::AsciiStrToLower(absl::StripPrefix(v1::ResourceKind_Name(kind), "RESOURCE_KIND_"));
}

// On import, hours with no days take the days of the hours before them. So hours for every day say
// "daily" if they follow hours that name days.
std::string HoursText(const google::protobuf::RepeatedPtrField<v1::WeeklySpan>& spans) {
  constexpr const char* kDays[] = {"?", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  bool days_given = false;
  return absl::StrJoin(spans, "; ", [&](std::string* out, const v1::WeeklySpan& span) {
    for (const int day : span.days())
      absl::StrAppend(out, kDays[v1::Weekday_IsValid(day) ? day : 0], " ");
    absl::StrAppend(out, span.days().empty() && days_given ? "daily " : "", span.start(), "-",
                    span.end());
    days_given |= !span.days().empty();
  });
}

Sheet ResourcesSheet(const v1::FloorFile& floor) {
  SheetBuilder sheet(
      "resources", {"id", "name", "kind", "skills", "capacity", "shifts", "breaks", "time zone",
                    "overrun (s)", "stock", "mean up (s)", "mean down (s)", "report interval (s)"});
  for (const v1::Resource& resource : floor.resources()) {
    const v1::Calendar& calendar = resource.calendar();
    sheet.Row().Id(resource.id()).Prose(resource.name()).Text(KindText(resource.kind()));
    sheet.List(resource.skills()).NumberUnlessZero(resource.capacity());
    sheet.Prose(HoursText(calendar.shifts())).Prose(HoursText(calendar.breaks()));
    sheet.Prose(calendar.time_zone());
    sheet.NumberIf(calendar.has_overrun_seconds(), calendar.overrun_seconds());
    sheet.NumberIf(resource.has_stock(), resource.stock());
    sheet.NumberUnlessZero(resource.mean_up_seconds())
        .NumberUnlessZero(resource.mean_down_seconds());
    sheet.NumberUnlessZero(resource.report_interval_seconds());
  }
  return sheet.Take();
}

Sheet MaintenanceSheet(const v1::FloorFile& floor) {
  SheetBuilder sheet("maintenance", {"resource", "start", "end", "reason"});
  for (const v1::Resource& resource : floor.resources()) {
    for (const v1::Maintenance& absence : resource.calendar().maintenance()) {
      sheet.Row().Id(resource.id()).TimeIf(absence.has_start_time(), absence.start_time());
      sheet.TimeIf(absence.has_end_time(), absence.end_time()).Prose(absence.reason());
    }
  }
  return sheet.Take();
}

Sheet OrdersSheet(const v1::FloorFile& floor) {
  SheetBuilder sheet(
      "orders", {"id", "product", "station", "priority", "due", "release time", "after orders"});
  for (const v1::Order& order : floor.orders()) {
    sheet.Row().Id(order.id()).Id(order.product_id()).Id(order.station_id());
    sheet.NumberUnlessZero(order.priority()).TimeIf(order.has_due_time(), order.due_time());
    sheet.TimeIf(order.has_release_time(), order.release_time()).List(order.after_order_ids());
  }
  return sheet.Take();
}

}  // namespace

std::vector<Sheet> SharedSheets(const v1::FloorFile& floor) {
  return {ResourcesSheet(floor), MaintenanceSheet(floor), OrdersSheet(floor)};
}

}  // namespace rejig::sheets
