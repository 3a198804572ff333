// The main function of every test program.

#include "engine/base/audit.h"
#include "gmock/gmock.h"

int main(int argc, char** argv) {
  rejig::auditing = true;
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
