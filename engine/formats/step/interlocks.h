#ifndef REJIG_ENGINE_FORMATS_STEP_INTERLOCKS_H_
#define REJIG_ENGINE_FORMATS_STEP_INTERLOCKS_H_

#include <vector>

#include "engine/formats/step/axes.h"
#include "engine/formats/step/mesh.h"
#include "engine/formats/step/sweep.h"

namespace rejig::step {

// Two parts that, as rigid bodies, cannot be separated along any of the directions.
struct Interlock {
  int a = 0;
  int b = 0;
  // The directions along which a may now go in when b is in place. Empty: they stay locked.
  std::vector<std::string> freed;
};

// Threads, snap fits and seals get into place by turning or flexing. So an interlocked pair is
// freed where it interferes least, provided that it overlaps or that the interference is slight.
// `blocking` has an entry for each axis, and is updated.
std::vector<Interlock> FreeInterlocks(const std::vector<Mesh>& parts,
                                      const std::vector<Contact>& contacts,
                                      const std::vector<Axis>& axes,
                                      std::vector<Blocking>& blocking);

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_INTERLOCKS_H_
