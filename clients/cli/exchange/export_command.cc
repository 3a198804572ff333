#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/output_file.h"
#include "clients/cli/framework/terminal.h"
#include "engine/base/faults.h"
#include "engine/formats/export/export.h"
#include "engine/formats/files.h"
#include "engine/formats/floor_file.h"
#include "engine/formats/model_file.h"
#include "engine/formats/spreadsheet/cell_text.h"
#include "engine/formats/spreadsheet/csv.h"
#include "engine/formats/spreadsheet/xlsx.h"
#include "engine/validation/validate.h"

namespace rejig::cli {
namespace {

bool NamesFieldOfFloor(const v1::Fault& fault) {
  return sheets::IsAmong(fault.place(), "products|resources|orders");
}

absl::StatusOr<v1::FloorFile> ParseFloorToExport(std::string text) {
  REJIG_ASSIGN_OR_RETURN(v1::FloorFile floor, ParseFloorFile(std::move(text)));
  std::vector<v1::Fault> faults;
  for (int i = 0; i < floor.products_size(); ++i) {
    for (const v1::Fault& fault : FindFaults(floor.products(i))) {
      faults.push_back(MakeFault(
          absl::StrCat("products[", i, "]", fault.place().empty() ? "" : ".", fault.place()),
          fault.cause()));
    }
  }
  REJIG_RETURN_IF_ERROR(FaultsToStatus(faults));
  return floor;
}

class ExportCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("FILE", &file_, "A model, a plan or a floor file");
    flags.Argument("PLAN", &plan_file_,
                   "A plan for the model in FILE, which gives the parts' names");
    flags.Value("-o,--output", "FILE", &output_, "Where to write; - is standard output").Required();
    flags
        .Value("--format", "NAME", &format_,
               "xlsx, csv, tsv, dot or json (default: the output's extension)")
        .OneOf({"xlsx", "csv", "tsv", "dot", "json"});
    flags.Switch("--template", &template_, "Write a workbook to fill in and import");
  }

  absl::Status Run() override {
    if (format_.empty()) format_ = Extension(output_) == "gv" ? "dot" : Extension(output_);
    if (!sheets::IsAmong(format_, "xlsx|csv|tsv|dot|json")) {
      return UsageError(
          "the output's name should end in .xlsx, .csv, .tsv, .dot or .json; or give --format");
    }
    if (template_ == file_.has_value()) return UsageError("give either FILE or --template");
    if (template_ && !WantsSheets()) return UsageError("the template is a spreadsheet");
    if (std::error_code unreadable;
        template_ && std::filesystem::is_regular_file(output_, unreadable)) {
      return InFile(
          output_, absl::AlreadyExistsError(
                       "it exists and may have been filled in; remove it, or choose another name"));
    }
    REJIG_ASSIGN_OR_RETURN(const std::string bytes,
                           template_ ? AsFile(sheets::TemplateSheets()) : Convert());
    return WriteOutputFile(output_, bytes);
  }

 private:
  bool WantsSheets() const { return format_ != "dot" && format_ != "json"; }

  absl::StatusOr<std::string> Convert() const {
    REJIG_ASSIGN_OR_RETURN(const std::string bytes, InFile(*file_, ReadFile(*file_)));
    const ModelReading model = ParseModel(bytes, *file_);
    if (!plan_file_ && model.product.parts().empty()) {
      if (absl::c_any_of(model.faults, NamesFieldOfFloor)) return ConvertFloor(bytes);
      const absl::StatusOr<v1::Plan> plan = ParsePlan(bytes, *file_);
      if (plan.ok() && !plan->steps().empty()) return ConvertPlan(*plan, {});
      const auto names_steps = [](const v1::Fault& fault) { return fault.place() == "steps"; };
      if (!plan.ok() && absl::c_any_of(model.faults, names_steps))
        return InFile(*file_, plan.status());
    }
    REJIG_RETURN_IF_ERROR(InFile(*file_, FaultsToStatus(AllFaults(model))));
    if (plan_file_) {
      REJIG_ASSIGN_OR_RETURN(const v1::Plan plan, InFile(*plan_file_, ReadPlan(*plan_file_)));
      return ConvertPlan(plan, model.product);
    }
    if (WantsSheets()) return AsFile(sheets::ModelSheets(model.product));
    return format_ == "dot" ? sheets::PrecedenceDot(model.product) : ToReadableJson(model.product);
  }

  absl::StatusOr<std::string> ConvertFloor(const std::string& bytes) const {
    if (format_ == "dot")
      return UsageError("the precedence graph is drawn from a model, not a floor");
    REJIG_ASSIGN_OR_RETURN(const v1::FloorFile floor, InFile(*file_, ParseFloorToExport(bytes)));
    if (format_ == "json") return ToReadableJson(floor);
    if (!floor.work().empty() || !floor.outages().empty())
      PrintNote("warning: the shift's work and outages have no sheets, and are left out");
    return AsFile(sheets::FloorSheets(floor));
  }

  absl::StatusOr<std::string> ConvertPlan(const v1::Plan& plan, const v1::Product& product) const {
    if (format_ == "dot")
      return UsageError("the precedence graph is drawn from a model, not a plan");
    if (format_ == "json") return ToReadableJson(plan);
    std::vector<sheets::Sheet> tables = sheets::PlanSheets(plan, product);
    // Formats other than xlsx get only the table of steps, which any program can read.
    if (format_ != "xlsx") tables.resize(1);
    return AsFile(tables);
  }

  absl::StatusOr<std::string> AsFile(const std::vector<sheets::Sheet>& tables) const {
    if (format_ == "xlsx") return sheets::WriteXlsx(tables);
    return sheets::WriteCsv(tables, format_ == "tsv" ? '\t' : ',');
  }

  std::optional<std::string> file_;
  std::optional<std::string> plan_file_;
  std::string output_;
  std::string format_;
  bool template_ = false;
};

const bool kExport = Register<ExportCommand>(
    {.name = "export",
     .summary = "Write a model, plan or floor as a spreadsheet, or draw the precedence graph",
     .details = "`rejig import` reads the whole model back from any of the spreadsheet forms. The "
                "precedence graph is written in DOT, for Graphviz.",
     .examples = "rejig export panel.json -o panel.xlsx\n"
                 "rejig export panel.json plan.json -o plan.csv\n"
                 "rejig export panel.json -o panel.dot\n"
                 "rejig export --template -o gearbox.xlsx"});

}  // namespace
}  // namespace rejig::cli
