#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/formats/field_value.h"
#include "engine/formats/json.h"
#include "engine/formats/reading_limits.h"
#include "engine/formats/spelling.h"
#include "engine/formats/text.h"
#include "engine/product/limits.h"
#include "nlohmann/json.hpp"
#include "rejig/v1/product.pb.h"

namespace rejig {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

const FieldDescriptor* FindField(const Descriptor& type, const std::string& key) {
  for (int i = 0; i < type.field_count(); ++i) {
    if (type.field(i)->json_name() == key || type.field(i)->name() == key) return type.field(i);
  }
  return nullptr;
}

std::string UnknownField(const Descriptor& type, const std::string& key) {
  std::vector<std::string> names(type.field_count());
  for (int i = 0; i < type.field_count(); ++i) names[i] = type.field(i)->json_name();
  const std::string hint = DidYouMean(key, names);
  return absl::StrCat("unknown field ", Quoted(key),
                      hint.empty() ? "; the fields here are " + QuotedList(names) : hint);
}

// The library's words, less its own position and its echo of the user's text.
std::string SyntaxCause(absl::string_view what, absl::string_view rest) {
  for (const absl::string_view word : {"NaN", "Infinity"}) {
    if (absl::StartsWith(rest, word))
      return absl::StrCat(word, " is not a number that JSON allows");
  }
  if (absl::StrContains(what, "number overflow")) return "the number is too large";
  if (absl::StrContains(what, "UTF-8")) return "this is not UTF-8 text; save the file as UTF-8";
  what = what.substr(0, what.find("; last read"));
  if (const size_t dash = what.find(" - "); dash != absl::string_view::npos) {
    what.remove_prefix(dash + 3);
  }
  const absl::string_view near = rest.substr(0, std::min<size_t>(rest.find_first_of("\r\n"), 24));
  return absl::StrCat("not valid JSON: ", what,
                      near.empty() ? "" : ", at " + Quoted(ValidUtf8(near)));
}

// Builds the message straight from the parser's events, so that no tree of the text is held.
// A handler returns false to stop the parser.
class MessageBuilder final : public nlohmann::json::json_sax_t {
 public:
  MessageBuilder(absl::string_view text, Message& root) : text_(text), root_(root) {}

  std::vector<v1::Fault> TakeFaults() { return std::move(faults_); }

  bool null() override {
    if (!BeginValue() || (!frames_.empty() && frames_.back().kind == Kind::kMessage)) return true;
    return Mismatch("null");
  }
  bool boolean(bool value) override {
    return Scalar({JsonScalar::Kind::kBoolean, value ? "true" : "false"});
  }
  bool number_integer(int64_t value) override { return Number(absl::StrCat(value)); }
  bool number_unsigned(uint64_t value) override { return Number(absl::StrCat(value)); }
  bool number_float(double /*value*/, const std::string& text) override { return Number(text); }
  bool string(std::string& value) override { return Scalar({JsonScalar::Kind::kString, value}); }
  bool binary(binary_t& /*value*/) override { return false; }

  bool start_object(size_t /*size*/) override {
    if (!BeginValue()) return Skip();
    if (frames_.empty()) return Open({.kind = Kind::kMessage, .message = &root_});
    const Frame& top = frames_.back();
    if (WantsWholeField() && top.field->is_map()) {
      return Open({.kind = Kind::kMap, .message = top.message, .map = top.field});
    }
    if (WantsWholeField() || !IsWrittenAsObject(*top.field)) return Mismatch("an object") && Skip();
    if (top.index >= kMaxParts && top.field->message_type() == v1::Part::descriptor()) {
      faults_.push_back(TooManyParts("parts"));
      return false;
    }
    const google::protobuf::Reflection& reflection = *top.message->GetReflection();
    return Open({.kind = Kind::kMessage,
                 .message = top.kind == Kind::kList
                                ? reflection.AddMessage(top.message, top.field)
                                : reflection.MutableMessage(top.message, top.field)});
  }

  bool start_array(size_t /*size*/) override {
    if (!BeginValue()) return Skip();
    if (frames_.empty() || !WantsWholeField() || frames_.back().field->is_map()) {
      return Mismatch("a list") && Skip();
    }
    const Frame& top = frames_.back();
    return Open({.kind = Kind::kList, .message = top.message, .field = top.field});
  }

  bool key(std::string& key) override {
    if (skipping_ > 0) return true;
    Frame& top = frames_.back();
    top.key = key;
    top.field = nullptr;
    return top.kind == Kind::kMap ? BeginEntry(top) : BeginField(top);
  }

  bool end_object() override { return Close(); }
  bool end_array() override { return Close(); }

  bool parse_error(size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const size_t offset = std::min(position - 1, text_.size());
    const std::string path = Path();
    faults_.push_back(
        MakeFault(absl::StrCat(LineAndColumn(text_, offset), path.empty() ? "" : ", after " + path),
                  SyntaxCause(error.what(), text_.substr(offset))));
    return false;
  }

 private:
  enum class Kind { kMessage, kList, kMap };

  // An open object or list. Its next value goes into `field` of `message`, or nowhere.
  struct Frame {
    Kind kind;
    Message* message;
    const FieldDescriptor* field = nullptr;
    const FieldDescriptor* map = nullptr;
    int index = -1;
    std::string key;
    absl::InlinedVector<const FieldDescriptor*, 12> fields_seen;
    absl::flat_hash_set<std::string> keys_seen;
  };

  bool BeginField(Frame& top) {
    const Descriptor& type = *top.message->GetDescriptor();
    const FieldDescriptor* field = FindField(type, top.key);
    if (field == nullptr) return Report(UnknownField(type, top.key));
    for (const FieldDescriptor* seen : top.fields_seen) {
      if (seen == field)
        return Report(absl::StrCat("the field ", Quoted(top.key), " is given twice"));
      if (field->real_containing_oneof() && field->containing_oneof() == seen->containing_oneof()) {
        return Report(absl::StrCat("give this or ", Quoted(seen->json_name()), ", not both"));
      }
    }
    top.fields_seen.push_back(field);
    top.field = field;
    return true;
  }

  bool BeginEntry(Frame& top) {
    if (!top.keys_seen.insert(top.key).second) {
      return Report(absl::StrCat("the key ", Quoted(top.key), " is given twice"));
    }
    Message* owner = frames_[frames_.size() - 2].message;
    top.message = owner->GetReflection()->AddMessage(owner, top.map);
    const FieldDescriptor& key_field = *top.map->message_type()->map_key();
    if (!StoreValue({JsonScalar::Kind::kString, top.key}, key_field, *top.message)) {
      return Report("the key should be " + DescribeValue(key_field));
    }
    top.field = top.map->message_type()->map_value();
    return true;
  }

  // Whether the value that begins here has a place to go.
  bool BeginValue() {
    if (skipping_ > 0) return false;
    if (frames_.empty()) return true;
    if (frames_.back().kind == Kind::kList) ++frames_.back().index;
    return frames_.back().field != nullptr;
  }

  // Whether the next value should be a whole list or map.
  bool WantsWholeField() const {
    return frames_.back().kind == Kind::kMessage && frames_.back().field->is_repeated();
  }

  bool Number(absl::string_view text) { return Scalar({JsonScalar::Kind::kNumber, text}); }

  bool Scalar(const JsonScalar& value) {
    if (!BeginValue()) return true;
    if (!frames_.empty() && !WantsWholeField() &&
        StoreValue(value, *frames_.back().field, *frames_.back().message)) {
      return true;
    }
    return Mismatch(value.kind == JsonScalar::Kind::kString
                        ? Quoted(value.text)
                        : std::string(value.text.substr(0, 40)));
  }

  bool Open(Frame frame) {
    frames_.push_back(std::move(frame));
    return WithinDepth();
  }

  bool Skip() {
    ++skipping_;
    return WithinDepth();
  }

  bool Close() {
    if (skipping_ > 0) {
      --skipping_;
    } else {
      frames_.pop_back();
    }
    return true;
  }

  bool WithinDepth() {
    if (frames_.size() + skipping_ <= kMaxNesting) return true;
    Report(absl::StrCat("nested more than ", kMaxNesting, " deep"));
    return false;
  }

  bool Mismatch(const std::string& found) {
    if (frames_.empty()) {
      Report("expected an object in { }, found " + found);
      return false;
    }
    const FieldDescriptor& field = *frames_.back().field;
    const std::string whole = field.is_map() ? "an object in { }" : "a list in [ ]";
    return Report(absl::StrCat("expected ", WantsWholeField() ? whole : DescribeValue(field),
                               ", found ", found));
  }

  bool Report(std::string cause) { return AddFault(Path(), std::move(cause), faults_); }

  std::string Path() const {
    std::string path;
    for (const Frame& frame : frames_) {
      const bool plain = frame.kind == Kind::kMessage && frame.key.size() < 60 &&
                         std::all_of(
                             frame.key.begin(), frame.key.end(),
                             [](char c) { return absl::ascii_isalnum(c) || c == '_'; });
      if (frame.index >= 0) absl::StrAppend(&path, "[", frame.index, "]");
      if (frame.key.empty()) continue;
      path += plain ? absl::StrCat(path.empty() ? "" : ".", frame.key)
                    : absl::StrCat("[", Quoted(frame.key), "]");
    }
    return path;
  }

  absl::string_view text_;
  Message& root_;
  std::vector<Frame> frames_;
  // How deep we are inside a value that has no place to go.
  size_t skipping_ = 0;
  std::vector<v1::Fault> faults_;
};

}  // namespace

JsonReading ParseJson(absl::string_view text, Message& message) {
  MessageBuilder builder(text, message);
  const bool finished = nlohmann::json::sax_parse(text.begin(), text.end(), &builder);
  return {.faults = builder.TakeFaults(), .cut_short = !finished};
}

}  // namespace rejig
