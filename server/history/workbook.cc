#include "server/history/workbook.h"

#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "engine/base/times.h"
#include "engine/formats/export/sheet_builder.h"
#include "engine/formats/spreadsheet/xlsx.h"

namespace rejig::history {
namespace {

using sheets::Sheet;
using sheets::SheetBuilder;

double Hours(double seconds) { return std::round(seconds / 36) / 100; }
double Minutes(double seconds) { return std::round(seconds / 6) / 10; }

std::string LocalTime(const google::protobuf::Timestamp& time, absl::TimeZone zone) {
  return time.seconds() == 0 ? "" : absl::FormatTime("%Y-%m-%d %H:%M", TimeOf(time), zone);
}

const char* YesOrNo(bool is_known, bool yes) {
  if (!is_known) return "";
  return yes ? "yes" : "no";
}

Sheet WaitingSheet(const v1::LookBackResponse& figures) {
  SheetBuilder sheet("waiting", {"cause", "hours that units stood"});
  for (const v1::Waiting& waiting : figures.waiting()) {
    const std::string words = absl::StrReplaceAll(v1::WaitingCause_Name(waiting.cause()),
                                                  {{"WAITING_CAUSE_", ""}, {"_", " "}});
    sheet.Row().Text(absl::AsciiStrToLower(words)).Number(Hours(waiting.seconds()));
  }
  return sheet.Take();
}

Sheet ResourceSheet(const v1::LookBackResponse& figures) {
  SheetBuilder sheet("resources", {"resource", "outages", "hours down",
                                   "hours that units lacked it", "hours that units queued for it"});
  for (const v1::ResourceCost& cost : figures.resources()) {
    sheet.Row().Text(cost.resource_id()).Number(cost.outage_count());
    for (const double seconds :
         {cost.down_seconds(), cost.lacking_seconds(), cost.queueing_seconds()})
      sheet.Number(Hours(seconds));
  }
  return sheet.Take();
}

Sheet StepSheet(const v1::LookBackResponse& figures) {
  SheetBuilder sheet("step times", {"product", "part", "name", "times timed", "planned minutes",
                                    "mean minutes", "shortest minutes", "longest minutes"});
  for (const v1::StepTimes& times : figures.steps()) {
    sheet.Row().Text(times.product_id()).Text(times.part_id()).Text(times.part_name());
    sheet.Number(times.count());
    for (const double seconds : {times.planned_seconds(), times.mean_seconds(),
                                 times.shortest_seconds(), times.longest_seconds()}) {
      sheet.Number(Minutes(seconds));
    }
  }
  return sheet.Take();
}

Sheet PromiseSheet(const v1::LookBackResponse& figures, absl::TimeZone zone) {
  SheetBuilder sheet("promises", {"order", "product", "finished", "due", "met its due time",
                                  "first promised", "kept that promise"});
  for (const v1::Promise& promise : figures.promises()) {
    sheet.Row().Text(promise.order_id()).Text(promise.product_id());
    sheet.Text(LocalTime(promise.finish_time(), zone)).Text(LocalTime(promise.due_time(), zone));
    sheet.Text(YesOrNo(promise.has_met_due_time(), promise.met_due_time()));
    sheet.Text(LocalTime(promise.first_forecast().ninety_percent_finish_time(), zone));
    sheet.Text(YesOrNo(promise.has_met_first_forecast(), promise.met_first_forecast()));
  }
  return sheet.Take();
}

Sheet PeriodSheet(const v1::LookBackResponse& figures, absl::TimeZone zone) {
  return SheetBuilder("period", {"from", "until", "time zone", "hours that units were worked on",
                                 "deleted orders left out"})
      .Row()
      .Text(LocalTime(figures.start_time(), zone))
      .Text(LocalTime(figures.end_time(), zone))
      .Text(zone.name())
      .Number(Hours(figures.working_seconds()))
      .Number(figures.deleted_order_count())
      .Take();
}

}  // namespace

absl::StatusOr<std::string> WorkbookOf(const v1::LookBackResponse& figures, absl::TimeZone zone) {
  return sheets::WriteXlsx({WaitingSheet(figures), ResourceSheet(figures), StepSheet(figures),
                            PromiseSheet(figures, zone), PeriodSheet(figures, zone)});
}

}  // namespace rejig::history
