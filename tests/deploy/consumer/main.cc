// consumer MODEL RESOURCE: plans a unit whose part 1 is in place, with that resource down.

#include <iostream>

#include "engine/formats/json.h"
#include "engine/formats/model_file.h"
#include "engine/planner/planner.h"

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const auto problem = rejig::LoadProblem(argv[1]);
  if (!problem.ok()) {
    std::cerr << problem.status() << '\n';
    return 1;
  }
  rejig::Situation situation;
  situation.done.push_back({.part_id = "1"});
  situation.resources[argv[2]].down = true;
  const auto outcome = rejig::Solve(**problem, situation, {.budget = {.evaluations = 100'000}});
  if (!outcome.ok()) {
    std::cerr << outcome.status() << '\n';
    return 1;
  }
  std::cout << rejig::ToJsonLine(outcome->plan) << '\n'
            << outcome->plan.score().workable_steps() << " workable steps\n";
}
