#ifndef REJIG_ENGINE_PRODUCT_VOCABULARY_H_
#define REJIG_ENGINE_PRODUCT_VOCABULARY_H_

#include "engine/product/names.h"
#include "rejig/v1/product.pb.h"

namespace rejig {

// Every id that a product introduces. The product may have faults.
struct Vocabulary {
  explicit Vocabulary(const v1::Product& product);

  Names parts;
  Names directions;
  Names tools;
  // Sorted. Empty if the product is built at its order's station.
  Names stations;
  Names needs;
  // Sorted: the materials that it consumes, and the resources that it holds.
  Names supplies;
};

}  // namespace rejig

#endif  // REJIG_ENGINE_PRODUCT_VOCABULARY_H_
