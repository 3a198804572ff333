#ifndef REJIG_ENGINE_FORMATS_STEP_BODIES_H_
#define REJIG_ENGINE_FORMATS_STEP_BODIES_H_

#include <STEPCAFControl_Reader.hxx>
#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"

namespace rejig::step {

// A solid, or a closed surface that stands for one.
struct Body {
  TopoDS_Shape shape;
  // As the file has it. Often empty.
  std::string name;
};

// Ties the solids that Open CASCADE has built to the file's records, so that they keep their names
// and none is lost without a word.
class BodyLedger {
 public:
  // `reader` has built its shapes, and must outlive this.
  explicit BodyLedger(const STEPCAFControl_Reader& reader);

  struct Contents {
    std::vector<Body> bodies;
    // Whether some bodies were written as voids in another, so that the shape itself is not to be
    // trusted.
    bool had_false_voids = false;
  };
  // Enters the shape's bodies as used.
  Contents Take(const TopoDS_Shape& shape);

  // How many solids this file and those that it links to define. One that is used many times counts
  // once.
  int solids() const;
  // Which solids were never taken, and what became of voids, a line each.
  std::vector<std::string> Notes() const;

 private:
  struct Record {
    std::string name;
    // Such as "#298".
    std::string label;
    // False for a model made of surfaces.
    bool solid = true;
    int voids = 0;
    bool voids_are_bodies = false;
    // Open CASCADE built fewer shells than the record has.
    bool incomplete = false;
    bool used = false;
  };

  void AddFile(const Handle(XSControl_WorkSession) & session);
  Record* Find(const TopoDS_Shape& body);

  std::vector<Record> records_;
  absl::flat_hash_map<const TopoDS_TShape*, size_t> record_of_shape_;
};

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_BODIES_H_
