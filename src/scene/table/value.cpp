#include "scene/table/value.h"

#include <fmt/core.h>

#include <stdexcept>

#include "scene/table/datum.h"
#include "scene/table/moment.h"
#include "scene/yaml/mistake.h"

namespace isomarch::table {
namespace {

bool is_written(const Datum* datum) {
  return datum != nullptr && datum->origin->place.source->kind != yaml::Source::Kind::default_value;
}

// The number of parameters when there is no such key.
size_t slot_of(const Record& record, std::string_view key) {
  const Parameters& parameters = record.type->parameters;
  return std::ranges::find(parameters, key, &Parameter::name) - parameters.begin();
}

}  // namespace

Value::Value(const Datum& datum, Moment& moment) : datum_(&datum), place_(datum.origin), moment_(&moment) {}

Value Value::within(const Datum* datum, std::string_view key) const {
  Value value = *this;
  value.datum_ = datum;
  if (is_written(datum)) {
    value.place_ = datum->origin;
  } else if (unwritten_key_.empty()) {
    value.unwritten_key_ = key;
  }
  return value;
}

const Datum& Value::datum() const {
  if (datum_ == nullptr) throw std::logic_error(fmt::format("a builder read the absent key '{}'", unwritten_key_));
  return *datum_;
}

bool Value::given() const { return is_written(datum_); }
bool Value::is(Type::Kind kind) const { return present() && datum_->type->kind == kind; }
bool Value::is(const Family& family) const {
  return is(Type::Kind::node) && std::get<Record>(datum_->content).family == &family;
}

glm::dvec4 Value::numbers() const {
  if (is(Type::Kind::choice)) throw std::logic_error("a builder read a choice as a number");
  if (const auto* constant = std::get_if<glm::dvec4>(&datum().content)) return *constant;
  if (const auto* keyed = std::get_if<Keyframes>(&datum_->content)) return keyed->at(seconds(), datum_->type->range);
  glm::dvec4 parts(0);
  for (int i = 0; i < static_cast<int>(std::min<size_t>(size(), 4)); i++) parts[i] = item(i).as<double>();
  return parts;
}

int Value::enumerator(const std::type_info& enumeration) const { return datum().enumerator(enumeration); }

std::string_view Value::text() const {
  if (is(Type::Kind::choice)) return datum_->type->words[datum_->word_index()];
  return std::get<std::string_view>(datum().content);
}

Value Value::operator[](std::string_view key) const {
  const auto& record = std::get<Record>(datum().content);
  const size_t slot = slot_of(record, key);
  if (slot == record.slots.size()) throw std::logic_error(fmt::format("a builder read the undeclared key '{}'", key));
  return within(record.slots[slot], record.type->parameters[slot].name);
}

bool Value::takes(std::string_view key) const {
  const auto& record = std::get<Record>(datum().content);
  return slot_of(record, key) < record.slots.size();
}

size_t Value::type_index() const {
  const auto& record = std::get<Record>(datum().content);
  return record.type - record.family->types().data();
}

size_t Value::size() const {
  if (!present()) return 0;
  const auto* items = std::get_if<Items>(&datum_->content);
  return items != nullptr ? items->size() : datum_->type->most;
}

Value Value::item(size_t index) const {
  const Items items = std::get<Items>(datum().content);
  if (index >= items.size()) throw std::logic_error("a builder read past the end of a list");
  return within(items[index]);
}

std::vector<Value> Value::items() const {
  std::vector<Value> values;
  values.reserve(size());
  for (size_t i = 0; i < size(); i++) values.push_back(item(i));
  return values;
}

std::vector<std::pair<std::string, Value>> Value::entries() const {
  std::vector<std::pair<std::string, Value>> pairs;
  for (size_t i = 0; i < size(); i += 2) pairs.emplace_back(item(i).as<std::string>(), item(i + 1));
  return pairs;
}

void Value::fail(const std::string& cause) const {
  const std::string when = moment_->seconds != 0 ? fmt::format(" (at time {:g})", moment_->seconds) : "";
  throw yaml::Mistake(*place_, cause + when, unwritten_key_);
}

void Value::fail_with(const InputError& error) const {
  if (const auto* placed = dynamic_cast<const yaml::Mistake*>(&error)) throw *placed;
  (takes("file") && (*this)["file"].given() ? (*this)["file"] : *this).fail(error.what());
}

Value Value::as_data(bool data) const {
  Value value = *this;
  value.data_ = data;
  return value;
}

std::any Value::remember(const Datum* owner, const std::string& key, const std::function<std::any()>& make) const {
  const Results::key_type entry(owner, key);
  if (const auto found = moment_->results.find(entry); found != moment_->results.end()) {
    moment_->was_consulted = true;
    return found->second;
  }
  Lasting& lasting = moment_->lasting;
  std::unique_lock lock(lasting.mutex);
  if (const auto found = lasting.results.find(entry); found != lasting.results.end()) return found->second;
  lock.unlock();

  const bool consulted_before = std::exchange(moment_->was_consulted, false);
  std::any result = make();
  Results& results = moment_->was_consulted ? moment_->results : lasting.results;
  moment_->was_consulted |= consulted_before;
  lock.lock();
  return results.emplace(entry, std::move(result)).first->second;
}

double Value::seconds() const {
  moment_->was_consulted = true;
  moment_->lasting.reads_time = true;
  return moment_->seconds;
}

double Value::frames_per_second() const { return moment_->lasting.frames_per_second; }

const yaml::Place& Value::place() const { return place_->place; }

World& Value::world() const {
  moment_->was_consulted = true;
  return moment_->world;
}

void Value::note_file(const std::filesystem::path& file) const {
  const std::lock_guard lock(moment_->lasting.mutex);
  moment_->lasting.files.insert(file);
}

}  // namespace isomarch::table
