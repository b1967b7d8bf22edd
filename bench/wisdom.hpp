// Keeps FFTW's memory of earlier plans out of a case.
#pragma once

#include <fftw3.h>

#include <cstdlib>
#include <memory>

namespace bench {

/// While one lives, FFTW cannot pass off what it has measured for another case as an estimate.
class WithoutWisdom {
 public:
  WithoutWisdom() { fftw_forget_wisdom(); }
  WithoutWisdom(const WithoutWisdom&) = delete;
  WithoutWisdom& operator=(const WithoutWisdom&) = delete;
  ~WithoutWisdom() { fftw_import_wisdom_from_string(saved_.get()); }

 private:
  std::unique_ptr<char, void (*)(void*)> saved_{fftw_export_wisdom_to_string(), std::free};
};

}  // namespace bench
