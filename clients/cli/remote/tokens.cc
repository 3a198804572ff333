#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "clients/cli/framework/table.h"
#include "clients/cli/remote/remote_command.h"
#include "clients/cli/view/words.h"
#include "rejig/v1/token_calls.pb.h"

namespace rejig::cli {
namespace {

class CreateToken : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("NAME", request_.mutable_token()->mutable_name(), "Who or what will hold it");
    flags.Value("--role", "ROLE", &role_, "viewer, station, person, operator, integrator or admin")
        .OneOf({"viewer", "station", "person", "operator", "integrator", "admin"})
        .Required();
    flags.Value("--station", "STATION", request_.mutable_token()->mutable_station_id(),
                "With the role station");
    flags.Value("--person", "PERSON", request_.mutable_token()->mutable_person_id(),
                "With the role person");
    DeclareChange(flags);
  }

  absl::Status Run() override {
    v1::Role role = v1::ROLE_UNSPECIFIED;
    v1::Role_Parse("ROLE_" + absl::AsciiStrToUpper(role_), &role);
    request_.mutable_token()->set_role(role);
    v1::CreateTokenResponse response;
    REJIG_RETURN_IF_ERROR(Send(request_, response));
    const std::string& id = response.token().id();
    if (response.secret().empty()) {
      return absl::AlreadyExistsError(absl::StrCat(
          "token ", id,
          " was made by an earlier try, and its secret cannot be shown again; revoke it"));
    }
    PrintNote(absl::StrCat("created token ", id, "; its secret is shown only this once"));
    Show(response, [&] { return response.secret() + "\n"; });
    return absl::OkStatus();
  }

  v1::CreateTokenRequest request_;
  std::string role_;
};

class ListTokens : public RemoteCommand {
  absl::Status Run() override {
    REJIG_ASSIGN_OR_RETURN(const auto all,
                           ListAll<v1::ListTokensResponse>(v1::ListTokensRequest()));
    Table table({"Token", "Name", "Role", "For", "Created"});
    for (const v1::Token& token : all.tokens()) {
      table.AddRow({token.id(), token.name(), Words(token.role()),
                    token.station_id() + token.person_id(), ShowTimestamp(token.create_time())});
    }
    Show(all, [&] {
      return table.empty() ? "No tokens: everyone who reaches the daemon is an admin.\n"
                           : table.Render();
    });
    return absl::OkStatus();
  }
};

class RevokeToken : public RemoteCommand {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("TOKEN", request_.mutable_token_id(), "Its id, from rejig token list");
    DeclareChange(flags);
  }

  absl::Status Run() override {
    return Change<v1::RevokeTokenResponse>(request_, "Revoked token " + request_.token_id());
  }

  v1::RevokeTokenRequest request_;
};

class PairTablet : public RemoteCommand {
  absl::Status Run() override {
    REJIG_ASSIGN_OR_RETURN(const auto offer,
                           client().Call<v1::CreatePairingCodeResponse>(request_));
    Show(offer, [&] {
      return absl::StrCat("Open /pair on the tablet before ", ShowTimestamp(offer.expire_time()),
                          ", and enter ", offer.code(), "\n");
    });
    return absl::OkStatus();
  }

 protected:
  v1::CreatePairingCodeRequest request_;
};

class PairStation : public PairTablet {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("STATION", request_.mutable_station_id(),
                   "The station that the tablet will serve");
  }
};

class PairPerson : public PairTablet {
  void DeclareOwn(Flags& flags) override {
    flags.Argument("PERSON", request_.mutable_person_id(), "The person whom the tablet will serve");
  }
};

const bool kTokenCommands =
    Register<CreateToken>({"token create", "Make a token, and print its secret",
                           Section::kAdministration,
                           "The first must be an admin's. From then on, every call needs a token.",
                           "export REJIG_TOKEN=$(rejig token create root --role admin)"}) &&
    Register<ListTokens>({"token list", "List the tokens", Section::kAdministration}) &&
    Register<RevokeToken>(
        {"token revoke", "Delete a token, and end its streams", Section::kAdministration}) &&
    Register<PairStation>({"station pair", "Make a short-lived code that gives a tablet its token",
                           Section::kAdministration}) &&
    Register<PairPerson>({"person pair",
                          "Make such a code for a tablet that shows one person's steps",
                          Section::kAdministration});

}  // namespace
}  // namespace rejig::cli
