// The static strings of the C interface.
#include "xklt/xklt.h"

const char* xklt_status_message(xklt_status status) {
  switch (status) {
    case XKLT_OK: return "success";
    case XKLT_ERROR_NULL_POINTER: return "a pointer is null: only options and a batch may be";
    case XKLT_ERROR_LENGTH: return "the length is out of range: it lies between 1 and 67108864";
    case XKLT_ERROR_RHO: return "rho is out of range: a correlation lies between -1 and 1";
    case XKLT_ERROR_KIND:
      return "the kind is unknown or out of place: use stationary, residual or residual-reversed, "
             "and leave it at the default beside ends";
    case XKLT_ERROR_TYPE:
      return "the type is wrong: a plan is for float (XKLT_F32) or double (XKLT_F64), and serves "
             "calls of that type alone";
    case XKLT_ERROR_OPTIONS:
      return "an option is out of range: start from the defaults (XKLT_OPTIONS_INIT), name a known "
             "engine and effort, and keep 0 <= tolerance < 1 and threads >= 0";
    case XKLT_ERROR_ENGINE_NOT_BUILT:
      return "this build of xklt lacks the engine: long transforms need XKLT_LONG_ENGINES";
    case XKLT_ERROR_ENGINE_LENGTH:
      return "the engine does not serve this length and source: leave the choice to the engine "
             "auto";
    case XKLT_ERROR_LAYOUT:
      return "the layout is impossible: offsets must not overflow, each output needs its own "
             "place, input and output are apart or the same with equal strides, and a plane holds "
             "whole blocks";
    case XKLT_ERROR_ROW: return "the row is out of range: it lies between 0 and the length less 1";
    case XKLT_ERROR_OUT_OF_MEMORY: return "out of memory";
    case XKLT_ERROR_ENDS: return "an end is out of range: each lies between -1 and 1";
  }
  return "unknown status";
}

const char* xklt_engine_name(xklt_engine engine) {
  switch (engine) {
    case XKLT_ENGINE_AUTO: return "auto";
    case XKLT_ENGINE_KERNEL: return "kernel";
    case XKLT_ENGINE_FOLDED: return "folded";
    case XKLT_ENGINE_RECURSIVE: return "recursive";
    case XKLT_ENGINE_SPECTRAL: return "spectral";
  }
  return "unknown";
}

const char* xklt_version(void) { return XKLT_PROJECT_VERSION; }
