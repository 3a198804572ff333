#include "tests/bench/plants.h"

#include "absl/strings/str_cat.h"
#include "engine/base/times.h"
#include "engine/product/vocabulary.h"
#include "rejig/v1/order_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "rejig/v1/resource_calls.pb.h"
#include "tests/bench/floors.h"

namespace rejig::bench {

std::string OwnFixture(int variant, const std::string& need) {
  return absl::StrCat(variant, "-", need);
}

v1::FloorFile MakePlant(const v1::Product& product, const PlantShape& shape, absl::Time now) {
  v1::FloorFile floor;
  *floor.mutable_start_time() = StampOf(now);
  const Names fixtures = Vocabulary(product).needs;
  for (int i = 0; i < shape.orders; ++i) {
    const int variant = i / kOrdersOfAProduct;
    const std::string skill = absl::StrCat("riveting-", i / shape.orders_in_pool);
    v1::Order& order = *floor.add_orders();
    order.set_id(absl::StrCat("o", i));
    order.set_product_id(absl::StrCat("p", variant));
    order.set_station_id(absl::StrCat("s", i));
    for (int k = 0; i % shape.orders_in_pool == 0 && k < shape.people; ++k) {
      v1::Resource& person = *floor.add_resources();
      person.set_id(absl::StrCat(skill, "-", k));
      person.add_skills(skill);
      person.set_capacity(1);
      *person.mutable_calendar() = DayShift(now);
    }
    if (i % kOrdersOfAProduct != 0) continue;
    v1::Product& own = *floor.add_products() = product;
    own.set_id(order.product_id());
    for (int k = 0; k < own.parts_size(); ++k) {
      v1::Part& part = *own.mutable_parts(k);
      for (std::string& need : *part.mutable_needs()) need = OwnFixture(variant, need);
      if (k % 4 == 3) part.add_needs(skill);
      if (k == own.parts_size() / 2) part.add_needs("air");
    }
    for (int k = 0; k < fixtures.size(); ++k) {
      v1::Resource& fixture = *floor.add_resources();
      fixture.set_id(OwnFixture(variant, fixtures[k]));
      fixture.set_capacity(3);
    }
  }
  return floor;
}

void PutFloor(const Client& client, const v1::FloorFile& floor) {
  for (const v1::Product& product : floor.products()) {
    v1::PutProductRequest put;
    *put.mutable_product() = product;
    client.Call<v1::PutProductResponse>(put).value();
  }
  for (const v1::Resource& resource : floor.resources()) {
    v1::PutResourceRequest put;
    *put.mutable_resource() = resource;
    client.Call<v1::PutResourceResponse>(put).value();
  }
  for (const v1::Order& order : floor.orders()) {
    v1::CreateOrderRequest create;
    *create.mutable_order() = order;
    client.Call<v1::CreateOrderResponse>(create).value();
  }
}

}  // namespace rejig::bench
