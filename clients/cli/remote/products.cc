#include "absl/strings/str_cat.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/remote/remote_command.h"
#include "engine/formats/json.h"
#include "engine/formats/model_file.h"
#include "rejig/v1/product_calls.pb.h"

namespace rejig::cli {
namespace {

class PutProduct : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("MODEL", &model_, "A .json, .pb, .sop or .alb file");
    DeclareChange(flags);
  }

  absl::Status Run() override {
    // Checked here too, so that the file's own faults are listed with the rest.
    REJIG_ASSIGN_OR_RETURN(const auto problem, InFile(model_, LoadProblem(model_)));
    v1::PutProductRequest request;
    *request.mutable_product() = problem->product();
    v1::PutProductResponse response;
    REJIG_RETURN_IF_ERROR(Send(request, response));
    Confirm(
        response,
        absl::StrCat("Product ", request.product().id(), " is at revision ", response.revision()),
        response.floor_revision());
    return absl::OkStatus();
  }

  std::string model_;
};

class GetProduct : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("PRODUCT", request_.mutable_product_id(), "Its id");
    flags.Value("--revision", "N", &revision_, "One that an order has. Default: the current one");
  }

  absl::Status Run() override {
    request_.set_revision(revision_);
    REJIG_ASSIGN_OR_RETURN(const auto response, client().Call<v1::GetProductResponse>(request_));
    Show(response.product(), [&] { return ToReadableJson(response.product()); });
    return absl::OkStatus();
  }

  v1::GetProductRequest request_;
  int64_t revision_ = 0;
};

class ListProducts : public RemoteCommand {
  absl::Status Run() override {
    REJIG_ASSIGN_OR_RETURN(const auto all,
                           ListAll<v1::ListProductsResponse>(v1::ListProductsRequest()));
    Table table({"Product", "Name", "Revision>", "Parts>"});
    for (const v1::ProductSummary& product : all.products()) {
      table.AddRow({product.id(), product.name(), absl::StrCat(product.revision()),
                    absl::StrCat(product.total_steps())});
    }
    Show(all, [&] { return table.empty() ? "No products.\n" : table.Render(); });
    return absl::OkStatus();
  }
};

class DeleteProduct : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("PRODUCT", request_.mutable_product_id(), "Its id");
    DeclareChange(flags);
  }

  absl::Status Run() override {
    return Change<v1::DeleteProductResponse>(request_, "Deleted product " + request_.product_id());
  }

  v1::DeleteProductRequest request_;
};

const bool kProductCommands =
    Register<PutProduct>({"product put", "Give the daemon a model", Section::kFloor,
                          "Open orders keep the revision that they began with.",
                          "rejig product put examples/panel.json"}) &&
    Register<GetProduct>({"product get", "Print a product's model", Section::kFloor}) &&
    Register<ListProducts>({"product list", "List the products", Section::kFloor}) &&
    Register<DeleteProduct>(
        {"product delete", "Delete a product that has no orders", Section::kFloor});

}  // namespace
}  // namespace rejig::cli
