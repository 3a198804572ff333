#include "absl/strings/str_cat.h"
#include "clients/cli/framework/output_file.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/remote/remote_command.h"
#include "clients/cli/view/words.h"
#include "engine/base/times.h"
#include "rejig/v1/history_calls.pb.h"

namespace rejig::cli {
namespace {

// The workbook and --json have all the rows.
constexpr int kRowsShown = 10;

std::string ShowWaiting(const v1::LookBackResponse& figures) {
  Table table({"Units' time", "In all>"});
  table.AddRow({"worked on", ShowDuration(absl::Seconds(figures.working_seconds()))});
  for (const v1::Waiting& waiting : figures.waiting())
    table.AddRow({Words(waiting.cause()), ShowSeconds(waiting.seconds())});
  return table.Render();
}

std::string ShowCosts(const v1::LookBackResponse& figures) {
  Table table({"Resource", "Outages>", "Down>", "Lacked for>", "Queued for>"});
  for (int i = 0; i < std::min(kRowsShown, figures.resources_size()); ++i) {
    const v1::ResourceCost& cost = figures.resources(i);
    table.AddRow({cost.resource_id(), absl::StrCat(cost.outage_count()),
                  ShowSeconds(cost.down_seconds()), ShowSeconds(cost.lacking_seconds()),
                  ShowSeconds(cost.queueing_seconds())});
  }
  return table.empty() ? "" : "\n" + table.Render();
}

std::string ShowTrueTimes(const v1::LookBackResponse& figures) {
  Table table({"Product", "Part", "Timed>", "Planned>", "Took>"});
  for (int i = 0; i < std::min(kRowsShown, figures.steps_size()); ++i) {
    const v1::StepTimes& times = figures.steps(i);
    table.AddRow({times.product_id(), times.part_id(), absl::StrCat(times.count()),
                  ShowSeconds(times.planned_seconds()), ShowSeconds(times.mean_seconds())});
  }
  return table.empty() ? "" : "\n" + table.Render();
}

std::string ShowPromises(const v1::LookBackResponse& figures) {
  const auto count = [&](auto holds) { return std::ranges::count_if(figures.promises(), holds); };
  return absl::StrCat("\nDue times met: ", count(&v1::Promise::met_due_time), " of ",
                      count(&v1::Promise::has_met_due_time),
                      ". First promises kept: ", count(&v1::Promise::met_first_forecast), " of ",
                      count(&v1::Promise::has_met_first_forecast), ".\n");
}

class LookBack : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Value(
        "--from", "TIME", &from_,
        "The start of the period, such as \"2027-03-01 06:00\". Default: a week before its end");
    flags.Value("--until", "TIME", &until_, "Its end. Default: now");
    flags.Value("-o,--output", "FILE", &path_, "Write it all to this .xlsx file");
    flags.Value("--time-zone", "ZONE", request_.mutable_time_zone(),
                "For the times in that file, such as Europe/Berlin. Default: UTC");
  }

  absl::Status Run() override {
    if (from_) *request_.mutable_start_time() = StampOf(*from_);
    if (until_) *request_.mutable_end_time() = StampOf(*until_);
    request_.set_workbook(!path_.empty());
    REJIG_ASSIGN_OR_RETURN(auto figures, client().Call<v1::LookBackResponse>(request_));
    if (!path_.empty()) REJIG_RETURN_IF_ERROR(WriteOutputFile(path_, figures.workbook()));
    if (path_ == "-") return absl::OkStatus();
    figures.clear_workbook();
    if (figures.deleted_order_count() > 0)
      PrintNote("left out: " + Counted(figures.deleted_order_count(), "deleted order"));
    Show(figures, [&] {
      return absl::StrCat("From ", ShowTimestamp(figures.start_time()), " until ",
                          ShowTimestamp(figures.end_time()), "\n\n", ShowWaiting(figures),
                          ShowCosts(figures), ShowTrueTimes(figures), ShowPromises(figures));
    });
    return absl::OkStatus();
  }

  v1::LookBackRequest request_;
  std::optional<absl::Time> from_;
  std::optional<absl::Time> until_;
  std::string path_;
};

const bool kLookBackCommand = Register<LookBack>(
    {"look back", "Show where a period's time went, and which promises were kept",
     Section::kAnswers, "", "rejig look back --from \"2027-03-01 06:00\" -o week.xlsx"});

}  // namespace
}  // namespace rejig::cli
