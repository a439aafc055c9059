#include <fmt/format.h>

#include <atomic>
#include <cmath>
#include <cstring>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "base/threads.hpp"
#include "io/config/config.hpp"
#include "io/format.hpp"
#include "python/bindings/native_call.hpp"
#include "simulation/quality_checks.hpp"
#include "simulation/simulator.hpp"
#include "solver/petsc/session.hpp"

namespace pulsemill::python {
namespace {

/// Python's writable buffers, each cut into as many equal rows.
class Buffers {
 public:
  Buffers(const py::list& objects, std::size_t rows) : rows_(rows) {
    for (const py::handle object : objects) {
      views_.push_back(object.cast<py::buffer>().request(/*writable=*/true));
      const Py_buffer* view = views_.back().view();
      if (PyBuffer_IsContiguous(view, 'C') == 0 || rows == 0 || view->len % rows != 0) {
        throw InputError("expected contiguous buffers with a row for each subject");
      }
    }
  }

  [[nodiscard]] simulation::Row row(std::size_t index) const {
    simulation::Row result;
    for (const py::buffer_info& view : views_) {
      const std::size_t bytes = view.size * view.itemsize / rows_;
      result.places.emplace_back(static_cast<std::byte*>(view.ptr) + index * bytes, bytes);
    }
    return result;
  }

 private:
  std::size_t rows_;
  std::vector<py::buffer_info> views_;
};

/// A simulation::Simulator that works without the interpreter's lock, and that another thread or Ctrl-C can stop.
class StoppableSimulator {
 public:
  explicit StoppableSimulator(const io::Config& config)
      : config_(config), simulator_(config), layout_(simulation::layout_of(config, 0)) {}

  void stop() { is_stopped_ = true; }

  void check() {
    simulator_.check([this] { poll(); });
  }

  std::vector<std::pair<int, io::Checksum>> fill(const std::vector<std::uint64_t>& subjects, const py::list& objects) {
    const Buffers buffers = checked(objects, subjects.size());
    const py::gil_scoped_release without_gil;
    std::vector<std::pair<int, io::Checksum>> outcomes;
    solver::waits_for_petsc = false;
    try {
      for (const std::uint64_t subject : subjects) {
        poll();
        const simulation::Row row = buffers.row(outcomes.size());
        const simulation::Status status = simulator_.simulate(subject, row, [this] { poll(); });
        outcomes.emplace_back(static_cast<int>(status), io::checksum_of(row, subject));
      }
    } catch (const Interrupted&) {  // the caller knows by the count
    } catch (const solver::PetscBusy&) {
    }
    return outcomes;
  }

  py::list solve_at(std::uint64_t subject, const std::vector<double>& point, const py::function& allocate) {
    const population::Model model = config_.population.model(subject, point);
    py::list objects = allocate(std::lround(model.duration() * config_.plan.sample_rate),
                                model.protocol ? model.protocol->beats.size() : 0);
    const Buffers buffers = checked(objects, 1);
    {
      const py::gil_scoped_release without_gil;
      simulator_.simulate(model, subject, buffers.row(0), [this] { poll(); });
    }
    return objects;
  }

  [[nodiscard]] Warnings warnings(const std::string& subject_list, const std::vector<std::uint8_t>& codes,
                                  const py::list& objects) const {
    constexpr std::size_t failures_shown = 3;
    const Buffers buffers = checked(objects, codes.size());
    const SubjectList subjects = SubjectList::parse(subject_list);
    const std::span status(reinterpret_cast<const simulation::Status*>(codes.data()), codes.size());
    const auto place = [&](const std::string& name) { return layout_.find(name) - layout_.variables.data(); };
    const auto numbers = [&](const std::string& name, Interval rows) {
      const double* first = buffers.row(rows.first).values<double>(place(name)).data();
      return std::vector(first, first + rows.count);
    };
    const auto reasons = [&](Interval rows) {
      const std::span<char> first = buffers.row(rows.first).values<char>(place(simulation::failure_reason_name));
      std::vector<std::string> texts;
      for (const char* text = first.data(); texts.size() < rows.count; text += first.size())
        texts.emplace_back(text, strnlen(text, first.size()));
      return texts;
    };
    const simulation::Results results{layout_, subjects, status, numbers, reasons};
    Warnings found = check_quality(results);
    if (const std::uint64_t failed = std::ranges::count(status, simulation::Status::failed); failed > 0) {
      found.insert(found.begin(),
                   fmt::format("{} of {} failed, leaving NaN:\n  {}", count_text(failed),
                               count_text(status.size(), "subject"), trim(describe_failures(results, failures_shown))));
    }
    return found;
  }

 private:
  [[nodiscard]] Buffers checked(const py::list& objects, std::size_t rows) const {
    if (objects.size() != layout_.variables.size()) throw InputError("expected a buffer for each variable");
    return {objects, rows};
  }

  void poll() {
    if (is_stopped_) throw Interrupted{};
    NativeCall::poll();
  }

  const io::Config& config_;
  simulation::Simulator simulator_;
  simulation::Layout layout_;
  std::atomic<bool> is_stopped_ = false;
};

}  // namespace

void bind_simulator(py::module_& module) {
  py::class_<StoppableSimulator>(module, "Simulator")
      .def(py::init<const io::Config&>(), py::keep_alive<1, 2>())
      .def("stop", &StoppableSimulator::stop)
      .def("warnings", &StoppableSimulator::warnings)
      .def("check", &StoppableSimulator::check, WithoutGil())
      .def("fill", &StoppableSimulator::fill, py::call_guard<NativeCall>())
      .def("solve_at", &StoppableSimulator::solve_at, py::call_guard<NativeCall>());
}

}  // namespace pulsemill::python
