#include <map>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "engine/formats/export/export.h"
#include "engine/formats/export/help_sheet.h"
#include "engine/formats/export/sheet_builder.h"

namespace rejig::sheets {
namespace {

std::map<std::string, double> Sorted(const google::protobuf::Map<std::string, double>& map) {
  return {map.begin(), map.end()};
}

std::string StationsText(const v1::Part& part) {
  return absl::StrJoin(Sorted(part.stations()), ", ", [](std::string* out, const auto& station) {
    *out += WriteId(station.first);
    if (station.second == 0) return;
    const std::string cost = WriteNumber(station.second);
    // Nobody takes 1.2340 for a thousand and more.
    const bool three_decimals = cost.size() > 4 && cost[cost.size() - 4] == '.';
    absl::StrAppend(out, "=", cost, three_decimals ? "0" : "");
  });
}

std::string GroupsText(const v1::Part& part) {
  return absl::StrJoin(part.located_by(), " | ",
                       [](std::string* out, const v1::LocatingGroup& group) {
                         *out += group.parts().empty() ? "-" : SheetBuilder::Joined(group.parts());
                       });
}

Sheet PartsSheet(const v1::Product& product) {
  SheetBuilder sheet("parts", {"id", "name", "duration", "tools", "directions", "needs", "after",
                               "stations", "located by", "instructions", "barcode"});
  for (const v1::Part& part : product.parts()) {
    sheet.Row().Id(part.id()).Prose(part.name()).NumberUnlessZero(part.duration_seconds());
    sheet.List(part.tools()).List(part.directions()).List(part.needs()).List(part.after());
    sheet.Text(StationsText(part)).Text(GroupsText(part));
    sheet.Prose(part.instructions()).Prose(part.barcode());
  }
  return sheet.Take();
}

// Lists every weight, so that a reader sees what can be set.
void AddWeights(const v1::Product& product, SheetBuilder& sheet) {
  const v1::Objective& objective = product.objective();
  const google::protobuf::Reflection& reflection = *v1::Objective::GetReflection();
  for (int i = 0; i < v1::Objective::descriptor()->field_count(); ++i) {
    const google::protobuf::FieldDescriptor* weight = v1::Objective::descriptor()->field(i);
    sheet.Row().Text(absl::StrReplaceAll(weight->name(), {{"_", " "}}));
    if (!product.has_objective() ||
        (weight->has_presence() && !reflection.HasField(objective, weight))) {
      sheet.Text("");
    } else if (weight->type() == google::protobuf::FieldDescriptor::TYPE_BOOL) {
      sheet.Text(reflection.GetBool(objective, weight) ? "yes" : "no");
    } else {
      sheet.Number(reflection.GetDouble(objective, weight));
    }
  }
}

Sheet ProductSheet(const v1::Product& product) {
  SheetBuilder sheet("product", {"setting", "value"});
  sheet.Row().Text("id").Id(product.id());
  sheet.Row().Text("name").Prose(product.name());
  sheet.Row().Text("description").Prose(product.description());
  sheet.Row().Text("base part").Id(product.base_part());
  sheet.Row().Text("directions").List(product.directions());
  AddWeights(product, sheet);
  if (product.has_method()) sheet.Row().Text("method").Text(WriteId(product.method().name()));
  for (const auto& [name, value] : Sorted(product.method().parameters())) {
    sheet.Row().Text("method." + WriteId(name)).Number(value);
  }
  return sheet.Take();
}

Sheet ConnectionsSheet(const v1::Product& product) {
  SheetBuilder sheet("connections", {"part a", "part b", "kind"});
  for (const v1::Connection& link : product.connections()) {
    sheet.Row().Id(link.a()).Id(link.b()).Text(
        link.kind() == v1::CONNECTION_KIND_STABLE ? "stable" : "contact");
  }
  return sheet.Take();
}

Sheet ObstructionsSheet(const v1::Product& product) {
  SheetBuilder sheet("obstructions", {"part", "direction", "obstructed by"});
  for (const v1::Part& part : product.parts()) {
    for (const v1::Obstruction& obstruction : part.obstructions()) {
      sheet.Row().Id(part.id()).Id(obstruction.direction()).List(obstruction.parts());
    }
  }
  return sheet.Take();
}

template <typename Pairs>
Sheet CostsSheet(const char* name, const Pairs& pairs) {
  SheetBuilder sheet(name, {"from", "to", "cost"});
  for (const auto& pair : pairs) sheet.Row().Id(pair.from()).Id(pair.to()).Number(pair.cost());
  return sheet.Take();
}

std::vector<Sheet> EverySheet(const v1::Product& product) {
  std::vector<Sheet> sheets;
  sheets.push_back(PartsSheet(product));
  sheets.push_back(ProductSheet(product));
  sheets.push_back(ConnectionsSheet(product));
  sheets.push_back(ObstructionsSheet(product));
  sheets.push_back(CostsSheet("changeovers", product.changeovers()));
  sheets.push_back(CostsSheet("transports", product.transports()));
  return sheets;
}

}  // namespace

std::vector<Sheet> ModelSheets(const v1::Product& product) {
  std::vector<Sheet> sheets = EverySheet(product);
  std::erase_if(sheets, [](const Sheet& sheet) { return sheet.rows() == 1; });
  return sheets;
}

std::vector<Sheet> TemplateSheets() {
  std::vector<Sheet> sheets = EverySheet({});
  Sheet& parts = sheets.front();
  parts.AddRow({"housing", "Gearbox housing", "5m", "", "-z", "jig-1"});
  parts.AddRow({"bearing", "Bearing", "90", "press", "-z", "jig-1", "housing"});
  parts.AddRow({"shaft", "Input shaft", "2m30s", "press, mallet", "+x, -x", "jig-1", "bearing"});
  parts.AddRow({"cover", "Cover", "0:04:00", "wrench", "-z", "clamp-1~2", "bearing, shaft"});
  sheets.push_back(SheetBuilder("resources", {"id", "name", "kind", "skills", "capacity", "shifts",
                                              "breaks", "time zone"})
                       .Take());
  sheets.push_back(HelpSheet());
  return sheets;
}

}  // namespace rejig::sheets
