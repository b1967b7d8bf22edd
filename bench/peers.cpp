#include "peers.hpp"

#include <cblas.h>
#include <fftw3.h>
#include <libxsmm.h>

#include <algorithm>

#include "operands.hpp"

namespace bench {
namespace {

template <class T>
struct Library;

template <>
struct Library<float> {
  static constexpr auto gemm = cblas_sgemm;
  static constexpr auto dispatch = libxsmm_smmdispatch;
  static constexpr auto fix = libxsmm_sfsspmdm_create;
  static constexpr auto run_fixed = libxsmm_sfsspmdm_execute;
  static constexpr auto free_fixed = libxsmm_sfsspmdm_destroy;
  static constexpr auto plan_dct = fftwf_plan_many_r2r;
  static constexpr auto run_dct = fftwf_execute;
  static constexpr auto free_dct = fftwf_destroy_plan;
};

template <>
struct Library<double> {
  static constexpr auto gemm = cblas_dgemm;
  static constexpr auto dispatch = libxsmm_dmmdispatch;
  static constexpr auto fix = libxsmm_dfsspmdm_create;
  static constexpr auto run_fixed = libxsmm_dfsspmdm_execute;
  static constexpr auto free_fixed = libxsmm_dfsspmdm_destroy;
  static constexpr auto plan_dct = fftw_plan_many_r2r;
  static constexpr auto run_dct = fftw_execute;
  static constexpr auto free_dct = fftw_destroy_plan;
};

template <class T>
std::shared_ptr<T[]> aligned_copy(const std::vector<T>& matrix, int n, bool transposed) {
  auto copy = noise<T>(matrix.size());
  for (int m = 0; m < n; ++m) {
    for (int k = 0; k < n; ++k) copy[transposed ? k * n + m : m * n + k] = matrix[m * n + k];
  }
  return copy;
}

/// A kernel compiled for `piece` signals, called until the batch is done. libxsmm's matrices are
/// column-major, so a batch in columns is X Wᵀ, and one in rows is W X.
template <class T>
Contender libxsmm_pieces(const Operands<T>& b, const std::vector<T>& matrix, int piece) {
  const T one = 1, zero = 0;
  const int flags = LIBXSMM_GEMM_FLAG_NONE, prefetch = LIBXSMM_PREFETCH_NONE;
  const auto kernel = b.columns ? Library<T>::dispatch(piece, b.n, b.n, &b.pitch, &b.n, &b.pitch,
                                                       &one, &zero, &flags, &prefetch)
                                : Library<T>::dispatch(b.n, piece, b.n, &b.n, &b.pitch, &b.pitch,
                                                       &one, &zero, &flags, &prefetch);
  if (kernel == nullptr) throw std::runtime_error("libxsmm has no kernel for this batch");
  const auto w = aligned_copy(matrix, b.n, !b.columns);
  return timed("libxsmm", [b, w, kernel, piece] {
    for (int j = 0; j < b.count; j += piece) {
      if (b.columns) {
        kernel(b.in.get() + j, w.get(), b.out.get() + j);
      } else {
        kernel(w.get(), b.in.get() + j * b.pitch, b.out.get() + j * b.pitch);
      }
    }
  });
}

/// libxsmm's product with a fixed operator, whose entries it compiles into the kernel if it can.
template <class T>
Contender libxsmm_fixed(const Operands<T>& b, const std::vector<T>& matrix) {
  auto* made = Library<T>::fix(b.n, b.count, b.n, b.n, b.pitch, b.pitch, 1, 0, 0, matrix.data());
  if (made == nullptr) throw std::runtime_error("libxsmm has no fixed operator for this batch");
  const std::shared_ptr<std::remove_pointer_t<decltype(made)>> handle(made, Library<T>::free_fixed);
  return timed("libxsmm",
               [b, handle] { Library<T>::run_fixed(handle.get(), b.in.get(), b.out.get()); });
}

}  // namespace

template <class T>
std::vector<Contender> openblas(const Operands<T>& b, const std::vector<T>& matrix) {
  std::vector<Contender> variants;
  for (const bool transposed : {false, true}) {
    const auto w = aligned_copy(matrix, b.n, transposed);
    variants.push_back(timed("OpenBLAS", [b, w, transposed] {
      if (b.columns) {
        Library<T>::gemm(CblasRowMajor, transposed ? CblasTrans : CblasNoTrans, CblasNoTrans, b.n,
                         b.count, b.n, 1, w.get(), b.n, b.in.get(), b.pitch, 0, b.out.get(),
                         b.pitch);
      } else {
        Library<T>::gemm(CblasRowMajor, CblasNoTrans, transposed ? CblasNoTrans : CblasTrans,
                         b.count, b.n, b.n, 1, b.in.get(), b.pitch, w.get(), b.n, 0, b.out.get(),
                         b.pitch);
      }
    }));
  }
  return variants;
}

template <class T>
std::vector<Contender> libxsmm(const Operands<T>& b, const std::vector<T>& matrix) {
  std::vector<Contender> variants{libxsmm_pieces(b, matrix, b.count)};
  for (const int piece : {16, 64}) {
    if (piece < b.count && b.count % piece == 0) {
      variants.push_back(libxsmm_pieces(b, matrix, piece));
    }
  }
  if (b.columns && b.count % 16 == 0) variants.push_back(libxsmm_fixed(b, matrix));
  return variants;
}

template <class T>
Contender fftw(const Operands<T>& b, bool inverse) {
  const fftw_r2r_kind kind = inverse ? FFTW_REDFT01 : FFTW_REDFT10;
  const int stride = b.columns ? b.pitch : 1, distance = b.columns ? 1 : b.pitch;
  auto* made = Library<T>::plan_dct(1, &b.n, b.count, b.in.get(), nullptr, stride, distance,
                                    b.out.get(), nullptr, stride, distance, &kind, FFTW_MEASURE);
  if (made == nullptr) throw std::runtime_error("FFTW has no plan for this batch");
  const std::shared_ptr<std::remove_pointer_t<decltype(made)>> dct(made, Library<T>::free_dct);
  return timed("FFTW", [b, dct] { Library<T>::run_dct(dct.get()); });
}

template std::vector<Contender> openblas(const Operands<float>&, const std::vector<float>&);
template std::vector<Contender> openblas(const Operands<double>&, const std::vector<double>&);
template std::vector<Contender> libxsmm(const Operands<float>&, const std::vector<float>&);
template std::vector<Contender> libxsmm(const Operands<double>&, const std::vector<double>&);
template Contender fftw(const Operands<float>&, bool);
template Contender fftw(const Operands<double>&, bool);

}  // namespace bench
