#ifndef REJIG_ENGINE_FORMATS_STEP_SWEEP_H_
#define REJIG_ENGINE_FORMATS_STEP_SWEEP_H_

#include <vector>

#include "engine/formats/step/contacts.h"
#include "engine/formats/step/geometry.h"
#include "engine/formats/step/mesh.h"
#include "engine/formats/step/progress.h"

namespace rejig::step {

// [a][b] is whether part a, leaving its place along some direction, runs into part b.
// The transpose holds for the opposite direction.
using Blocking = std::vector<std::vector<bool>>;

// Sweeps the core of every part along the unit vector `direction`, to infinity and in one piece,
// not in steps. Where two parts overlap, the material that they share is taken from the wider one
// or, if it is only a skin, from whichever lets the other pass.
Blocking Sweep(const std::vector<Mesh>& parts, const std::vector<Contact>& contacts,
               const Vector& direction, double tolerance, const StageProgress& progress);

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_SWEEP_H_
