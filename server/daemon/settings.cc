#include "server/daemon/settings.h"

#include <algorithm>
#include <iostream>
#include <thread>

#include "CLI/CLI.hpp"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"

namespace rejig {
namespace {

// Empty if the address is good.
std::string AddressFault(const std::string& address) {
  const size_t colon = address.rfind(':');
  int port = 0;
  const bool good = colon != std::string::npos && colon > 0 &&
                    absl::SimpleAtoi(address.substr(colon + 1), &port) && port >= 0 &&
                    port <= 65535;
  return good ? "" : "expected HOST:PORT, such as 127.0.0.1:50051";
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
}

void DeclareWork(CLI::App& app, Settings& settings) {
  app.option_defaults()->group("Search and logs");
  app.add_option("--search-ms", settings.search_milliseconds, "From a change to its settled plan")
      ->check(CLI::Range(1, 60'000));
  app.add_option("--search-threads", settings.search_threads,
                 "How many orders are searched at once")
      ->check(CLI::Range(1, 1024));
  app.add_option("--log-level", settings.log_level, "What to log, on standard error")
      ->check(CLI::IsMember({"debug", "info", "warn", "error"}));
  app.add_option("--log-format", settings.log_format)->check(CLI::IsMember({"text", "json"}));
}

// CLI11 would let the file win over the environment, so the variables are passed as flags.
void AddEnvironment(const CLI::App& app, std::vector<std::string>& words) {
  for (const CLI::Option* option : app.get_options()) {
    if (!option->get_configurable() && option != app.get_config_ptr()) continue;
    const std::string& name = option->get_lnames().front();
    const char* value = std::getenv(
        ("REJIGD_" + absl::AsciiStrToUpper(absl::StrReplaceAll(name, {{"-", "_"}}))).c_str());
    if (value != nullptr && *value != '\0') words.push_back("--" + name + "=" + value);
  }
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
  app.set_config("--config", "", "A file of settings")->type_name("FILE");
  app.allow_config_extras(CLI::config_extras_mode::error);
  // Only a whole line is a comment, since a password may hold a #.
  app.get_config_formatter_base()->comment('\0');
  DeclareStore(app, settings);
  DeclareDoors(app, settings);
  DeclareAccess(app, settings);
  DeclareWork(app, settings);
  // CLI11 takes the words last first.
  std::vector<std::string> words(std::reverse_iterator(argv + argc),
                                 std::reverse_iterator(argv + 1));
  const auto has_flag = [&](const std::string& name) {
    return std::ranges::any_of(
        words, [&](const std::string& word) { return word.substr(0, word.find('=')) == name; });
  };
  if (has_flag("--data") && !has_flag("--store")) words.insert(words.end(), {"", "--store"});
  AddEnvironment(app, words);
  try {
    app.parse(words);
  } catch (const CLI::ConfigError& error) {
    const std::string message = error.what();
    std::cerr << app.get_config_ptr()->as<std::string>() << ": there is no setting "
              << message.substr(message.rfind(' ') + 1) << "; rejigd --help lists them\n";
    return 2;
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (settings.mqtt.prefix.empty()) settings.mqtt.prefix = "rejig/" + settings.store.site;
  return std::nullopt;
}

}  // namespace rejig
