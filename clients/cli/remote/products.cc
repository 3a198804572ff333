#include <algorithm>

#include "absl/strings/str_cat.h"
#include "clients/cli/framework/output_file.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/remote/product_files.h"
#include "clients/cli/remote/remote_command.h"
#include "engine/base/faults.h"
#include "engine/formats/files.h"
#include "engine/formats/json.h"
#include "engine/formats/model_file.h"
#include "rejig/v1/file_calls.pb.h"
#include "rejig/v1/product_calls.pb.h"
#include "server/files/file_types.h"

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
    REJIG_RETURN_IF_ERROR(
        PutWithFiles(client(), request.product(), model_, [&] { return Send(request, response); }));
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
    flags.Value("-o,--output", "MODEL", &output_,
                "Write it to this .json file, with its shapes and pictures beside it");
  }

  absl::Status Run() override {
    request_.set_revision(revision_);
    REJIG_ASSIGN_OR_RETURN(const auto response, client().Call<v1::GetProductResponse>(request_));
    if (output_ != "-") {
      REJIG_RETURN_IF_ERROR(FetchFiles(client(), response.product(), response.revision(), output_));
      return WriteOutputFile(output_, ToReadableJson(response.product()));
    }
    Show(response.product(), [&] { return ToReadableJson(response.product()); });
    return absl::OkStatus();
  }

  v1::GetProductRequest request_;
  int64_t revision_ = 0;
  std::string output_ = "-";
};

class SetPicture : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("PRODUCT", current_.mutable_product_id(), "Its id");
    flags.Argument("PART", &part_id_, "Its id");
    flags.Argument("FILE", &path_, "A PNG, JPEG, WebP or GIF picture");
    flags.Switch("--remove", &remove_, "Take the part's picture away");
    DeclareChange(flags);
  }

  absl::Status Run() override {
    if (remove_ == path_.has_value()) return UsageError("give either FILE or --remove");
    REJIG_ASSIGN_OR_RETURN(const auto current, client().Call<v1::GetProductResponse>(current_));
    v1::PutProductRequest request;
    request.set_etag(current.etag());
    *request.mutable_product() = current.product();
    auto& parts = *request.mutable_product()->mutable_parts();
    const auto part = std::ranges::find(parts, part_id_, &v1::Part::id);
    if (part == parts.end()) {
      return absl::NotFoundError(absl::StrCat("product ", Quoted(current_.product_id()),
                                              " has no part ", Quoted(part_id_)));
    }
    REJIG_ASSIGN_OR_RETURN(*part->mutable_picture_file_id(), remove_ ? std::string() : Upload());
    return Change<v1::PutProductResponse>(
        request,
        (remove_ ? "Removed the picture of part " : "Set the picture of part ") + part_id_);
  }

  absl::StatusOr<std::string> Upload() {
    v1::PutFileRequest request;
    REJIG_ASSIGN_OR_RETURN(*request.mutable_content(), InFile(*path_, ReadFile(*path_)));
    REJIG_ASSIGN_OR_RETURN(const FileType* type, InFile(*path_, TypeOfFile(request.content())));
    if (type == &kGltf)
      return InFile(*path_, absl::InvalidArgumentError("it holds shapes, and not a picture"));
    REJIG_ASSIGN_OR_RETURN(const auto stored, client().Call<v1::PutFileResponse>(request));
    return stored.file_id();
  }

  v1::GetProductRequest current_;
  std::string part_id_;
  std::optional<std::string> path_;
  bool remove_ = false;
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
                          "Its shapes and pictures go with it, from the folder rejig-files beside "
                          "it. Open orders keep the revision that they began with.",
                          "rejig product put examples/panel.json"}) &&
    Register<GetProduct>({"product get", "Print a product's model", Section::kFloor}) &&
    Register<SetPicture>(
        {"product picture", "Give a part a photo or drawing", Section::kFloor,
         "It makes a new revision. Open orders keep theirs, until they are revised.",
         "rejig product picture door hinge-top hinge.jpg"}) &&
    Register<ListProducts>({"product list", "List the products", Section::kFloor}) &&
    Register<DeleteProduct>(
        {"product delete", "Delete a product that has no orders", Section::kFloor});

}  // namespace
}  // namespace rejig::cli
