#ifndef REJIG_ENGINE_SCHEDULE_VARIATION_H_
#define REJIG_ENGINE_SCHEDULE_VARIATION_H_

#include <vector>

#include "engine/base/random.h"
#include "engine/schedule/step_list.h"

namespace rejig::schedule {

// Makes new step lists from old ones. The new lists need the Legalizer afterwards.
class Variation {
 public:
  // The shop and `random` must outlive it.
  Variation(const Shop& shop, Random& random);

  // Makes one small change at random.
  void Mutate(StepList& list);

  // Refills a random stretch of the list with the steps that come first in `other`, of those not
  // before the stretch. They bring their choices with them.
  void Cross(StepList& list, const StepList& other);

 private:
  // Each returns the first position that it changed.
  int MoveStep(std::vector<ListedStep>& steps);
  int MoveRun(std::vector<ListedStep>& steps);
  int ShiftUnit(std::vector<ListedStep>& steps);
  int ChooseAnew(std::vector<ListedStep>& steps);
  int PickRandomHolders(StepList& list);

  // A random distance from 1 to `most`, drawn evenly on a logarithmic scale.
  int Distance(int most);
  void FindOwnPositions(const std::vector<ListedStep>& steps, int unit);

  const Shop& shop_;
  Random& random_;
  bool has_choices_ = false;
  std::vector<int> positions_;
  std::vector<ListedStep> scratch_;
  std::vector<char> taken_;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_VARIATION_H_
