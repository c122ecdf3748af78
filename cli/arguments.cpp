// The only file that includes CLI11.
#include "arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cctype>

#include "text.hpp"

namespace pincer::cli {
namespace {

constexpr Option common_options[] = {
    {"--file", "FILE", "Read statements, a parts list, Minibex, FPCore or .nl; - is standard input", true},
    {"--name", "NAME", "Pick one problem of a file that holds several"},
    {"--param", "RANGE", "A fixed but unknown value: \"c in [0.9, 1.1]\"", true},
    {"--json", "", "Print the answer as JSON"},
    {"--stats", "", "Add the calls, time and gain of each technique"},
    {"--plot", "FILE.svg", "Draw the answer"},
    {"--title", "TEXT", "The title of the plot"},
};

constexpr std::string_view statement_help = R"-(Statements, in any order:
  formula      "-x^2 + sin(pi*y)"
  variable     "x in [3, 5]"   "x in 4 +- 25%"   "3 <= x <= 5"   "r in 4.7k +- 5%"   "n in {1..30}"
  definition   "let g = r2/(r1 + r2)"   "let par(a, b) = a*b/(a + b)"
  constraint   "x^2 + y^2 <= 1"   "x - y = 0"
)-";

std::string wrapped(std::string_view paragraphs) {
  constexpr std::size_t width = 100;
  std::string text(paragraphs);
  for (std::size_t start = 0; start + width < text.size();) {
    std::size_t end = text.find('\n', start);
    if (end > start + width) end = text.rfind(' ', start + width);
    if (end == std::string::npos || end < start) break;
    text[end] = '\n';
    start = end + 1;
  }
  return text;
}

std::string example_line(std::string_view program, std::string_view example) {
  if (example.starts_with("pincer ")) example.remove_prefix(7);
  return "  " + std::string(program) + " " + std::string(example) + "\n";
}

bool offers(const Program& program, const Command& command) {
  return program.commands.empty() || std::ranges::count(program.commands, command.name) > 0;
}

std::string overview(const Program& program) {
  std::vector<std::vector<std::string>> rows;
  for (const Command& command : commands()) {
    if (offers(program, command)) rows.push_back({"  " + std::string(command.name), std::string(command.summary)});
  }
  const std::string name(program.name);
  return "Proved inner and outer bounds, with every rounding error counted.\n\nUsage: " + name +
         " COMMAND STATEMENT... [options]\n       " + name + " COMMAND -f FILE [options]\n" +
         (program.commands.empty() ? "       pincer FILE.nl -AMPL [key=value]...\n" : "") + "\nCommands:\n" +
         table(rows) + "\n" + std::string(statement_help) + "\nExamples:\n" +
         example_line(name, R"-(range "(8*x - x^2 - 16)*(x - 3)" "x in [3, 5]")-") +
         example_line(name, R"(solve "x^2 + y^2 = 1" "x = y" "x in [-2, 2]" "y in [-2, 2]")") + "\n'" + name +
         " COMMAND --help' has the options of a command, and '" + name + " --version' the version.\n" +
         "Exit status: 0 finished, 1 failed, 2 bad input, 3 stopped short with valid bounds, 4 refuted.\n";
}

std::string names_of(const Option& option) { return (option.name == "--file" ? "-f," : "") + std::string(option.name); }

std::string help_row(const std::string& term, const std::string& meaning) {
  constexpr std::size_t column = 26;
  const std::string start = "  " + term;
  const std::string gap =
      start.size() < column ? std::string(column - start.size(), ' ') : "\n" + std::string(column, ' ');
  return start + gap + meaning + "\n";
}

// The options of one command, as CLI11 reads them.
class CommandLine {
 public:
  CommandLine(std::string_view program, const Command& command)
      : app_(std::string(command.summary), std::string(program) + " " + std::string(command.name)) {
    for (const Option& option : command.options) add(option, "Options of " + std::string(command.name));
    for (const Option& option : common_options) add(option, "Options");
    for (const Option& option : search_flags()) {
      // A command that has another default describes the option itself.
      if (std::ranges::count(command.options, option.name, &Option::name) > 0) continue;
      if (command.checkpoints || !option.name.starts_with("--checkpoint")) add(option, "Options");
    }
    if (!command.plots) app_.get_option("--plot")->group("");
    if (!command.plots) app_.get_option("--title")->group("");
    if (!command.searches) app_.get_option("--stats")->group("");
    CLI::Option* rel = app_.get_option("--rel");
    rel->description(rel->get_description() + " (default " + Json(command.default_rel).text() + ")");

    std::string footer = wrapped(command.description);
    while (footer.ends_with('\n')) footer.pop_back();
    footer += (footer.empty() ? "" : "\n\n") + std::string(statement_help) + "\nExamples:\n";
    for (const std::string_view example : command.examples) footer += example_line(program, example);
    footer.pop_back();
    app_.footer(footer);
  }

  // CLI11 is given the options alone, as it would take the statement "-x^2" for one.
  Request read(const Command& command, std::span<const std::string> words) {
    Request request{&command};
    std::vector<std::string> option_words;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::string& word = words[i];
      if (word == "--") {
        request.arguments.statements.insert(request.arguments.statements.end(), words.begin() + i + 1, words.end());
        break;
      }
      if (word == "-h" || word == "--help") return {.reply = help_text(command)};
      const Option* option = option_in(word);
      if (option == nullptr) {
        request.arguments.statements.push_back(word);
        continue;
      }
      const std::size_t equals = word.find('=');
      const std::string name(option->name);
      option_words.push_back(name);
      if (option->value.empty()) {
        if (equals != std::string::npos) throw Error(name + " takes no value");
        continue;
      }
      const bool follows = equals == std::string::npos && i + 1 < words.size() && !words[i + 1].starts_with("--");
      const std::string value = follows ? words[++i] : equals == std::string::npos ? "" : word.substr(equals + 1);
      if (value.empty()) throw Error(name + " needs a value: " + std::string(option->value));
      option_words.back().append("=").append(value);
    }
    parse(std::move(option_words), request.arguments);
    return request;
  }

 private:
  // The manual page and completion read this layout. CLI11's own changes from one version to the next.
  std::string help_text(const Command& command) const {
    std::string text = app_.get_description() + "\nUsage: " + app_.get_name() + " [options] [STATEMENT...]\n";
    text += "\nOptions:\n" + help_row("-h,--help", "Print this help message and exit") + rows_of("Options");
    const std::string own = "Options of " + std::string(command.name);
    if (!command.options.empty()) text += "\n" + own + ":\n" + rows_of(own);
    return text + "\n" + app_.get_footer() + "\n";
  }

  std::string rows_of(const std::string& group) const {
    std::string rows;
    for (const Option& option : options_) {
      const CLI::Option* added = app_.get_option(std::string(option.name));
      if (added->get_group() != group) continue;
      const std::string value = option.value.empty() ? "" : " " + std::string(option.value);
      rows += help_row(names_of(option) + value, added->get_description());
    }
    return rows;
  }

  void add(const Option& option, const std::string& group) {
    const std::string names = names_of(option), help(option.help);
    CLI::Option* added = option.value.empty()
                             ? app_.add_flag(names, help)
                             : app_.add_option(names, CLI::callback_t{}, help)->type_name(std::string(option.value));
    added->group(group);
    added->take_all();
    options_.push_back(option);
  }

  // Null for a statement.
  const Option* option_in(const std::string& word) const {
    const std::string name = word == "-f" ? "--file" : word.substr(0, word.find('='));
    const auto found = std::ranges::find(options_, name, &Option::name);
    if (found != options_.end()) return &*found;
    const auto is_in_name = [](unsigned char c) { return std::isalpha(c) != 0 || c == '-' || c == '_'; };
    if (name.starts_with("--") && name.size() > 3 && std::ranges::all_of(name, is_in_name)) {
      throw Error("unknown option " + name + "; '" + app_.get_name() + " --help' lists them");
    }
    return nullptr;
  }

  void parse(std::vector<std::string> words, Arguments& arguments) {
    std::ranges::reverse(words);
    try {
      app_.parse(std::move(words));
    } catch (const CLI::ParseError& error) {
      throw Error(error.what());
    }
    for (const Option& option : options_) {
      const std::string name(option.name);
      std::vector<std::string> values = app_.get_option(name)->results();
      if (values.empty()) continue;
      if (option.value.empty()) values = {""};
      // A later value overrides an earlier one, so that a script may append its own.
      if (!option.repeatable) values.erase(values.begin(), values.end() - 1);
      arguments.options.emplace(name, std::move(values));
    }
  }

  CLI::App app_;
  std::vector<Option> options_;
};

}  // namespace

Request read_request(const Program& program, const std::vector<std::string>& words) {
  if (words.empty()) throw Error("a command is missing\n\n" + overview(program));
  const bool asks_help = words[0] == "--help" || words[0] == "-h" || words[0] == "help";
  if (asks_help)
    return words.size() > 1 && words[1] != "help" && !words[1].starts_with("-")
               ? read_request(program, {words[1], "--help"})
               : Request{.reply = overview(program)};
  if (words[0] == "--version" || words[0] == "-v")
    return {.reply = std::string(program.name) + " " PINCER_VERSION "\n"};

  const auto command = std::ranges::find(commands(), words[0], &Command::name);
  if (command == commands().end() || !offers(program, *command)) {
    std::string names;
    for (const Command& known : commands()) {
      if (offers(program, known)) names.append(names.empty() ? "" : ", ").append(known.name);
    }
    const char* const fault = command == commands().end() ? "' is not a command" : "' is a command of pincer only";
    throw Error("'" + words[0] + fault + "; the first word must be one of " + names);
  }
  return CommandLine(program.name, *command).read(*command, std::span(words).subspan(1));
}

}  // namespace pincer::cli
