// xklt._runtime: the C interface over arrays. The package checks the arguments and makes the
// arrays.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/tuple.h>
#include <unistd.h>
#include <xklt/xklt.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>
#include <tuple>
#include <vector>

namespace {

namespace nb = nanobind;

template <class T>
using Array = nb::ndarray<T, nb::device::cpu>;
using Vector = nb::ndarray<double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

void check(xklt_status status) {
  if (status == XKLT_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status != XKLT_OK) throw nb::value_error(xklt_status_message(status));
}

/// Runs `work`, which throws nothing, without the GIL.
///
/// Before Python 3.14, a daemon thread that asks for the GIL while the interpreter ends is made to
/// exit. That unwinds its stack, which aborts the process at the first frame that is noexcept or
/// catches everything. So the thread stops here instead, and sleeps until the process ends.
template <class Work>
xklt_status without_gil(const Work& work) {
  struct Barrier {
    bool unwinding = true;
    ~Barrier() {
      while (unwinding) pause();
    }
  } barrier;
  PyThreadState* state = PyEval_SaveThread();
  const xklt_status status = work();
  PyEval_RestoreThread(state);
  barrier.unwinding = false;
  return status;
}

/// A preset, as (its xklt_kind, ρ, 0), or (ends, first, last).
using Source = std::tuple<int, double, double>;
constexpr int ends = -1;

/// One axis of the input and the output. Strides are in elements.
struct Axis {
  std::size_t size;
  std::ptrdiff_t in;
  std::ptrdiff_t out;
};

/// The axes in rising order of stride, with those that continue one another joined.
std::vector<Axis> joined(std::vector<Axis> axes) {
  std::sort(axes.begin(), axes.end(),
            [](const Axis& a, const Axis& b) { return std::abs(a.out) < std::abs(b.out); });
  std::vector<Axis> result;
  for (const Axis& axis : axes) {
    if (!result.empty()) {
      Axis& last = result.back();
      const auto size = static_cast<std::ptrdiff_t>(last.size);
      if (axis.in == last.in * size && axis.out == last.out * size) {
        last.size *= axis.size;
        continue;
      }
    }
    result.push_back(axis);
  }
  return result;
}

/// Removes the axis that makes the best batch: the densest that fills a vector, or the longest.
Axis take_batch(std::vector<Axis>& axes) {
  if (axes.empty()) return {1, 0, 0};
  constexpr std::size_t widest_vector = 16;
  const auto best = std::max_element(axes.begin(), axes.end(), [&](const Axis& a, const Axis& b) {
    return a.size < widest_vector && a.size < b.size;
  });
  const Axis batch = *best;
  axes.erase(best);
  return batch;
}

template <class T>
using Transform = xklt_status (*)(const xklt_plan*, const T*, T*, const xklt_batch*);

template <class T>
xklt_status run_batches(Transform<T> transform, const xklt_plan* plan, const T* in, T* out,
                        const xklt_batch& batch, std::span<const Axis> outer) {
  if (outer.empty()) return transform(plan, in, out, &batch);
  const Axis& axis = outer.back();
  xklt_status status = XKLT_OK;
  for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(axis.size) && status == XKLT_OK; ++i) {
    status = run_batches(transform, plan, in + i * axis.in, out + i * axis.out, batch,
                         outer.first(outer.size() - 1));
  }
  return status;
}

class Plan {
 public:
  Plan(std::size_t n, const Source& source, bool single, int threads, int engine, double tolerance)
      : n_(n) {
    xklt_options options = XKLT_OPTIONS_INIT;
    options.engine = static_cast<xklt_engine>(engine);
    options.tolerance = tolerance;
    options.threads = threads;
    const xklt_type type = single ? XKLT_F32 : XKLT_F64;
    xklt_plan* plan = nullptr;
    check(without_gil([&] {
      const auto [code, a, b] = source;
      if (code == ends) return xklt_plan_create_ends(&plan, n, a, b, type, &options);
      options.kind = static_cast<xklt_kind>(code);
      return xklt_plan_create(&plan, n, a, type, &options);
    }));
    plan_.reset(plan);
  }

  template <class T, Transform<T> Forward, Transform<T> Inverse>
  void run(const Array<const T>& x, const Array<T>& y, std::size_t axis, bool inverse) const {
    if (x.ndim() != y.ndim() || axis >= x.ndim() || x.shape(axis) != n_ ||
        !std::equal(x.shape_ptr(), x.shape_ptr() + x.ndim(), y.shape_ptr())) {
      throw nb::value_error("the arrays must have one shape, and the plan's length on the axis");
    }
    if (x.size() == 0) return;
    std::vector<Axis> others;
    for (std::size_t i = 0; i < x.ndim(); ++i) {
      if (i != axis && x.shape(i) > 1) others.push_back({x.shape(i), x.stride(i), y.stride(i)});
    }
    others = joined(std::move(others));
    const Axis signals = take_batch(others);
    const xklt_batch batch{signals.size, x.stride(axis), signals.in, y.stride(axis), signals.out};
    check(without_gil([&] {
      return run_batches<T>(inverse ? Inverse : Forward, plan_.get(), x.data(), y.data(), batch,
                            others);
    }));
  }

 private:
  std::size_t n_;
  std::unique_ptr<xklt_plan, decltype(&xklt_plan_destroy)> plan_{nullptr, xklt_plan_destroy};
};

void variances(const Source& source, const Vector& out) {
  check(without_gil([&] {
    return xklt_variances(out.size(), std::get<1>(source),
                          static_cast<xklt_kind>(std::get<0>(source)), out.data());
  }));
}

void frequencies(const Source& source, const Vector& out) {
  check(without_gil([&] {
    const auto [code, a, b] = source;
    return code == ends ? xklt_ends_frequencies(out.size(), a, b, out.data())
                        : xklt_frequencies(out.size(), a, static_cast<xklt_kind>(code), out.data());
  }));
}

void basis_row(const Source& source, std::size_t m, const Vector& out) {
  check(without_gil([&] {
    const auto [code, a, b] = source;
    return code == ends
               ? xklt_ends_basis_row(out.size(), a, b, m, out.data())
               : xklt_basis_row(out.size(), a, static_cast<xklt_kind>(code), m, out.data());
  }));
}

}  // namespace

NB_MODULE(_runtime, module) {
  using nb::arg;
  // Cached plans live until the interpreter ends.
  nb::set_leak_warnings(false);
  module.attr("VERSION") = xklt_version();
  module.attr("MAX_LENGTH") = XKLT_MAX_LENGTH;
  module.attr("ENDS") = ends;
  nb::class_<Plan>(module, "Plan")
      .def(nb::init<std::size_t, const Source&, bool, int, int, double>())
      .def("run_f32", &Plan::run<float, xklt_forward_f32, xklt_inverse_f32>, arg().noconvert(),
           arg().noconvert(), arg(), arg())
      .def("run_f64", &Plan::run<double, xklt_forward_f64, xklt_inverse_f64>, arg().noconvert(),
           arg().noconvert(), arg(), arg());
  module.def("variances", variances, arg(), arg().noconvert());
  module.def("frequencies", frequencies, arg(), arg().noconvert());
  module.def("basis_row", basis_row, arg(), arg(), arg().noconvert());
}
