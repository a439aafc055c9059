#include "app/manual_page.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "base/text/words.hpp"

namespace pulsemill::app {
namespace {

/// Text that roff prints as it is.
std::string roff(const std::string& text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '\\'   ? "\\e"
               : c == '-'  ? "\\-"
               : c == '`'  ? "\\(ga"
               : c == '\'' ? "\\(aq"
               : c == '\n' ? "\n\\&"
                           : std::string(1, c);
  }
  return escaped + '\n';
}

std::string upper_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return text;
}

std::vector<const CLI::Option*> shown_options(const CLI::App& command) {
  return command.get_options([](const CLI::Option* option) { return !option->get_group().empty(); });
}

std::vector<std::string> flags_of(const CLI::Option& option) {
  std::vector<std::string> flags;
  for (const std::string& name : option.get_snames()) flags.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) flags.push_back("--" + name);
  return flags;
}

/// The words that an option takes, from a type such as "TEXT:{csv,wfdb,mat}" or "2wk|3wk|aorta". Empty if it takes any.
std::string choices_of(const CLI::Option& option) {
  std::string type = option.get_type_name();
  const std::size_t brace = type.find('{');
  if (brace == std::string::npos && type.find('|') == std::string::npos) return "";
  if (brace != std::string::npos) type = type.substr(brace + 1, type.find('}') - brace - 1);
  std::ranges::replace(type, ',', '|');
  return type;
}

std::string usage_of(const CLI::Option& option) {
  if (option.get_positional()) return upper_case(option.get_name()) + (option.get_expected_max() > 1 ? "..." : "");
  const std::string choices = choices_of(option), type = option.get_type_name();
  const std::string value = !choices.empty() ? choices : type.substr(0, type.find(':'));
  return join(flags_of(option)) + (option.get_expected_min() == 0 ? "" : " " + value);
}

std::string manual_section(const CLI::App& command) {
  std::string usage = "pulsemill " + command.get_name(), entries;
  for (const CLI::Option* option : shown_options(command)) {
    if (option == command.get_help_ptr()) continue;
    const std::string words = usage_of(*option), brief = words.substr(words.starts_with("-o, ") ? 4 : 0);
    if (option->get_required() || option->get_positional())
      usage += option->get_required() ? " " + brief : " [" + brief + "]";
    entries += ".TP\n.B " + roff(words) + roff(option->get_description());
  }
  const std::string footer = command.get_footer();
  return ".SS " + roff(usage) + roff(command.get_description()) + entries +
         (footer.empty() ? "" : ".PP\n.nf\n" + roff(footer) + ".fi\n");
}

/// The `case` patterns of one command: what follows each option, and then its flags.
std::string completion_cases(const CLI::App& command) {
  std::string cases;
  std::vector<std::string> all_flags;
  bool takes_config = command.get_name() == "list";
  for (const CLI::Option* option : shown_options(command)) {
    const std::vector<std::string> flags = flags_of(*option);
    all_flags.insert(all_flags.end(), flags.begin(), flags.end());
    takes_config = takes_config || upper_case(option->get_name()) == "CONFIG";
    if (flags.empty() || option->get_expected_min() == 0) continue;
    std::string choices = choices_of(*option);
    std::ranges::replace(choices, '|', ' ');
    const std::string prefix = command.get_name() + ":";
    const std::string patterns = join(flags, ":* | " + prefix);
    cases.append("    ").append(prefix).append(patterns).append(":*) words='").append(choices).append("' ;;\n");
  }
  cases += "    " + command.get_name() + ":*:-*) words='" + join(all_flags, " ") + "' ;;\n";
  if (takes_config)
    cases += "    " + command.get_name() + ":*) words=$(\"$1\" list 2>/dev/null | cut -d' ' -f1) files=1 ;;\n";
  return cases;
}

}  // namespace

std::string manual_page(const CLI::App& app) {
  std::string page = ".TH PULSEMILL 1 \"\" \"pulsemill " PULSEMILL_VERSION "\"\n.SH NAME\npulsemill \\- " +
                     app.get_description() +
                     "\n.SH SYNOPSIS\n.B pulsemill\n.I COMMAND\n.RI [ OPTION ]...\n.SH DESCRIPTION\n.nf\n" +
                     roff(app.get_footer()) + ".fi\n.SH COMMANDS\n";
  for (const CLI::App* command : app.get_subcommands({})) page += manual_section(*command);
  return page + ".SH SEE ALSO\nThe manual, in share/doc/pulsemill of the installation.\n";
}

std::string bash_completion(const CLI::App& app) {
  std::string names = "--help --version", cases;
  for (const CLI::App* command : app.get_subcommands({})) {
    names += " " + command->get_name();
    cases += completion_cases(*command);
  }
  return "# shellcheck shell=bash\n# Where nothing is offered, bash falls back on the names of files.\n"
         "_pulsemill() {\n"
         "  local word=${COMP_WORDS[COMP_CWORD]} words='' files=''\n"
         "  case ${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]}:$word in\n" +
         cases +
         "  esac\n"
         "  if ((COMP_CWORD == 1)); then words='" +
         names +
         "' files=''; fi\n"
         "  mapfile -t COMPREPLY < <(compgen -W \"$words\" ${files:+-f} -- \"$word\")\n"
         "}\n"
         "complete -o default -o filenames -F _pulsemill pulsemill\n";
}

}  // namespace pulsemill::app
