// xklt._runtime: the C interface over arrays. The package checks the arguments and makes the
// arrays.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <xklt/xklt.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>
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
void run_batches(Transform<T> transform, const xklt_plan* plan, const T* in, T* out,
                 const xklt_batch& batch, std::span<const Axis> outer) {
  if (outer.empty()) return check(transform(plan, in, out, &batch));
  const Axis& axis = outer.back();
  for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(axis.size); ++i) {
    run_batches(transform, plan, in + i * axis.in, out + i * axis.out, batch,
                outer.first(outer.size() - 1));
  }
}

class Plan {
 public:
  Plan(std::size_t n, double rho, int kind, bool single, int threads, int engine, double tolerance,
       int effort)
      : n_(n) {
    xklt_options options = XKLT_OPTIONS_INIT;
    options.kind = static_cast<xklt_kind>(kind);
    options.engine = static_cast<xklt_engine>(engine);
    options.tolerance = tolerance;
    options.threads = threads;
    options.effort = static_cast<xklt_effort>(effort);
    const nb::gil_scoped_release release;
    xklt_plan* plan = nullptr;
    check(xklt_plan_create(&plan, n, rho, single ? XKLT_F32 : XKLT_F64, &options));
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
    const nb::gil_scoped_release release;
    run_batches<T>(inverse ? Inverse : Forward, plan_.get(), x.data(), y.data(), batch, others);
  }

 private:
  std::size_t n_;
  std::unique_ptr<xklt_plan, decltype(&xklt_plan_destroy)> plan_{nullptr, xklt_plan_destroy};
};

template <auto Fill>
void spectrum(double rho, int kind, const Vector& out) {
  const nb::gil_scoped_release release;
  check(Fill(out.size(), rho, static_cast<xklt_kind>(kind), out.data()));
}

void basis_row(double rho, int kind, std::size_t m, const Vector& out) {
  const nb::gil_scoped_release release;
  check(xklt_basis_row(out.size(), rho, static_cast<xklt_kind>(kind), m, out.data()));
}

}  // namespace

NB_MODULE(_runtime, module) {
  using nb::arg;
  // Cached plans live until the interpreter ends.
  nb::set_leak_warnings(false);
  module.attr("VERSION") = xklt_version();
  module.attr("MAX_LENGTH") = XKLT_MAX_LENGTH;
  nb::class_<Plan>(module, "Plan")
      .def(nb::init<std::size_t, double, int, bool, int, int, double, int>())
      .def("run_f32", &Plan::run<float, xklt_forward_f32, xklt_inverse_f32>, arg().noconvert(),
           arg().noconvert(), arg(), arg())
      .def("run_f64", &Plan::run<double, xklt_forward_f64, xklt_inverse_f64>, arg().noconvert(),
           arg().noconvert(), arg(), arg());
  module.def("variances", spectrum<xklt_variances>, arg(), arg(), arg().noconvert());
  module.def("frequencies", spectrum<xklt_frequencies>, arg(), arg(), arg().noconvert());
  module.def("basis_row", basis_row, arg(), arg(), arg(), arg().noconvert());
}
