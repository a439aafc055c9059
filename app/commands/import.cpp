#include <filesystem>
#include <iostream>
#include <string>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/process/python.hpp"
#include "base/files/input.hpp"
#include "base/files/output.hpp"
#include "base/text/words.hpp"
#include "io/centrelines/import.hpp"

namespace pulsemill::app {
namespace {

struct ImportOptions {
  std::filesystem::path lines, folder;
  io::centrelines::Options reading;
  bool overwrite = false;
};

/// Writes a network and its config, and returns the exit status.
int import_centrelines(const ImportOptions& options) {
  io::centrelines::require_unit(options.reading);
  open_input(options.lines);
  if (std::filesystem::exists(options.folder) && !std::filesystem::is_directory(options.folder)) {
    throw InputError("the output " + quote(options.folder.string()) + " is a file; expected a folder");
  }
  const PythonResult read =
      run_python({"_polydata", "import", {"vtkmodules"}, "VTK (the package vtk)", "python3-vtk9"}, {options.lines}, "");
  if (read.status != exit_status::done) return read.status;
  const io::centrelines::Imported model = io::centrelines::import_model(read.output, options.lines, options.reading);

  make_folder(options.folder);
  for (const auto& [name, text] : model.files) {
    const std::filesystem::path path = options.folder / name;
    if (is_database(path)) throw InputError(path.string() + " is a database. It is untouched: choose another folder");
    require_replaceable(path, options.overwrite);
    if (!options.overwrite && std::filesystem::exists(path) && read_file(path) != text) {
      throw InputError(path.string() +
                       " is there already, and differs; choose another folder, or replace it with --overwrite");
    }
  }
  for (const auto& [name, text] : model.files) write_output(options.folder / name, text, options.overwrite);
  std::cout << model.summary << "The wall, the inflow and the outlets are assumed. Read them in the config, and then:\n"
            << "  pulsemill run " << shell_word(options.folder / "model.yaml") << " -o model.h5" << std::endl;
  log_warnings(model.warnings);
  return exit_status::done;
}

}  // namespace

void add_import(CLI::App& app, Action& action) {
  const auto options = std::make_shared<ImportOptions>();
  CLI::App& command =
      *app.add_subcommand("import", "Turn the centrelines of vmtk or SimVascular into a network and its config");
  command.add_option("LINES", options->lines, "The centrelines, with their radii, as a .vtp or .vtk file")
      ->required()
      ->type_name("");
  command
      .add_option("--unit", options->reading.unit, "The file's unit of length, which it does not state: mm, cm or m")
      ->type_name("UNIT");
  command.add_option("-o,--output", options->folder, "The folder for model.yaml and network.csv")
      ->required()
      ->type_name("DIR");
  command
      .add_option("--inlet", options->reading.inlet,
                  "The end where blood enters, by its number or by a point near it\n(default: where the lines start)")
      ->type_name("END|X,Y,Z")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_flag("--overwrite", options->overwrite, "Replace another model in that folder");
  add_example(command, "import centerlines.vtp --unit mm -o patient");
  when_chosen(command, action, [options] { return import_centrelines(*options); });
}

}  // namespace pulsemill::app
