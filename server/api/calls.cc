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

const google::protobuf::MethodDescriptor& MethodFor(const google::protobuf::Message& request) {
  const std::string& name = request.GetDescriptor()->name();
  return *ShopFloorDescriptor().FindMethodByName(name.substr(0, name.rfind("Request")));
}

bool IsChange(const google::protobuf::Message& request) {
  return request.GetDescriptor()->FindFieldByName("request_id") != nullptr;
}

std::string TextField(const google::protobuf::Message& message, const std::string& name) {
  const google::protobuf::FieldDescriptor* field = message.GetDescriptor()->FindFieldByName(name);
  return field == nullptr ? "" : message.GetReflection()->GetString(message, field);
}

}  // namespace rejig::api
