// The footer of a file that Highway compiles once for each SIMD target. Include this after
// <hwy/highway.h>. It has no guard, since each target needs its own definition.
//
//     HWY_AFTER_NAMESPACE();
//
//     namespace xklt::detail {
//     XKLT_DISPATCH(PassPointer<T>, row_pass, (const Matrix& w, Direction way), (w, way))
//     }
//
// defines `template <class T> PassPointer<T> row_pass(const Matrix& w, Direction way)` for float
// and double. It calls the template of that name in the HWY_NAMESPACE of the best target.
#include <tuple>
#include <type_traits>

// Highway 1.0 exports no templates, so each target offers a plain function that returns both.
#undef XKLT_OFFER
#define XKLT_OFFER(name)                                                          \
  namespace HWY_NAMESPACE {                                                       \
  namespace {                                                                     \
  auto name##_versions() {                                                        \
    return std::tuple(&HWY_NAMESPACE::name<float>, &HWY_NAMESPACE::name<double>); \
  }                                                                               \
  }                                                                               \
  }

#undef XKLT_DISPATCH
#if HWY_ONCE
// NOLINTBEGIN(bugprone-macro-parentheses): a template's name and a list of arguments take none.
#define XKLT_DISPATCH(Result, name, parameters, arguments)                   \
  XKLT_OFFER(name)                                                           \
  HWY_EXPORT(name##_versions);                                               \
  template <class T>                                                         \
  Result name parameters {                                                   \
    const auto versions = HWY_DYNAMIC_DISPATCH(name##_versions)();           \
    return std::get<(std::is_same_v<T, float> ? 0 : 1)>(versions) arguments; \
  }                                                                          \
  template decltype(name<float>) name<float>;                                \
  template decltype(name<double>) name<double>;
// NOLINTEND(bugprone-macro-parentheses)
#else
#define XKLT_DISPATCH(Result, name, parameters, arguments) XKLT_OFFER(name)
#endif
