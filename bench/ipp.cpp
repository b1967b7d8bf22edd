#include "ipp.hpp"

#ifdef XKLT_HAS_IPP
#include <ipp.h>

#include <stdexcept>

#include "operands.hpp"

namespace bench {
namespace {

void require(IppStatus status) {
  if (status < ippStsNoErr) throw std::runtime_error(ippGetStatusString(status));
}

template <class T, class Spec>
void add_dct(std::vector<Contender>& contenders, const Operands<T>& b,
             IppStatus (*sizes)(int, IppHintAlgorithm, int*, int*, int*),
             IppStatus (*init)(Spec**, int, IppHintAlgorithm, Ipp8u*, Ipp8u*),
             IppStatus (*run)(const T*, T*, const Spec*, Ipp8u*)) {
  int spec_bytes = 0, init_bytes = 0, work_bytes = 0;
  require(sizes(b.n, ippAlgHintFast, &spec_bytes, &init_bytes, &work_bytes));
  const auto bytes = [](int size) { return std::shared_ptr<Ipp8u>(ippsMalloc_8u(size), ippsFree); };
  const auto tables = bytes(spec_bytes), work = bytes(work_bytes);
  Spec* spec = nullptr;
  require(init(&spec, b.n, ippAlgHintFast, tables.get(), bytes(init_bytes).get()));
  require(run(b.in.get(), b.out.get(), spec, work.get()));
  contenders.push_back(timed("IPP", [b, tables, work, spec, run] {
    for (int j = 0; j < b.count; ++j) {
      run(b.in.get() + j * b.n, b.out.get() + j * b.n, spec, work.get());
    }
  }));
}

}  // namespace

template <>
void add_ipp(std::vector<Contender>& contenders, const Operands<float>& b, bool inverse) {
  inverse ? add_dct(contenders, b, ippsDCTInvGetSize_32f, ippsDCTInvInit_32f, ippsDCTInv_32f)
          : add_dct(contenders, b, ippsDCTFwdGetSize_32f, ippsDCTFwdInit_32f, ippsDCTFwd_32f);
}

template <>
void add_ipp(std::vector<Contender>& contenders, const Operands<double>& b, bool inverse) {
  inverse ? add_dct(contenders, b, ippsDCTInvGetSize_64f, ippsDCTInvInit_64f, ippsDCTInv_64f)
          : add_dct(contenders, b, ippsDCTFwdGetSize_64f, ippsDCTFwdInit_64f, ippsDCTFwd_64f);
}

void add_ipp_blocks(std::vector<Contender>& contenders, const Operands<float>& b, bool inverse) {
  const auto run = inverse ? ippiDCT8x8Inv_32f_C1 : ippiDCT8x8Fwd_32f_C1;
  require(run(b.in.get(), b.out.get()));
  contenders.push_back(timed("IPP", [b, run] {
    for (int j = 0; j < b.count; ++j) run(b.in.get() + 64 * j, b.out.get() + 64 * j);
  }));
}

void hold_ipp_to_avx2() {
  Ipp64u features = 0;
  require(ippGetCpuFeatures(&features, nullptr));
  // The bits from this one on stand for AVX-512 and what came after it.
  require(ippSetCpuFeatures(features & (ippCPUID_AVX512F - 1)));
}

std::string ipp_version() {
  const IppLibraryVersion* version = ippsGetLibVersion();
  return std::to_string(version->major) + "." + std::to_string(version->minor) + ", " +
         version->Name;
}

}  // namespace bench

#else

namespace bench {

template <>
void add_ipp(std::vector<Contender>&, const Operands<float>&, bool) {}
template <>
void add_ipp(std::vector<Contender>&, const Operands<double>&, bool) {}
void add_ipp_blocks(std::vector<Contender>&, const Operands<float>&, bool) {}
void hold_ipp_to_avx2() {}
std::string ipp_version() { return "absent"; }

}  // namespace bench

#endif
