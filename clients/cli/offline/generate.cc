#include "engine/generate/generate.h"

#include "clients/cli/framework/command.h"
#include "clients/cli/framework/output_file.h"
#include "engine/formats/json.h"
#include "engine/product/limits.h"

namespace rejig::cli {
namespace {

class GenerateCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("KIND", &kind_, "blocks or graph").OneOf({"blocks", "graph"});
    flags.Argument("PARTS", &parts_, "How many parts").Between(1, kMaxParts);
    flags.Value("--seed", "N", &seed_, "The same seed gives the same model. Default: 1");
    flags.Value("-o,--output", "MODEL", &output_, "A JSON file. Default: standard output");
  }

  absl::Status Run() override {
    const auto generate = kind_ == "blocks" ? GenerateBlocks : GenerateGraph;
    return WriteOutputFile(output_, ToJsonLine(generate(parts_, seed_)) + "\n");
  }

 private:
  std::string kind_;
  int parts_ = 0;
  uint64_t seed_ = 1;
  std::string output_ = "-";
};

const bool kGenerate = Register<GenerateCommand>({
    .name = "generate",
    .summary = "Make up a model of any size, to try the searches on",
    .details = "blocks is a solid cut into boxes that obstruct one another. graph is a layered "
               "precedence graph. Both have tools, fixtures and connections.",
    .examples = "rejig generate blocks 300 -o blocks.json",
});

}  // namespace
}  // namespace rejig::cli
