#include "server/daemon/settings.h"

#include <algorithm>
#include <iostream>
#include <thread>

#include "CLI/CLI.hpp"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/files.h"
#include "server/api/address.h"
#include "server/daemon/config/config_file.h"

namespace rejig {
namespace {

// Empty if the address is good.
std::string AddressFault(const std::string& address) {
  return api::ParseAddress(address) ? "" : "expected HOST:PORT, such as 127.0.0.1:50051";
}

void DeclareStore(CLI::App& app, Settings& settings) {
  app.option_defaults()->group("Store");
  app.add_option("--data", settings.store.folder, "The folder of the SQLite store; made if missing")
      ->type_name("DIR");
  app.add_option("--store", settings.store.url, "A postgresql:// URL, in place of the folder")
      ->type_name("URL")
      ->check([](const std::string& url) {
        return url.empty() || absl::StartsWith(url, "postgresql://") ||
                       absl::StartsWith(url, "postgres://")
                   ? ""
                   : "expected postgresql://...";
      });
  app.add_option("--site", settings.store.site,
                 "Daemons that share it and --store are one leader and standbys")
      ->type_name("NAME");
  app.add_option("--keep-days", settings.keep_days,
                 "How long events and request ids are kept; 0 is for good")
      ->check(CLI::Range(0, 100'000));
}

void DeclareDoors(CLI::App& app, Settings& settings) {
  const CLI::Validator address(AddressFault, "");
  app.option_defaults()->group("Doors");
  app.add_option("--grpc", settings.grpc, "Where to serve gRPC; port 0 picks a free one")
      ->type_name("HOST:PORT")
      ->check(address);
  app.add_option("--http", settings.http, "Where to serve the pages, JSON calls and monitoring")
      ->type_name("HOST:PORT")
      ->check(address);
  app.add_option("--allow-host", settings.allowed_hosts,
                 "More names by which browsers reach this machine")
      ->type_name("NAME,...")
      ->delimiter(',')
      ->default_str("")
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  app.add_option("--mqtt", settings.mqtt.url, "A broker: mqtt[s]://[USER@]HOST[:PORT]")
      ->type_name("URL");
  app.add_option("--mqtt-password", settings.mqtt.password, "Best given by file or environment");
  app.add_option("--mqtt-ca", settings.mqtt.authority_file,
                 "Who vouches for the broker; by default, the system's authorities")
      ->type_name("FILE");
  app.add_option("--mqtt-prefix", settings.mqtt.prefix, "Of every topic; by default rejig/SITE");
  app.add_option("--mqtt-client-id", settings.mqtt.client_id,
                 "This daemon's own; by default one is made up")
      ->type_name("ID");
  app.add_option("--sparkplug-host-id", settings.mqtt.sparkplug_host_id,
                 "The same on each daemon of a site; by default rejig-SITE")
      ->type_name("ID");
}

void DeclareAccess(CLI::App& app, Settings& settings) {
  app.option_defaults()->group("Access");
  CLI::Option* certificate = app.add_option("--tls-cert", settings.tls_certificate,
                                            "A PEM certificate chain, for both doors")
                                 ->type_name("FILE");
  app.add_option("--tls-key", settings.tls_key, "Its private key")
      ->type_name("FILE")
      ->needs(certificate);
  certificate->needs("--tls-key");
  app.add_option("--tls-client-ca", settings.tls_client_authority,
                 "Admit only clients whose certificate it signed")
      ->type_name("FILE")
      ->needs(certificate);
  app.add_flag("--insecure", settings.insecure, "Listen beyond loopback even with no tokens");
  app.add_option("--create-admin-token", settings.admin_token_name,
                 "Print a new admin's secret and exit")
      ->type_name("NAME")
      ->configurable(false);
  app.option_defaults()->group("Limits for each caller");
  const CLI::Range positive(1, 1'000'000);
  app.add_option("--max-streams", settings.limits.streams)->check(positive);
  app.add_option("--max-orders", settings.most_live_orders, "Open or held")->check(positive);
  app.add_option("--max-requests-per-second", settings.limits.requests_per_second)->check(positive);
  app.add_option("--max-search-seconds-per-minute", settings.limits.search_seconds_per_minute,
                 "Of imports, solves, what-ifs and bottlenecks")
      ->check(positive);
  app.option_defaults()->group("Limits on files");
  app.add_option("--max-files-mib", settings.files.mebibytes, "Of all stored shapes and pictures")
      ->check(positive);
  app.add_option("--max-cad-seconds", settings.files.cad.seconds, "For reading one STEP upload")
      ->check(positive);
  app.add_option("--max-cad-mib", settings.files.cad.mebibytes, "Of memory, for the same")
      ->check(positive);
}

void DeclareWork(CLI::App& app, Settings& settings) {
  app.option_defaults()->group("Search and logs");
  app.add_option("--search-ms", settings.search_milliseconds, "From a change to its settled plan")
      ->check(CLI::Range(1, 60'000));
  app.add_option("--search-threads", settings.search_threads,
                 "How many orders are searched at once")
      ->check(CLI::Range(1, 1024));
  app.add_option("--learning", settings.learning,
                 "Whether plans go by the breakdowns and step times that the floor has seen")
      ->type_name("on|off")
      ->default_str("on");
  app.add_option("--log-level", settings.log_level, "What to log, on standard error")
      ->check(CLI::IsMember({"debug", "info", "warn", "error"}));
  app.add_option("--log-format", settings.log_format)->check(CLI::IsMember({"text", "json"}));
}

// The file and the environment become flags that stand before the real ones, and the last flag
// wins. CLI11 wants the words in reverse.
using Words = std::vector<std::string>;

void AddEnvironment(const CLI::App& app, Words& words) {
  for (const CLI::Option* option : app.get_options()) {
    if (!option->get_configurable()) continue;
    const std::string& name = option->get_lnames().front();
    const char* value = std::getenv(
        ("REJIGD_" + absl::AsciiStrToUpper(absl::StrReplaceAll(name, {{"-", "_"}}))).c_str());
    if (value != nullptr && *value != '\0') words.push_back("--" + name + "=" + value);
  }
}

std::optional<std::string> LastValue(const Words& words, const std::string& flag) {
  for (size_t i = 0; i < words.size(); ++i) {
    if (words[i] == flag && i > 0) return words[i - 1];
    if (words[i].starts_with(flag + "=")) return words[i].substr(flag.size() + 1);
  }
  return std::nullopt;
}

absl::Status AddFile(const CLI::App& app, const std::string& path, Words& words,
                     Settings& settings) {
  REJIG_ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path));
  REJIG_ASSIGN_OR_RETURN(Config config, ParseConfig(bytes));
  settings.mqtt.sensors = std::move(config.sensors);
  for (auto line = config.lines.rbegin(); line != config.lines.rend(); ++line) {
    const CLI::Option* option = app.get_option_no_throw("--" + line->name);
    if (option == nullptr || !option->get_configurable() || line->name == "config") {
      return absl::InvalidArgumentError(absl::StrCat("line ", line->number,
                                                     ": there is no setting ", Quoted(line->name),
                                                     "; rejigd --help lists them"));
    }
    words.push_back("--" + line->name + "=" + line->value);
  }
  return absl::OkStatus();
}

}  // namespace

std::optional<int> ReadSettings(int argc, char** argv, Settings& settings) {
  settings.search_threads = std::max(1, static_cast<int>(std::thread::hardware_concurrency()) - 1);
  CLI::App app(
      "Rejig's daemon: holds products, takes reports, and keeps each station's plan current.",
      "rejigd");
  app.footer(
      "A setting such as --search-ms can also be REJIGD_SEARCH_MS in the environment, or a "
      "line\n\"search-ms = 250\" in the --config file. Flags win, then the environment.");
  app.option_defaults()->always_capture_default()->multi_option_policy(
      CLI::MultiOptionPolicy::TakeLast);
  app.set_version_flag("--version", "rejigd " REJIG_VERSION);
  app.add_option("--config", "A file of settings, which can also name sensors")->type_name("FILE");
  DeclareStore(app, settings);
  DeclareDoors(app, settings);
  DeclareAccess(app, settings);
  DeclareWork(app, settings);
  Words words(std::reverse_iterator(argv + argc), std::reverse_iterator(argv + 1));
  if (LastValue(words, "--data") && !LastValue(words, "--store"))
    words.insert(words.end(), {"", "--store"});
  AddEnvironment(app, words);
  if (const std::optional<std::string> path = LastValue(words, "--config")) {
    const absl::Status read = AddFile(app, *path, words, settings);
    if (!read.ok()) {
      std::cerr << *path << ": " << read.message() << '\n';
      return 2;
    }
  }
  try {
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (settings.mqtt.prefix.empty()) settings.mqtt.prefix = "rejig/" + settings.store.site;
  if (settings.mqtt.sparkplug_host_id.empty())
    settings.mqtt.sparkplug_host_id =
        "rejig-" + absl::StrReplaceAll(settings.store.site, {{"/", "-"}});
  if (settings.mqtt.url.empty() && !settings.mqtt.sensors.empty()) {
    std::cerr << "the settings name sensors, but no broker: give --mqtt\n";
    return 2;
  }
  return std::nullopt;
}

}  // namespace rejig
