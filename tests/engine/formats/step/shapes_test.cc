// What the shapes of parts mean for contacts, obstructions and directions.
#include <random>

#include "tests/engine/formats/step/fixture.h"

namespace rejig::step {
namespace {

using testing::HasSubstr;
using testing::Not;

using ContactTest = StepFixture;
using SweepTest = StepFixture;
using OverlapTest = StepFixture;
using InterlockTest = StepFixture;
using DirectionTest = StepFixture;

Shape Plate() { return Block({-20, -20, 0}, {20, 20, 10}); }
Shape Upright(double radius, double from, double to) {
  return Rod({0, 0, from}, {0, 0, to}, radius);
}
Shape DrilledPlate(double radius) { return Cut(Plate(), {Upright(radius, -1, 11)}); }

TEST_F(ContactTest, PartsWithinTheToleranceTouch) {
  Write({{"plate", Plate()},
         {"near", Block({0, 0, 10.015}, {5, 5, 15})},
         {"far", Block({-9, 0, 10.03}, {-4, 5, 15})}});
  Import();
  ASSERT_EQ(product.connections_size(), 1);
  EXPECT_EQ(product.connections(0).a(), "plate");
  EXPECT_EQ(product.connections(0).b(), "near");
  EXPECT_EQ(product.connections(0).kind(), v1::CONNECTION_KIND_CONTACT);
  EXPECT_THAT(notes, HasSubstr("touching no other part: \"far\""));
  options.tolerance = 0.05;
  Import();
  EXPECT_EQ(product.connections_size(), 2);
}

TEST_F(ContactTest, CurvedPartsTouchAtAPoint) {
  Import({{"rod", Rod({-9, 0, 0}, {9, 0, 0}, 3)},
          {"crossing", Rod({0, -9, 5}, {0, 9, 5}, 2)},
          {"ball", Ball({5, 3, -4}, 2)}});
  EXPECT_EQ(product.connections_size(), 2);
  EXPECT_THAT(notes, Not(HasSubstr("overlaps")));
}

TEST_F(ContactTest, APinInAWideHoleTouchesNothing) {
  Import({{"plate", DrilledPlate(5)}, {"pin", Upright(4.9, 0, 10)}});
  EXPECT_EQ(product.connections_size(), 0);
}

TEST_F(SweepTest, APartThatComesOutUpwardsGoesInDownwards) {
  Import({{"cup", Cut(Plate(), {Upright(5, 2, 11)})}, {"plug", Upright(5, 2, 10)}});
  EXPECT_EQ(WaysIn("plug"), "-z");
  EXPECT_EQ(WaysIn("cup"), "+z");
}

TEST_F(SweepTest, FlatFacesSlide) {
  Import({{"plate", Plate()}, {"block", Block({0, 0, 10}, {5, 5, 15})}});
  EXPECT_EQ(WaysIn("block"), "+x -x +y -y -z");
}

TEST_F(SweepTest, CurvedFacesSlideHoweverTheirFacetsLie) {
  for (const double radius : {0.3, 4.0, 150.0}) {
    const Shape tube = Cut(Upright(2 * radius, 0, 10), {Upright(radius, -1, 11)});
    Import({{"tube", tube}, {"pin", Rotated(Upright(radius, -5, 15), {0, 0, 1}, 17.3)}});
    EXPECT_EQ(WaysIn("pin"), "+z -z") << radius;
    EXPECT_EQ(product.connections_size(), 1);
    EXPECT_THAT(notes, Not(HasSubstr("overlaps")));
  }
}

TEST_F(SweepTest, SplinesAndCrossDrilledBoresSlide) {
  const Shape plate = Cut(DrilledPlate(6), {Rod({-30, 1, 5}, {30, 1, 5}, 3)});
  Import({{"plate", AsSplines(plate)},
          {"pin", Rotated(AsSplines(Upright(6, -5, 15)), {0, 0, 1}, 31)}});
  EXPECT_EQ(WaysIn("pin"), "+z -z");
  EXPECT_THAT(notes, Not(HasSubstr("overlaps")));
}

TEST_F(SweepTest, BallsAndConesLiftOutOfTheirSeats) {
  for (const Shape& plug : {Ball({0, 0, 10}, 5), Turned({{0, 2}, {4, 10}, {0, 10}})}) {
    Import({{"seat", Cut(Plate(), {plug})}, {"plug", Rotated(plug, {0, 0, 1}, 11)}});
    EXPECT_EQ(WaysIn("plug"), "-z");
    EXPECT_THAT(notes, Not(HasSubstr("overlaps")));
    EXPECT_THAT(notes, Not(HasSubstr("lock")));
  }
}

TEST_F(SweepTest, AFarWallThinnerThanTheToleranceObstructs) {
  Import({{"block", Block({0, 0, 0}, {1, 1, 1})}, {"foil", Block({-5, -5, 300}, {5, 5, 300.002})}});
  EXPECT_EQ(WaysIn("block"), "+x -x +y -y +z");
  EXPECT_EQ(WaysIn("foil"), "+x -x +y -y -z");
}

TEST_F(SweepTest, StackedFoilsKeepTheirOrder) {
  Import(
      {{"lower", Block({0, 0, 0}, {9, 9, 0.002})}, {"upper", Block({0, 0, 0.002}, {9, 9, 0.004})}});
  EXPECT_EQ(WaysIn("upper"), "+x -x +y -y -z");
  EXPECT_THAT(notes, Not(HasSubstr("overlaps")));
}

TEST_F(SweepTest, AFineWireObstructs) {
  Import({{"plate", Plate()}, {"wire", Rod({-30, 1, 50}, {30, 2, 50}, 0.008)}});
  EXPECT_EQ(WaysIn("plate"), "+x -x +y -y +z");
}

TEST_F(SweepTest, AnOpenSurfaceObstructsFromBothSides) {
  Import(
      {{"below", Plate()}, {"sheet", Sheet(10, 50)}, {"above", Block({21, 0, 10}, {24, 5, 15})}});
  EXPECT_EQ(WaysIn("sheet"), "+x -x +y -y");
  EXPECT_THAT(notes, HasSubstr("walls of no thickness: \"sheet\""));
}

TEST_F(SweepTest, AnOpenSurfaceBesideASolidIsIgnoredAndReported) {
  Import({{"plate", Together({Plate(), Sheet(30, 50)})}, {"block", Block({0, 0, 10}, {5, 5, 15})}});
  EXPECT_EQ(WaysIn("block"), "+x -x +y -y -z");
  EXPECT_THAT(notes, HasSubstr("ignored the open surfaces beside the solids of: \"plate\""));
}

TEST_F(SweepTest, ALipObstructsOnceItIsWiderThanTheTolerance) {
  Import({{"plate", Plate()}, {"lip", Block({19.985, 0, 30}, {30, 5, 35})}});
  EXPECT_EQ(WaysIn("plate"), "+x -x +y -y +z -z");
  Import({{"plate", Plate()}, {"lip", Block({19.975, 0, 30}, {30, 5, 35})}});
  EXPECT_EQ(WaysIn("plate"), "+x -x +y -y +z");
}

// Cubes on a lattice touch by faces, edges and corners, and block just those in their own row.
TEST_F(SweepTest, ATiltedLatticeGivesWhatItsCoordinatesSay) {
  std::mt19937 random(7);
  const Vector pivot(1, 2, 3);
  gp_Trsf tilt;
  tilt.SetRotation(gp_Ax1({0, 0, 0}, pivot), M_PI / 5);
  options.axes.push_back({"row", gp_Dir(1, 0, 0).Transformed(tilt).XYZ()});
  std::vector<Vector> cells;
  std::vector<Component> cubes;
  for (int i = 0; i < 64; ++i) {
    if (random() % 2 == 0) continue;
    cells.emplace_back(i & 3, (i >> 2) & 3, i >> 4);
    const Shape cube = Block(cells.back(), cells.back() + Vector(1, 1, 1));
    cubes.push_back({std::to_string(cubes.size()), Rotated(cube, pivot, 36)});
  }
  Import(cubes);
  int neighbours = 0;
  for (size_t i = 0; i < cells.size(); ++i) {
    bool last_in_row = true;
    for (const Vector& other : cells) {
      const Vector apart = other - cells[i];
      if (apart.X() > 0 && apart.Y() == 0 && apart.Z() == 0) last_in_row = false;
      if (apart.SquareModulus() > 0 && apart.SquareModulus() <= 3) ++neighbours;
    }
    EXPECT_EQ(WaysIn(cubes[i].name).ends_with("-row"), last_in_row) << i;
  }
  EXPECT_EQ(2 * product.connections_size(), neighbours);
}

TEST_F(OverlapTest, APressFitIsReportedAndSlidesAlongItsAxis) {
  for (const double overhang : {-2.0, 0.0, 5.0}) {
    Import({{"plate", DrilledPlate(4)}, {"pin", Upright(4.05, -overhang, 10 + overhang)}});
    EXPECT_THAT(notes, HasSubstr("\"plate\" overlaps, taken as a sliding fit: \"pin\""));
    EXPECT_EQ(product.connections_size(), 1);
    EXPECT_EQ(WaysIn("pin"), "+z -z") << overhang;
  }
}

TEST_F(OverlapTest, AScrewInItsCoreHoleGoesInTipFirst) {
  const Shape screw = Fused(Upright(3, -15, 10), Upright(5, 10, 14));
  const Shape nut = Cut(Upright(5, -5, 0), {Upright(2.5, -6, 1)});
  Import({{"screw", screw}, {"plate", DrilledPlate(2.5)}, {"nut", nut}});
  EXPECT_EQ(WaysIn("screw"), "-z");
  EXPECT_EQ(WaysIn("nut"), "+z");
  EXPECT_EQ(WaysIn("plate"), "");
  EXPECT_THAT(notes, Not(HasSubstr("lock")));
}

TEST_F(OverlapTest, ANailMakesItsOwnHole) {
  Import({{"plate", Plate()}, {"nail", Upright(1, 4, 20)}});
  EXPECT_EQ(WaysIn("nail"), "-z");
  Import({{"plate", Plate()}, {"nail", Upright(1, -4, 20)}});
  EXPECT_EQ(WaysIn("nail"), "+z -z");
}

TEST_F(OverlapTest, ASlightlySunkenBlockStillSlides) {
  Import({{"plate", Plate()}, {"block", Block({0, 0, 9.9}, {5, 5, 15})}});
  EXPECT_EQ(WaysIn("block"), "+x -x +y -y -z");
}

TEST_F(OverlapTest, BuriedAndDoubledPartsAreReportedAndStayPossible) {
  for (const Shape& other : {Ball({0, 0, 5}, 2), Plate()}) {
    Import({{"plate", Plate()}, {"other", other}});
    EXPECT_THAT(notes, HasSubstr("overlaps"));
    EXPECT_EQ(product.connections_size(), 1);
    EXPECT_NE(WaysIn("other"), "");
  }
}

TEST_F(InterlockTest, AModelledThreadGoesInAlongItsAxis) {
  std::vector<std::pair<double, double>> outline = {{0, -4}};
  for (int z = -4; z < 12; ++z) outline.insert(outline.end(), {{2.4, z}, {3, z + 0.5}});
  outline.insert(outline.end(), {{2.4, 12}, {5, 12}, {5, 16}, {0, 16}});
  const Shape screw = Turned(outline);
  Import({{"screw", screw}, {"plate", Cut(Plate(), {screw})}});
  EXPECT_EQ(WaysIn("screw"), "-z");
  EXPECT_THAT(notes, HasSubstr("lets the first go in along -z\n"));
}

TEST_F(InterlockTest, ASealStretchesOverItsShaft) {
  const Shape groove = Turned({{8.5, 4}, {11, 4}, {11, 6}, {8.5, 6}});
  Import({{"shaft", Cut(Upright(10, 0, 30), {groove})}, {"seal", Ring({0, 0, 5}, 9.5, 2)}});
  EXPECT_EQ(WaysIn("seal"), "+z -z");
}

TEST_F(InterlockTest, ASealedInPartStaysLocked) {
  const Shape ball = Ball({0, 0, 5}, 2);
  Import({{"shell", Cut(Plate(), {Ball({0, 0, 5}, 3)})}, {"ball", ball}});
  EXPECT_EQ(WaysIn("ball"), "");
  EXPECT_THAT(notes, HasSubstr("\"shell\" and \"ball\" lock each other in every direction\n"));
  EXPECT_THAT(notes, Not(HasSubstr("overlaps")));
}

std::vector<Component> SlantedPin() {
  const Shape pin = Rod({0, 0, 4}, {9, 0, 16}, 1.5);
  return {{"plate", Cut(Plate(), {pin})}, {"pin", pin}};
}

TEST_F(DirectionTest, APinInASlantedHoleBringsItsOwnDirection) {
  Import(SlantedPin());
  EXPECT_EQ(WaysIn("pin"), "-slant1");
  EXPECT_EQ(product.description(), "+slant1 is (0.6, 0, 0.8)");
}

TEST_F(DirectionTest, WithoutItsDirectionASlantedPinIsLocked) {
  options.find_directions = false;
  Import(SlantedPin());
  EXPECT_EQ(product.directions_size(), 6);
  EXPECT_EQ(WaysIn("pin"), "");
}

TEST_F(DirectionTest, AGivenDirectionIsNotFoundAgain) {
  options.axes = *ParseAxes({"port=-3, 0, -4"});
  Import(SlantedPin());
  EXPECT_EQ(product.directions_size(), 8);
  EXPECT_EQ(WaysIn("pin"), "+port");
}

TEST_F(DirectionTest, ACylinderInNoHoleBringsNone) {
  Import({{"plate", Plate()}, {"rod", Rod({0, 0, 20}, {9, 0, 32}, 2)}});
  EXPECT_EQ(product.directions_size(), 6);
}

TEST(ParseAxesTest, RefusesWhatIsNoNewLine) {
  for (const char* text : {"", "1,2", "1,2,3,4", "0,0,0", "1,nan,0", "1,inf,0", "a,b,c", "=1,1,0",
                           "-a=1,1,0", "x=1,1,0", "0,-2,0"}) {
    EXPECT_FALSE(ParseAxes({text}).ok()) << text;
  }
  EXPECT_EQ(ParseAxes({"slant1=1,1,0", "0,1,1"})->back().name, "slant2");
}

}  // namespace
}  // namespace rejig::step
