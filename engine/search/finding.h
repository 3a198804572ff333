#ifndef REJIG_ENGINE_SEARCH_FINDING_H_
#define REJIG_ENGINE_SEARCH_FINDING_H_

#include "engine/product/sequence.h"

namespace rejig {

// What a search that builds sequences under a cost ceiling comes back with.
struct Finding {
  // Empty if it found none.
  Sequence sequence;
  // Whether the search left nothing out, so that no sequence under the ceiling beats `sequence`.
  bool exhaustive = false;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_SEARCH_FINDING_H_
