#ifndef REJIG_CLIENTS_CLI_VIEW_PLAN_VIEW_H_
#define REJIG_CLIENTS_CLI_VIEW_PLAN_VIEW_H_

#include <string>

#include "rejig/v1/plan.pb.h"
#include "rejig/v1/product.pb.h"

// Plans for people, ready to Print. The product gives the parts' names, and may be empty.

namespace rejig::cli {

// The steps as a table, then the score. A plan reckoned from the Unix epoch shows times as offsets.
std::string ShowPlan(const v1::Plan& plan, const v1::Product& product);

// What the step waits for, who does it, and the like. Pass it through Harmless before printing.
std::string StepNotes(const v1::Step& step);

// A live plan's order and revision, what caused it, and what moved.
std::string ShowChanges(const v1::Plan& plan);

// The next step or what the station waits for, and the score, without the table.
std::string ShowOutlook(const v1::Plan& plan, const v1::Product& product);

// Whether the forecast says no more than the planned finish does.
bool IsSure(const v1::Forecast& forecast);
// "85%", or nothing if there is no due time.
std::string OnTimeChance(const v1::Forecast& forecast);

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_VIEW_PLAN_VIEW_H_
