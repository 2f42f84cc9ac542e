#include "case/case_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#undef __noinline__  // HIP makes it a macro, which breaks toml++.
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <sstream>

#include "case/formula_parser.hpp"
#include "case/schema.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {
namespace {

const Key* find_key(std::string path) {
  if (path.rfind("boundary.", 0) == 0) path = "boundary.*" + path.substr(path.rfind('.'));
  if (path.rfind("define.", 0) == 0) path = "define.*";
  if (path.rfind("parameters.", 0) == 0) path = "parameters.*";
  for (const Key& key : schema()) {
    if (key.path == path) return &key;
  }
  return nullptr;
}

std::optional<double> as_number(const toml::node& node) {
  if (!node.is_number()) return std::nullopt;
  const double number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                          : node.as_floating_point()->get();
  return std::isfinite(number) ? std::optional(number) : std::nullopt;
}

bool read_numbers(const toml::node& node, Value& value) {
  if (!node.is_array()) return false;
  value.lists.emplace_back();
  for (const toml::node& item : *node.as_array()) {
    const std::optional<double> number = as_number(item);
    if (!number) return false;
    value.lists.back().push_back(*number);
  }
  return true;
}

/// A number alone is a point with one coordinate.
bool read_point(const toml::node& node, Value& value) {
  const std::optional<double> number = as_number(node);
  if (!number) return read_numbers(node, value);
  value.lists.push_back({*number});
  return true;
}

bool read_formula(const toml::node& node, Value& value) {
  const std::optional<double> number = as_number(node);
  if (!number && !node.is_string()) return false;
  value.formulas.push_back(number ? fmt::format("{}", *number)
                                  : formats::plain_spaces(node.as_string()->get()));
  return true;
}

/// Returns whether the node has the key's type and range.
bool convert(const Key& key, const toml::node& node, Value& value) {
  const auto each = [&](auto read) {
    return std::all_of(node.as_array()->begin(), node.as_array()->end(),
                       [&](const toml::node& item) { return read(item, value); });
  };
  switch (key.type) {
    case ValueType::text:
      value.text = node.value_or<std::string>("");
      return !value.text.empty();
    case ValueType::choice:
      value.text =
          formats::lowercase(formats::trim(formats::plain_spaces(node.value_or<std::string>(""))));
      return std::count(key.choices.begin(), key.choices.end(), value.text) > 0;
    case ValueType::boolean:
      value.number = node.value_or(false) ? 1 : 0;
      return node.is_boolean();
    case ValueType::integer:
    case ValueType::real:
      value.number = as_number(node).value_or(NAN);
      return (key.type == ValueType::real || value.number == std::floor(value.number)) &&
             (key.range.above_low ? value.number > key.range.low : value.number >= key.range.low) &&
             value.number <= key.range.high;
    case ValueType::reals:
      return read_numbers(node, value);
    case ValueType::points:
      return node.is_array() && each(read_point);
    default:
      return key.type == ValueType::formulas && node.is_array() ? each(read_formula)
                                                                : read_formula(node, value);
  }
}

std::string unknown_key_hint(const std::string& path) {
  const bool boundary = path.rfind("boundary.", 0) == 0;
  const std::string section = boundary ? "boundary.*" : path.substr(0, path.find('.'));
  const std::string name = path.substr(path.rfind('.') + 1);
  std::vector<std::string> siblings, sections;
  for (const Key& key : schema()) {
    const size_t dot = key.path.rfind('.');
    if (key.path.substr(0, dot) == section) siblings.push_back(key.path.substr(dot + 1));
    const std::string first = key.path.substr(0, key.path.find('.'));
    if (sections.empty() || sections.back() != first) sections.push_back(first);
  }
  for (const Key& key : schema()) {
    const bool same_name = key.path.substr(key.path.rfind('.') + 1) == name;
    if (same_name && (!siblings.empty() || name == path))
      return " Did you mean '" + key.path + "'?";
  }
  if (siblings.empty()) {
    return fmt::format("{} The sections are: {}", formats::suggest(section, sections),
                       fmt::join(sections, ", "));
  }
  return fmt::format("{} The keys here are: {}", formats::suggest(name, siblings),
                     fmt::join(siblings, ", "));
}

/// A no-break space may belong to a name, so it is taken for a plain one only if need be.
toml::table parse(const std::string& text) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error&) {
    return toml::parse(formats::plain_spaces(text));
  }
}

}  // namespace

/// Walks one TOML document: the file, or an override.
class CaseFile::Reader {
 public:
  Reader(CaseFile& file, std::string source, bool has_lines)
      : file_(file),
        source_(std::move(source)),
        has_lines_(has_lines),
        document_(file.documents_++) {}

  void read(const toml::table& root) {
    for (const auto& [name, node] : root) {
      const std::string section = formats::lowercase(std::string(name.str()));
      if (!node.is_table()) {
        store(section, node);
      } else if (section == "boundary") {
        for (const auto& [group, condition] : *node.as_table()) {
          read_condition(std::string(group.str()), condition);
        }
      } else {
        read_section(section, *node.as_table());
      }
    }
  }

 private:
  void read_section(const std::string& section, const toml::table& table) {
    for (const auto& [name, node] : table) {
      // Gmsh tells R from r.
      const std::string own(name.str());
      store(section + "." + (section == "parameters" ? own : formats::lowercase(own)), node);
    }
  }

  void read_condition(const std::string& group, const toml::node& node) {
    if (std::count(file_.groups_.begin(), file_.groups_.end(), group) == 0) {
      file_.groups_.push_back(group);
    }
    const std::string section = "boundary." + group;
    const Value before = file_[section + ".type"];
    node.is_table() ? read_section(section, *node.as_table()) : store(section + ".type", node);
    // A new type that takes other values leaves behind those that came with the old one.
    const std::vector<std::string> old_keys = keys_of_condition(before.text);
    if (old_keys == keys_of_condition(file_[section + ".type"].text)) return;
    for (const std::string& key : old_keys) {
      const Value value = file_[fmt::format("{}.{}", section, key)];
      if (value.document == before.document) file_.values_.erase(value.path);
    }
  }

  void store(const std::string& path, const toml::node& node) {
    Value value;
    value.path = path;
    value.place = has_lines_ ? fmt::format("{}:{}", source_, node.source().begin.line) : source_;
    value.given = true;
    value.document = document_;
    const Key* key = find_key(path);
    if (key == nullptr) {
      throw InputError(
          fmt::format("{}: unknown key '{}'.{}", value.place, path, unknown_key_hint(path)));
    }
    if (!seen_.insert(path).second) value.reject("is given twice, in different letter case");
    constexpr size_t longest_list = 100000;
    if (node.is_array() && node.as_array()->size() > longest_list) {
      value.reject(fmt::format("has {} entries, and the limit is {}. Give fewer",
                               node.as_array()->size(), longest_list));
    }
    if (!convert(*key, node, value)) {
      if (value.text == "periodic")
        value.reject(
            "is periodic, and periodic boundaries are not supported. Mesh the whole domain, or use "
            "\"symmetry\"");
      std::ostringstream written;
      node.visit([&](const auto& concrete) { written << concrete; });
      value.reject(fmt::format("must be {}, not {}.{}", describe_values(*key), written.str(),
                               formats::suggest(value.text, key->choices)));
    }
    file_.values_[path] = value;
  }

  CaseFile& file_;
  std::string source_;
  bool has_lines_;
  int document_;
  std::set<std::string> seen_;
};

void Value::reject(const std::string& cause) const {
  throw InputError(fmt::format("{}: '{}' {}", place, path, cause));
}

CaseFile::CaseFile(const std::string& text, const std::filesystem::path& path,
                   const std::vector<std::string>& overrides)
    : path_(path) {
  try {
    Reader(*this, path.string(), true).read(parse(text));
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}: this is not valid TOML: {}. Correct it", path.string(),
                                 error.source().begin.line, error.description()));
  }
  apply(overrides);
}

void CaseFile::apply(const std::vector<std::string>& overrides) {
  for (const std::string& setting : overrides) {
    const size_t equals = std::min(setting.find('='), setting.size() - 1);
    // The shell strips quotes, so a value that is not TOML is taken as text.
    const std::string quoted =
        setting.substr(0, equals + 1) + "'''" + formats::trim(setting.substr(equals + 1)) + "'''";
    std::optional<toml::table> table;
    for (const std::string& form : {setting, quoted}) {
      try {
        if (!table) table = parse(form);
      } catch (const toml::parse_error&) {
        continue;
      }
    }
    if (!table || table->empty()) {
      throw InputError(fmt::format("--set {}: write it as section.key=value", setting));
    }
    Reader(*this, "--set " + setting, false).read(*table);
  }
}

CaseFile CaseFile::load(const std::filesystem::path& path,
                        const std::vector<std::string>& overrides) {
  const std::string ending = formats::lowercase(path.extension().string());
  if (ending != ".step" && ending != ".stp" && ending != ".stl")
    return {formats::decode_text(formats::read_file(path, "case file")), path, overrides};
  std::ostringstream text;
  text << toml::table{{"mesh", toml::table{{"file", path.filename().string()}, {"body", true}}}};
  return {text.str(), path, overrides};
}

CaseFile CaseFile::with(const std::vector<std::string>& overrides,
                        const std::vector<std::string>& without) const {
  CaseFile copy = *this;
  for (const std::string& key : without) copy.values_.erase(key);
  copy.apply(overrides);
  return copy;
}

std::string CaseFile::canonical() const {
  std::string text;
  for (const auto& [path, value] : values_) {
    text += fmt::format("\n{} {} {} {}", path, value.number, value.text,
                        fmt::join(value.formulas, ";"));
    for (const std::vector<double>& list : value.lists)
      text += fmt::format("[{}]", fmt::join(list, ","));
  }
  return text;
}

Value CaseFile::operator[](const std::string& path) const {
  const auto found = values_.find(path);
  if (found != values_.end()) return found->second;
  const Key* key = find_key(path);
  if (key == nullptr) throw std::logic_error("the schema has no key " + path);
  Value value;
  value.path = path;
  value.place = path_.string();
  if (!key->fallback.empty()) convert(*key, *toml::parse("v = " + key->fallback).get("v"), value);
  return value;
}

Value CaseFile::require(const std::string& path) const {
  Value value = (*this)[path];
  if (!value.given) value.reject("is missing. Give it as " + describe_values(*find_key(path)));
  return value;
}

std::vector<kernels::Formula> CaseFile::compile(const std::string& path, size_t count,
                                                const std::vector<std::string>& variables) const {
  Definitions definitions;
  for (const auto& [name, value] : values_) {
    if (name.rfind("define.", 0) == 0)
      definitions[name.substr(name.find('.') + 1)] = value.formulas[0];
  }
  const Value value = require(path);
  if (value.formulas.size() != count) value.reject(fmt::format("needs {} components", count));
  std::vector<kernels::Formula> formulas(count);
  try {
    for (size_t k = 0; k < count; ++k)
      formulas[k] = parse_formula(value.formulas[k], variables, definitions);
  } catch (const InputError& error) {
    value.reject(std::string("has a fault ") + error.what());
  }
  return formulas;
}

void CaseFile::check_definitions() const {
  const std::vector<std::string> variables = {"x", "y", "z", "t", "u"};
  const std::string prefix = "define.";
  Definitions stand_ins;
  for (const auto& entry : values_) {
    if (entry.first.rfind(prefix, 0) != 0) continue;
    const std::string word = entry.first.substr(prefix.size());
    if (!is_free_name(word)) entry.second.reject("cannot be a name in formulas. Use another word");
    stand_ins[word] = "1";
  }
  // Each is first read alone, so that a fault is laid to the name that has it.
  for (const auto& name : stand_ins) {
    const Value& value = values_.at(prefix + name.first);
    try {
      parse_formula(value.formulas[0], variables, stand_ins);
    } catch (const InputError& error) {
      value.reject(std::string("has a fault ") + error.what());
    }
  }
  for (const auto& name : stand_ins) compile(prefix + name.first, 1, variables);
}

std::map<std::string, double> CaseFile::parameters() const {
  const std::string prefix = "parameters.";
  std::map<std::string, double> parameters;
  for (const auto& [path, value] : values_) {
    if (path.rfind(prefix, 0) == 0) parameters[path.substr(prefix.size())] = value.number;
  }
  return parameters;
}

void CaseFile::forbid(const std::string& path, const std::string& reason) const {
  for (const auto& [name, value] : values_) {
    if (name == path || name.rfind(path + ".", 0) == 0) {
      value.reject("does not apply: " + reason + ". Remove it");
    }
  }
}

}  // namespace rankine::cases
