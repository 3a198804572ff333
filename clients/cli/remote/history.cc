// The commands that draw on what has happened on the floor.

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "clients/cli/framework/output_file.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/remote/remote_command.h"
#include "clients/cli/view/words.h"
#include "engine/base/faults.h"
#include "engine/base/times.h"
#include "engine/formats/model_file.h"
#include "rejig/v1/event_calls.pb.h"
#include "rejig/v1/experience_calls.pb.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "server/simulation/log_export.h"

namespace rejig::cli {
namespace {

std::string ShowRates(const v1::GetExperienceResponse& experience) {
  Table table({"Resource", "Breakdowns>", "Up for>", "Declared>", "Down for>", "Declared>",
               "Times its estimate>"});
  for (const v1::ResourceExperience& resource : experience.resources()) {
    table.AddRow({resource.resource_id(), absl::StrCat(resource.breakdown_count()),
                  ShowSeconds(resource.mean_up_seconds()),
                  ShowSeconds(resource.declared_mean_up_seconds()),
                  ShowSeconds(resource.mean_down_seconds()),
                  ShowSeconds(resource.declared_mean_down_seconds()),
                  absl::StrFormat("%.2f", resource.estimate_factor())});
  }
  return table.empty() ? "No resource has declared rates or has broken down.\n" : table.Render();
}

std::string ShowStepTimes(const v1::GetExperienceResponse& experience) {
  Table table({"Part", "Timed>", "Last>", "Declared>", "Learned>", "Planned>"});
  for (const v1::StepExperience& step : experience.steps()) {
    table.AddRow({step.part_id(), absl::StrCat(step.recent_seconds_size()),
                  step.recent_seconds().empty() ? "" : ShowSeconds(*step.recent_seconds().rbegin()),
                  ShowSeconds(step.declared_seconds()), ShowSeconds(step.learned_seconds()),
                  ShowSeconds(step.planned_seconds())});
  }
  if (table.empty()) return "No step of it has been timed.\n";
  return table.Render() +
         (experience.has_step_spread()
              ? absl::StrFormat("\nStep times vary by %.0f%%.\n", 100 * experience.step_spread())
              : "");
}

class ShowLearned : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Value("--product", "PRODUCT", request_.mutable_product_id(),
                "Show its step times, and not the resources' rates");
  }

  absl::Status Run() override {
    REJIG_ASSIGN_OR_RETURN(const auto experience,
                           client().Call<v1::GetExperienceResponse>(request_));
    Show(experience, [&] {
      return (request_.product_id().empty() ? ShowRates(experience) : ShowStepTimes(experience)) +
             (experience.learning() ? "" : "Learning is off, so plans go by what was declared.\n");
    });
    return absl::OkStatus();
  }

  v1::GetExperienceRequest request_;
};

class ExportShift : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Value("-o,--output", "FILE", &path_, "The shift file to write").Required();
    flags.Value("--from", "TIME", &from_,
                "The start of the period, such as \"2027-03-01 06:00\". Default: that of the log");
    flags.Value("--until", "TIME", &until_, "Its end. Default: now");
  }

  absl::Status Run() override {
    if (from_ && until_ && *until_ <= *from_) return UsageError("--until must be after --from");
    std::optional<simulation::LogExport> log;
    v1::ListEventsRequest events;
    events.set_page_size(1000);
    absl::Time now = absl::Now();
    do {
      REJIG_ASSIGN_OR_RETURN(const auto page, client().Call<v1::ListEventsResponse>(events));
      for (const v1::Event& event : page.events()) {
        if (!log)
          log.emplace(from_.value_or(TimeOf(event.time())),
                      until_.value_or(absl::InfiniteFuture()));
        log->Add(event);
        now = std::max(now, TimeOf(event.time()));
      }
      events.set_page_token(page.next_page_token());
    } while (!events.page_token().empty());
    if (!log) return absl::FailedPreconditionError("the log is empty");

    REJIG_ASSIGN_OR_RETURN(const v1::FloorFile file, WriteShift(*log, now));
    if (const std::vector<std::string> left_out = log->LeftOut(file); !left_out.empty()) {
      PrintNote("left out, as begun before the period, cancelled or deleted: " +
                QuotedList(left_out));
    }
    if (file.orders().empty())
      return absl::FailedPreconditionError("no order was begun in that period");
    REJIG_RETURN_IF_ERROR(WriteOutputFile(path_, ToReadableJson(file)));
    if (path_ != "-") {
      Print(absl::StrCat("Wrote ", Counted(file.orders_size(), "order"), ", ",
                         Counted(file.work_size(), "timed step"), " and ",
                         Counted(file.outages_size(), "outage"), "\n"));
    }
    return absl::OkStatus();
  }

  absl::StatusOr<v1::FloorFile> WriteShift(const simulation::LogExport& log, absl::Time now) {
    REJIG_ASSIGN_OR_RETURN(const auto orders,
                           ListAll<v1::ListOrdersResponse>(v1::ListOrdersRequest()));
    REJIG_ASSIGN_OR_RETURN(const auto views,
                           ListAll<v1::ListResourcesResponse>(v1::ListResourcesRequest()));
    std::vector<v1::Resource> declared;
    for (const v1::ResourceView& view : views.resources()) {
      if (view.declared()) declared.push_back(view.resource());
    }
    const auto find_product = [&](const std::string& id,
                                  int64_t revision) -> absl::StatusOr<v1::Product> {
      v1::GetProductRequest request;
      request.set_product_id(id);
      request.set_revision(revision);
      REJIG_ASSIGN_OR_RETURN(auto answer, client().Call<v1::GetProductResponse>(request));
      return std::move(*answer.mutable_product());
    };
    return log.Write({orders.orders().begin(), orders.orders().end()}, declared, find_product, now);
  }

  std::string path_;
  std::optional<absl::Time> from_;
  std::optional<absl::Time> until_;
};

const bool kHistoryCommands =
    Register<ShowLearned>(
        {"learned", "Show the breakdown rates and step times that the floor has learned",
         Section::kAnswers, "", "rejig learned\nrejig learned --product panel"}) &&
    Register<ExportShift>({"floor export",
                           "Write what happened in a period as a shift file, for rejig replay",
                           Section::kFloor,
                           "It has the orders whose work began in the period, with the true times "
                           "of their steps, today's resources, and every outage since.",
                           "rejig floor export --from \"2027-03-01 06:00\" -o week.json"});

}  // namespace
}  // namespace rejig::cli
