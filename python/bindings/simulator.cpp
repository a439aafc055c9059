#include "simulation/simulator.hpp"

#include <atomic>
#include <cmath>

#include "io/config/config.hpp"
#include "io/format.hpp"
#include "python/bindings/native_call.hpp"
#include "solver/petsc/session.hpp"

namespace pulsemill::python {
namespace {

/// Unwinds the solver. Not a std::exception, so that nothing takes it for a failure.
struct Stopped {};

/// Python's writable buffers, each cut into as many equal rows.
class Buffers {
 public:
  Buffers(const py::list& objects, std::size_t rows) : rows_(rows) {
    for (const py::handle object : objects) {
      views_.push_back(object.cast<py::buffer>().request(/*writable=*/true));
      const Py_buffer* view = views_.back().view();
      if (PyBuffer_IsContiguous(view, 'C') == 0 || rows == 0 || view->len % rows != 0) {
        throw std::invalid_argument("expected contiguous buffers with a row for each subject");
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
      : config_(config), simulator_(config), variables_(simulation::layout_of(config, 0).variables.size()) {}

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
    } catch (const Stopped&) {  // the caller knows by the count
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

 private:
  [[nodiscard]] Buffers checked(const py::list& objects, std::size_t rows) const {
    if (objects.size() != variables_) throw std::invalid_argument("expected a buffer for each variable");
    return {objects, rows};
  }

  void poll() {
    if (is_stopped_) throw Stopped{};
    NativeCall::poll();
  }

  const io::Config& config_;
  simulation::Simulator simulator_;
  std::size_t variables_;
  std::atomic<bool> is_stopped_ = false;
};

}  // namespace

void bind_simulator(py::module_& module) {
  py::class_<StoppableSimulator>(module, "Simulator")
      .def(py::init<const io::Config&>(), py::keep_alive<1, 2>())
      .def("stop", &StoppableSimulator::stop)
      .def("check", &StoppableSimulator::check, WithoutGil())
      .def("fill", &StoppableSimulator::fill, py::call_guard<NativeCall>())
      .def("solve_at", &StoppableSimulator::solve_at, py::call_guard<NativeCall>());
}

}  // namespace pulsemill::python
