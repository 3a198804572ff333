#include "server/simulation/timeline.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"

namespace rejig::simulation {
namespace {

constexpr char kHead[] =
    R"(<!doctype html><html lang="en"><meta charset="utf-8"><title>Rejig simulation</title>
<style>body{font:15px sans-serif;color:#222;margin:2em}h2{font-size:1em;margin:1.4em 0 .4em}h2 small{font-weight:400}
.row{display:flex;margin:3px 0}.row b{width:8em;font-weight:400;overflow:hidden}.row div{flex:1;position:relative;height:22px}
i{position:absolute;height:100%;box-sizing:border-box;border-right:1px solid #fff;background:#aab;font-style:normal}
.odd{background:#667}.wait,.down{background:repeating-linear-gradient(45deg,#d55e00 0 3px,#fff 3px 5px)}.hour{background:none;border-left:1px solid #222}</style>
)";

std::string Html(const std::string& text) {
  return absl::StrReplaceAll(text,
                             {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}});
}

std::string Bar(absl::Time from, absl::Time until, absl::Duration whole, const char* kind,
                const std::string& title, const std::string& text = "") {
  const double left = 100 * absl::FDivDuration(from - kShiftStart, whole);
  const double right = std::min(100.0, 100 * absl::FDivDuration(until - kShiftStart, whole));
  if (right <= left) return "";
  return absl::StrFormat(R"(<i class="%s" style="left:%.3f%%;width:%.3f%%" title="%s">%s</i>)",
                         kind, left, right - left, Html(title), text);
}

std::string Row(const std::string& label, const std::string& bars) {
  return absl::StrFormat("<div class=\"row\"><b>%s</b><div>%s</div></div>\n", Html(label), bars);
}

std::string StationRow(const Scenario& scenario, const Run& run, int station,
                       absl::Duration whole) {
  std::string bars;
  absl::Time free_since = kShiftStart;
  for (const Work& work : run.work) {
    if (work.station != station) continue;
    bars += Bar(free_since, work.from, whole, "wait",
                "waits " + absl::FormatDuration(work.from - free_since));
    const bool odd = (std::stoi(work.order_id) - 1) / scenario.stations % 2 == 1;
    bars += Bar(work.from, work.until, whole, odd ? "odd" : "",
                absl::StrFormat("order %s, part %s", work.order_id, work.step.part_id()));
    free_since = work.until;
  }
  return Row(absl::StrFormat("bay-%d", station + 1), bars);
}

}  // namespace

std::string TimelinePage(const Scenario& scenario, const std::vector<Incident>& incidents,
                         const std::vector<Run>& runs) {
  const absl::Duration whole = std::ranges::max(runs, {}, &Run::finish).finish;
  std::string page = absl::StrFormat(
      "%s<h1>%s</h1><p>Grey is work, in one shade for each order. Hatched is waiting.</p>", kHead,
      Html(scenario.problem->product().id()));
  std::string hours;
  const absl::Duration tick = absl::Ceil(whole / 12, absl::Hours(1));
  for (absl::Duration at; at < whole; at += tick) {
    hours += Bar(kShiftStart + at, kShiftStart + at + tick, whole, "hour", "",
                 absl::StrFormat("&nbsp;%d", absl::ToInt64Hours(at)));
  }
  page += Row("Hours", hours);
  for (size_t i = 0; i < runs.size(); ++i) {
    absl::StrAppendFormat(&page, "<h2>%s <small>waits %d min, %d changeovers</small></h2>\n",
                          NameOf(kPolicies[i]), absl::ToInt64Minutes(runs[i].waiting),
                          runs[i].changeovers);
    for (int station = 0; station < scenario.stations; ++station)
      page += StationRow(scenario, runs[i], station, whole);
  }
  page += "<h2>Outages</h2>\n";
  std::map<std::string, std::pair<absl::Time, std::string>> outages;
  for (const Incident& incident : incidents) {
    auto& [since, bars] = outages[incident.resource_id];
    if (!incident.down)
      bars += Bar(since, incident.time, whole, "down", absl::FormatDuration(incident.time - since));
    since = incident.time;
  }
  for (const auto& [id, outage] : outages)
    page += outage.second.empty() ? "" : Row(id, outage.second);
  return page + "</html>\n";
}

}  // namespace rejig::simulation
