// muParser parses a formula; its reverse Polish code is then turned into an Expression.
#include <fmt/core.h>
#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstring>
#include <map>
#include <optional>
#include <tuple>

#include "coefficients/expression.h"
#include "input/names.h"
#include "input/text.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

constexpr std::size_t most_characters = 10000;
constexpr int deepest_nesting = 100;

constexpr std::array<std::pair<const char*, Variable>, 7> variables{{{"x", Variable::x},
                                                                     {"y", Variable::y},
                                                                     {"lon", Variable::lon},
                                                                     {"lat", Variable::lat},
                                                                     {"year", Variable::year},
                                                                     {"longitude", Variable::lon},
                                                                     {"latitude", Variable::lat}}};

/// Makes nodes, shares equal ones, and folds what is constant.
class Builder {
 public:
  std::size_t constant(double value) {
    Node node;
    node.constant = value;
    return add(node);
  }

  std::size_t variable(Variable which) {
    Node node;
    node.variable = which;
    (which == Variable::year ? node.on_time : node.on_space) = {true, true};
    return add(node);
  }

  std::size_t apply(const Operation& operation, std::array<std::size_t, 3> arguments) {
    check(operation.name, nodes_[arguments[0]], nodes_[arguments[1]]);
    if (const auto simpler = simplified(operation, arguments)) return *simpler;
    Node node;
    node.operation = &operation;
    node.arguments = arguments;
    for (int k = 0; k < operation.arity; ++k) {
      const bool passes_on = !operation.is_step && (operation.name != "if" || k > 0);
      for (const auto member : {&Node::on_space, &Node::on_time}) {
        const Dependence inner = nodes_[arguments[k]].*member;
        (node.*member).at_all |= inner.at_all;
        (node.*member).gradually |= inner.gradually && passes_on;
      }
    }
    return add(node);
  }

  /// Keeps the nodes that `result` needs.
  Expression finish(std::size_t result) const {
    std::vector<bool> needed(result + 1);
    needed[result] = true;
    for (std::size_t n = result + 1; n-- > 0;)
      if (needed[n] && nodes_[n].operation != nullptr)
        for (const std::size_t argument : nodes_[n].arguments) needed[argument] = true;
    std::vector<Node> kept;
    std::vector<std::size_t> position(result + 1);
    for (std::size_t n = 0; n <= result; ++n) {
      if (!needed[n]) continue;
      position[n] = kept.size();
      for (std::size_t& argument : kept.emplace_back(nodes_[n]).arguments) argument = position[argument];
    }
    return Expression(std::move(kept));
  }

 private:
  /// Refuses what is valid but never does what its writer means.
  static void check(std::string_view name, const Node& left, const Node& right) {
    const auto orders = [](std::string_view text) { return text[0] == '<' || text[0] == '>'; };
    if (orders(name) && left.operation != nullptr && orders(left.operation->name))
      throw InputError("comparisons cannot be chained. Write 'a < b && b < c'.");
    if ((name == "==" || name == "!=") &&
        (left.variable == Variable::year || right.variable == Variable::year))
      throw InputError(
          "'year' equals a number for an instant only. For a whole year, compare 'floor(year)'.");
  }

  std::optional<std::size_t> simplified(const Operation& operation, std::array<std::size_t, 3> arguments) {
    const Node& a = nodes_[arguments[0]];
    const Node& b = nodes_[arguments[1]];
    const Node& c = nodes_[arguments[2]];
    if (a.is_constant() && b.is_constant() && c.is_constant()) {
      double value = 0;
      operation.apply(&a.constant, &b.constant, &c.constant, &value, 1);
      return constant(value);
    }
    const bool has_zero = (a.is_constant() && a.constant == 0) || (b.is_constant() && b.constant == 0);
    if ((operation.name == "*" || operation.name == "&&") && has_zero) return constant(0);
    if (operation.name == "-" && arguments[0] == arguments[1]) return constant(0);
    if (operation.name == "if" && arguments[1] == arguments[2]) return arguments[1];
    if (operation.name == "if" && a.is_constant() && !std::isnan(a.constant))
      return arguments[a.constant != 0 ? 1 : 2];
    return {};
  }

  std::size_t add(const Node& node) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &node.constant, sizeof bits);
    const auto [entry, is_new] =
        known_.emplace(std::tuple(node.operation, node.arguments, node.variable, bits), nodes_.size());
    if (is_new) nodes_.push_back(node);
    return entry->second;
  }

  std::vector<Node> nodes_;
  std::map<std::tuple<const Operation*, std::array<std::size_t, 3>, Variable, std::uint64_t>, std::size_t>
      known_;
};

/// `min` and `max` take any number of arguments, so max(0,5, x) would pass as max(0, 5, x).
void refuse_decimal_commas(const std::string& text) {
  struct Call {
    bool takes_any;
    int commas;
    std::string number;
  };
  std::vector<Call> calls;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(') {
      const std::string name = at >= 3 ? text.substr(at - 3, 3) : "";
      calls.push_back({name == "min" || name == "max", 0, ""});
    } else if (text[at] == ',' && !calls.empty()) {
      ++calls.back().commas;
      if (std::isdigit(text[at - 1]) != 0 && std::isdigit(text[at + 1]) != 0)
        calls.back().number = text.substr(at - 1, 3);
    } else if (text[at] == ')' && !calls.empty()) {
      const Call& call = calls.back();
      if (call.takes_any && call.commas > 1 && !call.number.empty())
        throw InputError(in_quotes(call.number) +
                         " could be one number or two. Write a decimal point, or a space after the comma.");
      calls.pop_back();
    }
  }
}

/// In lower case, and with the signs of word processors and other languages replaced.
std::string plain_formula(std::string text) {
  if (text.size() > most_characters)
    throw InputError(
        fmt::format("it is longer than the limit of {} characters. Use a table.", most_characters));
  for (const auto& [from, to] : {std::pair{"\u2212", "-"},
                                 {"\u2013", "-"},
                                 {"\u00D7", "*"},
                                 {"\u03C0", "pi"},
                                 {"\u2264", "<="},
                                 {"\u2265", ">="},
                                 {"\u00A0", " "},
                                 {"\t", " "},
                                 {"**", "^"},
                                 {" (", "("}})
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from))
      text.replace(at, std::strlen(from), to);
  int depth = 0;
  for (char& letter : text) {
    if (std::isprint(static_cast<unsigned char>(letter)) == 0 || letter == '"')
      throw InputError("it has a character that is no letter from a to z, digit or operator.");
    letter = static_cast<char>(std::tolower(letter));
    depth += (letter == '(' ? 1 : 0) - (letter == ')' ? 1 : 0);
    if (depth > deepest_nesting)
      throw InputError(fmt::format("its brackets are nested deeper than the limit of {}.", deepest_nesting));
  }
  refuse_decimal_commas(text);
  return text;
}

// muParser only needs to know the functions' names and arities, and to tell them apart.
double one_argument(void*, double) { return 0; }
double two_arguments(void*, double, double) { return 0; }
double three_arguments(void*, double, double, double) { return 0; }
double any_arguments(void*, const double*, int) { return 0; }
double minus_sign(double value) { return -value; }
double plus_sign(double value) { return value; }
double percent_sign(double value) { return value / 100; }

bool is_function(const Operation& operation) { return std::isalpha(operation.name[0]) != 0; }

void define_language(mu::Parser& parser, std::array<double, variables.size()>& slots) {
  parser.EnableOptimizer(false);
  parser.ClearFun();
  parser.ClearInfixOprt();
  parser.ClearConst();
  parser.DefineConst("pi", M_PI);
  parser.DefineInfixOprt("-", minus_sign);
  parser.DefineInfixOprt("+", plus_sign);
  parser.DefinePostfixOprt("%", percent_sign);
  for (std::size_t n = 0; n < slots.size(); ++n) parser.DefineVar(variables[n].first, &slots[n]);
  for (const Operation& operation : operations()) {
    if (!is_function(operation)) continue;
    const std::string name(operation.name);
    void* identity = const_cast<Operation*>(&operation);
    if (name == "min" || name == "max")
      parser.DefineFunUserData(name, any_arguments, identity);
    else if (operation.arity == 1)
      parser.DefineFunUserData(name, one_argument, identity);
    else if (operation.arity == 2)
      parser.DefineFunUserData(name, two_arguments, identity);
    else
      parser.DefineFunUserData(name, three_arguments, identity);
  }
}

/// Null for a token that leaves the stack as it is.
const Operation* operation_of(const mu::SToken& token) {
  // In the order of mu::ECmdCode.
  constexpr std::array names{"<=", ">=", "!=", "==", "<", ">", "+", "-", "*", "/", "^", "&&", "||"};
  static_assert(mu::cmLOR + 1 == names.size());
  if (token.Cmd <= mu::cmLOR) return &operation(names[token.Cmd]);
  if (token.Cmd == mu::cmASSIGN) throw InputError("write '==' to compare.");
  if (token.Cmd == mu::cmENDIF) return &operation("if");
  if (token.Cmd != mu::cmFUNC) return nullptr;
  if (token.Fun.cb._pUserData != nullptr) return static_cast<const Operation*>(token.Fun.cb._pUserData);
  const auto is = [&](double (*sign)(double)) {
    return token.Fun.cb._pRawFun == reinterpret_cast<mu::erased_fun_type>(sign);
  };
  return is(plus_sign) ? nullptr : &operation(is(minus_sign) ? "(-)" : "%");
}

Expression translate(const mu::ParserByteCode& code, const double* slots) {
  Builder builder;
  std::vector<std::size_t> stack;
  for (const mu::SToken* token = code.GetBase(); token->Cmd != mu::cmEND; ++token) {
    if (token->Cmd == mu::cmVAL) stack.push_back(builder.constant(token->Val.data2));
    if (token->Cmd == mu::cmVAR)
      stack.push_back(builder.variable(variables.at(token->Val.ptr - slots).second));
    const Operation* applied = operation_of(*token);
    if (applied == nullptr) continue;
    // A negative count marks a function that takes any number of arguments.
    const int applications = token->Cmd == mu::cmFUNC && token->Fun.argc < 0 ? -token->Fun.argc - 1 : 1;
    for (int n = 0; n < applications; ++n) {
      if (static_cast<int>(stack.size()) < applied->arity) throw InputError("an operand is missing.");
      const auto first = stack.end() - applied->arity;
      std::array<std::size_t, 3> arguments{*first, *first, *first};
      std::copy(first, stack.end(), arguments.begin());
      stack.erase(first, stack.end());
      stack.push_back(builder.apply(*applied, arguments));
    }
  }
  if (stack.size() != 1)
    throw InputError("a comma stands outside a function. In a formula, write 0.3, not 0,3.");
  return builder.finish(stack.back());
}

std::string explain(const mu::ParserError& error, const std::string& text) {
  std::string word = error.GetToken();
  word.erase(std::min(word.size(), word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_")));
  if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN && std::isalpha(word[0]) != 0) {
    std::vector<std::string> known{"pi"};
    for (const auto& variable : variables) known.emplace_back(variable.first);
    for (const Operation& operation : operations())
      if (is_function(operation)) known.emplace_back(operation.name);
    return fmt::format(
        "{} is unknown.{} A value is a number, a formula in x, y, lon, lat and year, "
        "'table.csv:column' or 'raster.tif'.",
        in_quotes(word), suggestion(word, known));
  }
  std::string message = error.GetMsg().substr(0, 200);
  if (message.empty() || message.back() != '.') message += '.';
  if (error.GetCode() == mu::ecUNEXPECTED_ARG) message += " In a formula, write 0.3, not 0,3.";
  if (text.find('%') != std::string::npos)
    message += " '%' means per cent. For a remainder, write mod(a, b).";
  return message;
}

}  // namespace

Expression parse_formula(const std::string& text, const std::string& origin) {
  const std::string start = origin + ": cannot read the formula " + in_quotes(text) + ": ";
  try {
    mu::Parser parser;
    std::array<double, variables.size()> slots{};
    define_language(parser, slots);
    parser.SetExpr(plain_formula(text));
    parser.Eval();
    return translate(parser.GetByteCode(), slots.data());
  } catch (const mu::ParserError& error) {
    throw InputError(start + explain(error, text));
  } catch (const InputError& error) {
    throw InputError(start + error.what());
  }
}

}  // namespace plasmofront
