// LookBack. It reads the log a little at a time, so that it never keeps the plant's lock for long.

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/base/times.h"
#include "engine/schedule/working_hours.h"
#include "rejig/v1/history_calls.pb.h"
#include "server/api/handlers/service.h"
#include "server/floor/input.h"
#include "server/history/figures.h"
#include "server/history/workbook.h"

namespace rejig::api {
namespace {

using schedule::RoundedDown;
using schedule::Span;

constexpr int64_t kMostEventsInPeriod = 500'000;
// What was under way when the period began is found from the events before it.
constexpr Millis kLeadIn = 30 * schedule::kDay;
constexpr int64_t kMostEventsInLeadIn = 200'000;
constexpr int64_t kEventsAtOnce = 500;

class LogReader {
 public:
  explicit LogReader(Plant& plant) : plant_(plant) {}

  // Moves the period's start up if the log no longer reaches it.
  absl::StatusOr<history::Chronicle> Read(Span& period) && {
    REJIG_RETURN_IF_ERROR(
        plant_.Read([&](const Plant::View& view) { return Locate(view, period); }));
    for (int64_t first = chronicle_.first_revision; first <= last_; first += kEventsAtOnce) {
      std::vector<v1::Event> events;
      REJIG_RETURN_IF_ERROR(plant_.Read([&](const Plant::View& view) {
        REJIG_ASSIGN_OR_RETURN(
            events, view.store.ReadEvents(first, std::min(last_, first + kEventsAtOnce - 1)));
        return absl::OkStatus();
      }));
      for (const v1::Event& event : events) chronicle_.Add(event);
    }
    std::set<std::string> order_ids;
    for (const auto& [id, order] : chronicle_.orders) order_ids.insert(id);
    REJIG_RETURN_IF_ERROR(plant_.Read([&](const Plant::View& view) {
      order_ids.insert(view.floor.live_orders().begin(), view.floor.live_orders().end());
      for (const auto& [id, record] : view.floor.resources()) chronicle_.AddResource(record);
      return absl::OkStatus();
    }));
    for (const std::string& id : order_ids) REJIG_RETURN_IF_ERROR(AddOrder(id, period));
    return std::move(chronicle_);
  }

 private:
  static absl::StatusOr<Millis> TimeOfEvent(const Plant::View& view, int64_t revision) {
    REJIG_ASSIGN_OR_RETURN(const std::vector<v1::Event> events,
                           view.store.ReadEvents(revision, revision));
    return RoundedDown(events.empty() ? view.now : TimeOf(events[0].time()));
  }

  // The floor revision of the first event after that time, which may be still to come.
  static absl::StatusOr<int64_t> FirstEventAfter(const Plant::View& view, Millis time) {
    int64_t low = view.store.pruned_revision() + 1;
    for (int64_t high = view.floor.revision() + 1; low < high;) {
      const int64_t middle = low + (high - low) / 2;
      REJIG_ASSIGN_OR_RETURN(const Millis then, TimeOfEvent(view, middle));
      if (then > time) high = middle;
      if (then <= time) low = middle + 1;
    }
    return low;
  }

  absl::Status Locate(const Plant::View& view, Span& period) {
    if (view.store.pruned_revision() > 0) {
      REJIG_ASSIGN_OR_RETURN(const Millis oldest,
                             TimeOfEvent(view, view.store.pruned_revision() + 1));
      period.from = std::max(period.from, oldest);
      if (period.from >= period.until)
        return absl::OutOfRangeError("the event log no longer reaches back to that period");
    }
    REJIG_ASSIGN_OR_RETURN(const int64_t first, FirstEventAfter(view, period.from));
    REJIG_ASSIGN_OR_RETURN(const int64_t end, FirstEventAfter(view, period.until));
    if (end - first > kMostEventsInPeriod) {
      return absl::ResourceExhaustedError(
          absl::StrCat("the period has ", end - first, " events, past the limit of ",
                       kMostEventsInPeriod, ": ask for a shorter one"));
    }
    REJIG_ASSIGN_OR_RETURN(const int64_t lead_in, FirstEventAfter(view, period.from - kLeadIn));
    chronicle_.first_revision = std::max(lead_in, first - kMostEventsInLeadIn);
    REJIG_ASSIGN_OR_RETURN(const Millis since, TimeOfEvent(view, chronicle_.first_revision));
    chronicle_.latest = chronicle_.since = std::min(since, period.from);
    last_ = end - 1;
    return absl::OkStatus();
  }

  absl::Status AddOrder(const std::string& id, Span period) {
    std::optional<OrderRecord> record;
    REJIG_RETURN_IF_ERROR(plant_.Read([&](const Plant::View& view) {
      REJIG_ASSIGN_OR_RETURN(record, view.store.FindOrder(id));
      return absl::OkStatus();
    }));
    // An order created after the events that were read is not the one that they name, even if the
    // id is the same.
    if (!record || record->create_revision() > last_) return absl::OkStatus();
    const v1::Order& order = record->order();
    std::shared_ptr<const Problem>& problem =
        problems_[{order.product_id(), order.product_revision()}];
    if (!problem) {
      REJIG_ASSIGN_OR_RETURN(const ProductRevision product,
                             plant_.FindAnyRevision(order.product_id(), order.product_revision()));
      problem = product.problem;
    }
    const bool was_finished =
        record->has_cured_time() && RoundedDown(record->cured_time()) < period.from;
    chronicle_.AddOrder(*std::move(record), problem);
    if (was_finished) return absl::OkStatus();
    std::optional<v1::Plan> plan;
    REJIG_RETURN_IF_ERROR(plant_.Read([&](const Plant::View& view) {
      REJIG_ASSIGN_OR_RETURN(plan, view.store.FindPlan(id));
      return absl::OkStatus();
    }));
    if (!plan) return absl::OkStatus();
    history::OrderHistory& history = chronicle_.orders[id];
    if (plan->has_first_forecast()) history.first_forecast = plan->first_forecast();
    if (const v1::Step* next = FirstUnstarted(*plan)) history.next_part_id = next->part_id();
    return absl::OkStatus();
  }

  Plant& plant_;
  history::Chronicle chronicle_;
  int64_t last_ = 0;
  std::map<std::pair<std::string, int64_t>, std::shared_ptr<const Problem>> problems_;
};

absl::Status LookBack(Plant& plant, const v1::LookBackRequest& request,
                      v1::LookBackResponse& response) {
  REJIG_RETURN_IF_ERROR(CheckTime("startTime", request.start_time()));
  REJIG_RETURN_IF_ERROR(CheckTime("endTime", request.end_time()));
  const std::optional<absl::TimeZone> zone = request.time_zone().empty()
                                                 ? absl::UTCTimeZone()
                                                 : schedule::FindTimeZone(request.time_zone());
  if (!zone) {
    return absl::InvalidArgumentError("timeZone: " + Quoted(request.time_zone()) +
                                      " is not a time zone such as Europe/Berlin");
  }
  Span period{.until = schedule::RoundedUp(plant.Now())};
  if (request.has_end_time())
    period.until = std::min(period.until, RoundedDown(request.end_time()));
  period.from = request.has_start_time() ? RoundedDown(request.start_time())
                                         : period.until - 7 * schedule::kDay;
  if (period.from >= period.until)
    return absl::InvalidArgumentError("startTime: it must be before endTime, and before now");
  REJIG_ASSIGN_OR_RETURN(const history::Chronicle chronicle, LogReader(plant).Read(period));
  response = history::FiguresOf(chronicle, period);
  if (!request.workbook()) return absl::OkStatus();
  REJIG_ASSIGN_OR_RETURN(std::string workbook, history::WorkbookOf(response, *zone));
  response.set_workbook(std::move(workbook));
  return absl::OkStatus();
}

}  // namespace

void Service::AddLookBack() {
  Add<v1::LookBackRequest, v1::LookBackResponse>(std::bind_front(LookBack, std::ref(plant_)));
}

}  // namespace rejig::api
