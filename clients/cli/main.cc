#include "clients/cli/framework/dispatch.h"

int main(int argc, char** argv) {
  return rejig::cli::RunCommandLine({argv + (argc > 0 ? 1 : 0), argv + argc});
}
