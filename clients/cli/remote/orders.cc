#include <array>

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/remote/remote_command.h"
#include "clients/cli/view/words.h"
#include "rejig/v1/order_calls.pb.h"

namespace rejig::cli {
namespace {

constexpr char kDueHelp[] = "When it is due: 14:30, \"2027-03-01 14:30\" or RFC 3339";

class CreateOrder : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    v1::Order& order = *request_.mutable_order();
    flags.Argument("ORDER", order.mutable_id(), "An id for it");
    flags.Value("--product", "PRODUCT", order.mutable_product_id(), "What to build").Required();
    flags.Value("--station", "STATION", order.mutable_station_id(), "Where to build it").Required();
    flags.Value("--priority", "N", &priority_, "Higher goes first. Default: 0");
    flags.Value("--due", "TIME", &due_, kDueHelp);
    DeclareChange(flags);
  }

  absl::Status Run() override {
    request_.mutable_order()->set_priority(priority_);
    if (due_) *request_.mutable_order()->mutable_due_time() = ToTimestamp(*due_);
    return Change<v1::CreateOrderResponse>(request_, "Created order " + request_.order().id());
  }

  v1::CreateOrderRequest request_;
  int priority_ = 0;
  std::optional<absl::Time> due_;
};

class UpdateOrder : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("ORDER", request_.mutable_order_id(), "Its id");
    flags.Value("--priority", "N", &priority_, "Higher goes first");
    flags.Value("--due", "TIME", &due_, kDueHelp);
    flags.Switch("--no-due", &no_due_, "Remove its due time");
    DeclareChange(flags);
  }

  absl::Status Run() override {
    if (!priority_ && !due_ && !no_due_) return UsageError("give --priority, --due or --no-due");
    if (priority_) request_.set_priority(*priority_);
    if (due_) *request_.mutable_due_time() = ToTimestamp(*due_);
    request_.set_clear_due_time(no_due_);
    return Change<v1::UpdateOrderResponse>(request_, "Updated order " + request_.order_id());
  }

  v1::UpdateOrderRequest request_;
  std::optional<int> priority_;
  std::optional<absl::Time> due_;
  bool no_due_ = false;
};

template <typename Request, typename Response, const char* kDone>
class ChangeOrder : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("ORDER", request_.mutable_order_id(), "Its id");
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
    Table table(
        {"Order", "Product", "Station", "State", "Done>", "Priority>", "Due", "Expected finish"});
    for (const v1::Order& order : all.orders()) {
      table.AddRow({order.id(), order.product_id(), order.station_id(), Words(order.state()),
                    absl::StrCat(order.done_steps(), "/", order.total_steps()),
                    absl::StrCat(order.priority()), ShowTimestamp(order.due_time()),
                    ShowTimestamp(order.expected_finish_time())});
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

constexpr char kHeld[] = "Held";
constexpr char kResumed[] = "Resumed";
constexpr char kCancelled[] = "Cancelled";
constexpr char kDeleted[] = "Deleted";

const bool kOrderCommands =
    Register<CreateOrder>({"order create", "Open an order at a station", Section::kFloor, "",
                           "rejig order create unit-1 --product panel --station bay-1"}) &&
    Register<ListOrders>({"order list", "List the orders, with their progress", Section::kFloor}) &&
    Register<UpdateOrder>(
        {"order update", "Change an order's priority or due time", Section::kFloor}) &&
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
