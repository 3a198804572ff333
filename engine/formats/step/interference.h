#ifndef REJIG_ENGINE_FORMATS_STEP_INTERFERENCE_H_
#define REJIG_ENGINE_FORMATS_STEP_INTERFERENCE_H_

#include "engine/formats/step/geometry.h"
#include "engine/formats/step/mesh.h"

namespace rejig::step {

// How much would have to give for one part to pass another, seen along the motion.
struct Interference {
  // The side of the largest square in which they collide, over the width of the narrower part:
  // below 0.1 for a thread, 0.7 or more for a wall.
  double share = 0;
  bool moving_is_narrower = false;

  bool Slight() const { return share <= 0.25; }
};

// For a motion along the unit vector `direction`. Measured on a grid.
Interference MeasureInterference(const Mesh& moving, const Mesh& fixed, const Vector& direction);

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_INTERFERENCE_H_
