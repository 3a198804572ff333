#include "server/api/calls.h"

namespace rejig::api {

const google::protobuf::ServiceDescriptor& ShopFloorDescriptor() {
  return *google::protobuf::DescriptorPool::generated_pool()->FindServiceByName(
      "rejig.v1.ShopFloorService");
}

std::unique_ptr<google::protobuf::Message> NewMessage(const google::protobuf::Descriptor& type) {
  return std::unique_ptr<google::protobuf::Message>(
      google::protobuf::MessageFactory::generated_factory()->GetPrototype(&type)->New());
}

}  // namespace rejig::api
