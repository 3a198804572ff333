// The glTF file that the screens draw.
#include <cstring>
#include <filesystem>

#include "engine/formats/files.h"
#include "nlohmann/json.hpp"
#include "tests/engine/formats/step/fixture.h"

namespace rejig::step {
namespace {

class LightShapesTest : public StepFixture {
 protected:
  LightShapesTest() { options.shapes_path = path + ".glb"; }
  ~LightShapesTest() override { std::remove(options.shapes_path.c_str()); }

  size_t Bytes() const { return std::filesystem::file_size(options.shapes_path); }

  nlohmann::json Gltf() const {
    const std::string file = ReadFile(options.shapes_path).value();
    uint32_t length = 0;
    std::memcpy(&length, file.data() + 12, sizeof length);
    return nlohmann::json::parse(file.substr(20, length));
  }
};

TEST_F(LightShapesTest, EachPartIsANodeUnderItsIdInMetresWithYUpwards) {
  const Shape pin = Rod({0, 0, 0}, {0, 0, 10}, 2);
  options.axes = *ParseAxes({"port=0,3,4"});
  options.excluded = {"spare"};
  Import({{"底板 \"A\"", Block({-50, -50, -5}, {50, 50, 0})},
          {"spare", Ball({0, 0, 99}, 1)},
          {"pin", pin},
          {"pin", Shifted(pin, {20, 30, 0})}});
  const nlohmann::json gltf = Gltf();
  std::map<std::string, nlohmann::json> nodes;
  for (const nlohmann::json& node : gltf["nodes"]) {
    if (node.contains("mesh")) nodes[node["name"]] = node;
  }
  ASSERT_THAT(nodes, testing::ElementsAre(testing::Key("pin.1"), testing::Key("pin.2"),
                                          testing::Key("底板 \"A\"")));
  const auto near = [](double value) { return testing::DoubleNear(value, 1e-6); };
  EXPECT_THAT(nodes["pin.2"]["translation"].get<std::vector<double>>(),
              testing::ElementsAre(near(0.02), near(0), near(-0.03)));
  const auto corners_of = [&](const std::string& id) -> int {
    return gltf["meshes"][nodes[id]["mesh"].get<int>()]["primitives"][0]["attributes"]["POSITION"];
  };
  EXPECT_EQ(corners_of("pin.1"), corners_of("pin.2"));
  EXPECT_THAT(gltf["accessors"][corners_of("pin.1")]["max"][1].get<double>(), near(0.01));
  EXPECT_EQ(gltf["asset"]["extras"]["direction port"], "0,0.8,-0.6");
}

TEST_F(LightShapesTest, ShapesGetCoarserToFitAndElseAreLeftOutWithAWarning) {
  Import({{"ball", Ball({0, 0, 0}, 5)}, {"ring", Ring({0, 0, 20}, 9, 4)}});
  options.most_shape_bytes = Bytes() / 2;
  Import();
  EXPECT_LE(Bytes(), options.most_shape_bytes);
  options.most_shape_bytes = 100;
  Import();
  EXPECT_FALSE(std::filesystem::exists(options.shapes_path));
  EXPECT_THAT(notes, testing::HasSubstr("no shapes to show"));
  EXPECT_EQ(product.parts_size(), 2);
}

}  // namespace
}  // namespace rejig::step
