#ifndef REJIG_SERVER_API_ACCESS_REMIT_H_
#define REJIG_SERVER_API_ACCESS_REMIT_H_

#include <string>

#include "google/protobuf/message.h"
#include "server/floor/floor.h"

namespace rejig::api {

// What a tablet's token is good for. This class works out what a request is about, and a subclass
// for stations or for people says whether that belongs to the token.
class Remit {
 public:
  using Message = google::protobuf::Message;

  explicit Remit(const Floor& floor) : floor_(floor) {}
  virtual ~Remit() = default;

  bool Covers(const Message& request) const;

 protected:
  const Floor& floor() const { return floor_; }

 private:
  virtual bool MayReportOn(const std::string& resource_id) const = 0;
  // Whether the token may read the order and its product.
  virtual bool WorksOn(const OrderRecord& order) const = 0;
  virtual bool MayChangeStep(const OrderRecord& order, const Message& request) const = 0;
  // Whether the token may make a request that names neither an order nor a product.
  virtual bool MayAsk(const Message& request) const = 0;

  const Floor& floor_;
};

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_ACCESS_REMIT_H_
