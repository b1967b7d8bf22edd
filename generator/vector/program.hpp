// Vector programs: routines of statements, and the tables that they read.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "factor/search.hpp"
#include "vector/instructions.hpp"

namespace xklt::simd {

/// An expression in C.
using Value = std::string;

struct Line {
  int depth;
  std::string text;
};

/// The body of one routine. Its variables are declared at the top, as some C projects demand.
class Program {
 public:
  Program(const InstructionSet& instructions, int width) : set(instructions), bits(width) {}

  const InstructionSet& set;
  const int bits;  ///< Of its vectors.
  std::string result_type = "void";

  template <class... Operands>
  Value operator()(Op op, const Operands&... operands) const {
    return set.spell(op, bits, {operands...});
  }

  /// Gives `value` to the variable, which has the `type` at `width` bits, or else at `bits`.
  Value assign(const std::string& variable, const Value& value, Op type, int width = 0);

  /// The same for a new variable, named by the stem and a number.
  Value keep(const std::string& stem, const Value& value, Op type = Op::samples, int width = 0);

  /// Names a constant vector of samples at the top, once however often it is used.
  Value constant(const std::string& stem, const Value& value);

  void declare(const std::string& declaration);
  void run(const std::string& statement);
  void comment(const std::string& text);

  void open(const std::string& heading);
  void close();

  /// Opens a loop of `counter` from 0 to `end`, unless it would run once. Returns the counter, or
  /// then nothing.
  Value loop(const std::string& counter, const Value& end, int step);
  void end_loop(const Value& counter);

  [[nodiscard]] std::vector<Line> lines() const;

 private:
  std::vector<std::string> declarations_;
  std::map<std::string, std::vector<std::string>> variables_;  ///< By type.
  std::map<std::string, int> counts_;                          ///< By stem.
  std::map<Value, Value> constants_;                           ///< Their names, by value.
  std::vector<Line> statements_;
  int depth_ = 0;
};

/// The sum of the terms that are neither empty nor 0.
Value sum_of(const std::vector<Value>& terms);

/// (counter + offset) × factor, where the counter may be empty.
Value scaled(const Value& counter, int offset, const Value& factor);

struct Routine {
  /// A helper stays out of line, so that its callers share its code and its compile time.
  enum class Role { kernel, helper, inlined_helper };

  Role role;
  std::string set;
  std::string result_type;
  std::string name;  ///< Without the header's prefix.
  std::string comment;
  std::string parameters;
  std::vector<Line> lines;
};

struct Operands {
  std::string name;
  std::string comment;
  IntegerMatrix rows;
};

/// The code for one architecture, with each routine and each table once.
struct Listing {
  std::vector<Operands> tables;
  std::vector<Routine> routines;

  /// Returns how a program names the table, or an earlier one with the same entries.
  Value add_table(const std::string& name, const std::string& comment, const IntegerMatrix& rows);

  /// Returns how a program names the routine. The name of the instruction set ends it.
  Value add(Routine::Role role, const std::string& name, const std::string& comment,
            const std::string& parameters, const Program& program);
};

}  // namespace xklt::simd
