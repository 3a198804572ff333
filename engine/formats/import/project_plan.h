#ifndef REJIG_ENGINE_FORMATS_IMPORT_PROJECT_PLAN_H_
#define REJIG_ENGINE_FORMATS_IMPORT_PROJECT_PLAN_H_

#include <vector>

#include "engine/formats/import/source.h"

// What sets a project plan's table of tasks apart from a list of parts.

namespace rejig::sheets {

// Goes by the columns, durations and links that planning programs write.
bool IsProjectPlan(const Source& source, const Table& table);

// Unbinds columns that merely share a heading with those of a project plan, such as a "Summary" in
// words.
void UnbindFalsePlanColumns(Table& table, bool project_plan);

// Leaves out empty and inactive tasks, and gives their rows.
std::vector<int> LeaveOutIdleTasks(Table& table);

// A row that only heads others.
struct Summary {
  int row;
  // The tasks under it, at any depth. Empty if the table does not show which they are.
  std::vector<int> tasks;
};

// Leaves out the summary rows, going by outline levels, outline numbers or indents.
std::vector<Summary> TakeSummaries(Table& table, bool project_plan, Draft& draft);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_PROJECT_PLAN_H_
