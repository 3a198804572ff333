#include <array>

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/remote/remote_command.h"
#include "clients/cli/view/plan_view.h"
#include "clients/cli/view/words.h"
#include "rejig/v1/order_calls.pb.h"

namespace rejig::cli {
namespace {

constexpr char kDueHelp[] = "When it is due: 14:30, \"2027-03-01 14:30\" or RFC 3339";

constexpr char kReleaseHelp[] = "No step starts before this time";
constexpr char kAfterHelp[] = "Its sub-assemblies: no step starts before these are finished";

class CreateOrder : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("ORDER", &ids_, "An id for it, or for each of several units");
    flags.Value("--product", "PRODUCT", order_.mutable_product_id(), "What to build").Required();
    flags.Value("--station", "STATION", order_.mutable_station_id(), "Where to build it")
        .Required();
    flags.Value("--priority", "N", &priority_, "Higher goes first. Default: 0");
    flags.Value("--due", "TIME", &due_, kDueHelp);
    flags.Value("--release", "TIME", &release_, kReleaseHelp);
    flags.Value("--after", "ORDER,...", &after_, kAfterHelp).CommaSeparated();
    DeclareChange(flags);
  }

  absl::Status Run() override {
    order_.set_priority(priority_);
    if (due_) *order_.mutable_due_time() = ToTimestamp(*due_);
    if (release_) *order_.mutable_release_time() = ToTimestamp(*release_);
    order_.mutable_after_order_ids()->Add(after_.begin(), after_.end());
    v1::BatchCreateOrdersRequest several;
    for (const std::string& id : ids_) (*several.add_orders() = order_).set_id(id);
    if (ids_.size() > 1) {
      return Change<v1::BatchCreateOrdersResponse>(several, "Created orders " + Listed(ids_));
    }
    v1::CreateOrderRequest one;
    *one.mutable_order() = several.orders(0);
    return Change<v1::CreateOrderResponse>(one, "Created order " + ids_[0]);
  }

  std::vector<std::string> ids_;
  v1::Order order_;
  int priority_ = 0;
  std::optional<absl::Time> due_;
  std::optional<absl::Time> release_;
  std::vector<std::string> after_;
};

class UpdateOrder : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("ORDER", request_.mutable_order_id(), "Its id");
    flags.Value("--priority", "N", &priority_, "Higher goes first");
    flags.Value("--due", "TIME", &due_, kDueHelp);
    flags.Switch("--no-due", &no_due_, "Remove its due time");
    flags.Value("--release", "TIME", &release_, kReleaseHelp);
    flags.Switch("--no-release", &no_release_, "Remove its release time");
    flags.Value("--after", "ORDER,...", &after_, kAfterHelp).CommaSeparated();
    flags.Switch("--no-after", &no_after_, "Remove its sub-assemblies");
    DeclareChange(flags);
  }

  absl::Status Run() override {
    if (!priority_ && !due_ && !no_due_ && !release_ && !no_release_ && after_.empty() &&
        !no_after_) {
      return UsageError("give --priority, --due or --no-due, or a release time or sub-assemblies");
    }
    if (release_) *request_.mutable_release_time() = ToTimestamp(*release_);
    request_.set_clear_release_time(no_release_);
    request_.mutable_after_order_ids()->Add(after_.begin(), after_.end());
    request_.set_clear_after_order_ids(no_after_);
    if (priority_) request_.set_priority(*priority_);
    if (due_) *request_.mutable_due_time() = ToTimestamp(*due_);
    request_.set_clear_due_time(no_due_);
    return Change<v1::UpdateOrderResponse>(request_, "Updated order " + request_.order_id());
  }

  v1::UpdateOrderRequest request_;
  std::optional<int> priority_;
  std::optional<absl::Time> due_;
  bool no_due_ = false;
  std::optional<absl::Time> release_;
  bool no_release_ = false;
  std::vector<std::string> after_;
  bool no_after_ = false;
};

class ReviseOrder : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("ORDER", request_.mutable_order_id(), "Its id");
    flags.Value("--revision", "N", &revision_, "Of its product. Default: the current one");
    flags.Switch("--dry-run", &dry_run_, "Only list what conflicts");
    flags.Switch("--force", &force_, "Go ahead despite the conflicts that do not block it");
    flags.Value("--reason", "TEXT", request_.mutable_reason(), "For the event log");
    DeclareChange(flags);
  }

  absl::Status Run() override {
    request_.set_product_revision(revision_);
    request_.set_validate_only(dry_run_);
    request_.set_force(force_);
    v1::ReviseOrderResponse response;
    REJIG_RETURN_IF_ERROR(Send(request_, response));
    Table table({"Part", "Blocks", "Conflict"});
    for (const v1::RevisionConflict& conflict : response.conflicts()) {
      table.AddRow({conflict.part_id(), conflict.blocking() ? "yes" : "no", conflict.cause()});
    }
    if (!json() && !table.empty()) Print(table.Render());
    Confirm(response,
            absl::StrCat("Order ", request_.order_id(), dry_run_ ? " would have" : " has",
                         " revision ", response.product_revision(), ", with ",
                         Counted(response.conflicts_size(), "conflict")),
            response.floor_revision());
    return absl::OkStatus();
  }

  v1::ReviseOrderRequest request_;
  int64_t revision_ = 0;
  bool dry_run_ = false;
  bool force_ = false;
};

template <typename Request, typename Response, const char* kDone>
class ChangeOrder : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("ORDER", request_.mutable_order_id(), "Its id");
    if constexpr (requires { request_.station_id(); }) {
      flags.Value("--station", "STATION", request_.mutable_station_id(), "Where to").Required();
    }
    if constexpr (requires { request_.reason(); }) {
      flags.Value("--reason", "TEXT", request_.mutable_reason(), "For the event log");
    }
    DeclareChange(flags);
  }

  absl::Status Run() override {
    return Change<Response>(request_, absl::StrCat(kDone, " order ", request_.order_id()));
  }

  Request request_;
};

class ListOrders : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Value("--station", "STATION", request_.mutable_station_id(), "Only this station's");
    flags.Switch("--all", &all_, "Completed and cancelled orders too");
  }

  absl::Status Run() override {
    if (!all_) request_.mutable_states()->Add(kLive.begin(), kLive.end());
    REJIG_ASSIGN_OR_RETURN(const auto all, ListAll<v1::ListOrdersResponse>(request_));
    Table table({"Order", "Product", "Station", "State", "Done>", "Priority>", "Release", "After",
                 "Due", "Expected finish", "50% time", "90% time", "On time>"});
    for (const v1::Order& order : all.orders()) {
      const v1::Forecast& forecast =
          IsSure(order.forecast()) ? v1::Forecast::default_instance() : order.forecast();
      table.AddRow({order.id(), order.product_id(), order.station_id(), Words(order.state()),
                    absl::StrCat(order.done_steps(), "/", order.total_steps()),
                    absl::StrCat(order.priority()), ShowTimestamp(order.release_time()),
                    Listed(order.after_order_ids()), ShowTimestamp(order.due_time()),
                    ShowTimestamp(order.expected_finish_time()),
                    ShowTimestamp(forecast.median_finish_time()),
                    ShowTimestamp(forecast.ninety_percent_finish_time()), OnTimeChance(forecast)});
    }
    Show(all, [&] { return table.empty() ? "No orders.\n" : table.Render(); });
    return absl::OkStatus();
  }

  static constexpr std::array kLive = {v1::ORDER_STATE_OPEN, v1::ORDER_STATE_HELD};
  v1::ListOrdersRequest request_;
  bool all_ = false;
};

class ListStations : public RemoteCommand {
  absl::Status Run() override {
    REJIG_ASSIGN_OR_RETURN(const auto all,
                           ListAll<v1::ListStationsResponse>(v1::ListStationsRequest()));
    Table table({"Station", "Name", "Offered", "Queue"});
    for (const v1::Station& station : all.stations()) {
      table.AddRow(
          {station.id(), station.name(), station.offered_order_id(), Listed(station.order_ids())});
    }
    Show(all, [&] { return table.empty() ? "No stations.\n" : table.Render(); });
    return absl::OkStatus();
  }
};

constexpr char kMoved[] = "Moved";
constexpr char kHeld[] = "Held";
constexpr char kResumed[] = "Resumed";
constexpr char kCancelled[] = "Cancelled";
constexpr char kDeleted[] = "Deleted";

const bool kOrderCommands =
    Register<CreateOrder>({"order create", "Open an order at a station", Section::kFloor, "",
                           "rejig order create unit-1 --product panel --station bay-1"}) &&
    Register<ListOrders>({"order list", "List the orders, with their progress", Section::kFloor}) &&
    Register<UpdateOrder>(
        {"order update", "Change an order's priority, times or sub-assemblies", Section::kFloor}) &&
    Register<ChangeOrder<v1::MoveOrderRequest, v1::MoveOrderResponse, kMoved>>(
        {"order move", "Move an order to another station", Section::kFloor}) &&
    Register<ReviseOrder>({"order revise", "Move an order to a newer revision of its product",
                           Section::kFloor,
                           "Done work is kept, and what conflicts with it is listed."}) &&
    Register<ChangeOrder<v1::HoldOrderRequest, v1::HoldOrderResponse, kHeld>>(
        {"order hold", "Take an order out of its station's queue", Section::kFloor}) &&
    Register<ChangeOrder<v1::ResumeOrderRequest, v1::ResumeOrderResponse, kResumed>>(
        {"order resume", "Put a held order back", Section::kFloor}) &&
    Register<ChangeOrder<v1::CancelOrderRequest, v1::CancelOrderResponse, kCancelled>>(
        {"order cancel", "Give an order up", Section::kFloor}) &&
    Register<ChangeOrder<v1::DeleteOrderRequest, v1::DeleteOrderResponse, kDeleted>>(
        {"order delete", "Delete a completed or cancelled order", Section::kFloor}) &&
    Register<ListStations>({"station list", "List the stations and their queues", Section::kFloor});

}  // namespace
}  // namespace rejig::cli
